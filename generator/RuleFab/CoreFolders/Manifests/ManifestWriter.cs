using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Engines;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Stages;
using RuleFab.Stages.Control;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Manifests;

/// <summary>Describes a compiled core in the manifest's format.</summary>
internal static class ManifestWriter
{
    /// <summary>Its files are added once they have been rendered.</summary>
    public static Manifest Of(Core core, string match)
    {
        var codes = CodeBook.Expand(core.Design.Codes)
            .Select(entry => new ManifestCode(entry.Code, [.. entry.Patterns.Select(core.Patterns.IndexOf)]));
        var patterns = core.Patterns.Patterns.Select((pattern, index) => new ManifestPattern(
            pattern.Hex,
            pattern.NoCase,
            [.. core.Patterns.RulesOf(index).Select(r => new ManifestRule(r.Name, r.Sid))]));
        return new Manifest(
            Manifest.CurrentFormat,
            $"rulefab {typeof(Manifest).Assembly.GetName().Version?.ToString(3)}",
            core.Spec.Name,
            core.Spec.Engine.Name,
            CoreSpec.NameOf(core.Spec.Language),
            core.Spec.Width,
            match,
            new(core.Spec.Settings),
            core.Latency,
            core.TableBits,
            new(core.Figures.Select(figure => KeyValuePair.Create(figure.Key, figure.Value))),
            core.Layout,
            Files: [],
            [.. codes],
            [.. patterns],
            core.Plan.Revision is { } revision ? ControlOf(revision) : null,
            core.Plan.Update is { } update ? UpdateOf(update) : null,
            core.Built.ExternalMemory)
        {
            Target = core.Target == Target.None ? null : core.Target,
            Regexes = RegexesOf(core),
        };
    }

    /// <summary>The manifest with its rules, and the copies of their files.</summary>
    public static (Manifest Manifest, List<CoreFile> Copies) AddRules(Manifest manifest, RuleSet set, RulePlan plan)
    {
        var (archive, copies, places) = RuleArchive.Of(set);
        var rules = plan.Rules.Zip(places, (rule, place) => new ManifestVerdict(
            rule.Rule.Name,
            rule.Coverage,
            [.. rule.Reasons],
            rule.Action,
            place,
            rule.Code,
            rule.Rule.Sid,
            rule.Rule is Rules.Snort.Syntax.SnortRule { Gid: not 1 and var gid } ? gid : null));
        var header = HeaderLayout.Fields.Select(one => KeyValuePair.Create(one.Name, new BitField(one.Lsb, one.Bits)));
        return (
            manifest with { Header = new(header), Rules = [.. rules], RuleSources = archive },
            [.. archive.Files.Zip(copies, (file, bytes) => CoreFile.Copy(file.Path, FileRole.Rules, bytes))]);
    }

    private static ManifestControl ControlOf(Revision revision) => new(
        $"{revision.Fingerprint:x8}",
        $"{revision.State:x8}",
        revision.Epoch,
        revision.Hardware.ChoiceBits,
        revision.Hardware.Choice,
        new(revision.Hardware.Geometry));

    private static ManifestUpdate UpdateOf(LiveUpdate update) => new(
        $"{update.From.State:x8}",
        update.From.Epoch,
        [
            .. update.Epochs.Select((changes, index) => new ManifestEpoch(
                update.From.Epoch + 1 + index,
                [.. changes.Select(one => new ManifestChange(one.Code, one.Pattern?.Hex, one.Pattern?.NoCase))])),
        ]);

    private static ImmutableArray<ManifestRegex>? RegexesOf(Core core) =>
        core.Design is LogicDesign { Regexes: [_, ..] plans }
        ?
        [
            .. plans.Select((plan, index) => new ManifestRegex(
                index + 1,
                $"{core.Patterns.Regexes[index]}",
                plan.IsExact,
                [.. core.Patterns.RulesOf(core.Patterns.Count + index).Select(r => new ManifestRule(r.Name, r.Sid))],
                plan.WhyInexact,
                plan.IsExact ? null : $"/{RegexWriter.Write(plan.Root)}/")),
        ]
        : null;
}
