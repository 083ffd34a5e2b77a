using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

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
            pattern.Hex, pattern.NoCase, ManifestRule.Of(core.Patterns.RulesOf(index))));
        var (parts, rules) = (core.Built.Manifest, core.Built.Manifest.Rules());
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
            parts.Control(),
            parts.Update(),
            parts.Memory)
        {
            Target = core.Target == Target.None ? null : core.Target,
            Flows = core.Built.Flows,
            RuleTables = parts.RuleTables,
            Regexes = parts.Regexes(),
            Header = rules?.Header,
            Rules = rules?.Verdicts,
            RuleSources = rules?.Sources,
        };
    }
}
