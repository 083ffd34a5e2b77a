using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>What a folder stores of whole rules, so that <c>verify</c> can read them again.</summary>
/// <param name="Verdicts">All that were read, in that order.</param>
/// <param name="Sources">Their files.</param>
/// <param name="Copies">The texts of those.</param>
internal sealed record ManifestRules(
    ImmutableArray<ManifestVerdict> Verdicts, RuleArchive Sources, List<CoreFile> Copies)
{
    public OrderedDictionary<string, BitField> Header { get; } =
        new(HeaderLayout.Fields.Select(one => KeyValuePair.Create(one.Name, new BitField(one.Lsb, one.Bits))));

    public static ManifestRules Of(RuleSet set, RulePlan plan, bool onFlows = false)
    {
        var (archive, texts, places) = RuleArchive.Of(set);
        var verdicts = plan.Rules.Zip(places, (rule, place) => new ManifestVerdict(
            rule.Rule.Name,
            rule.Coverage,
            [.. rule.Reasons],
            rule.Rule.Action,
            place,
            rule.Code,
            rule.Rule.Sid,
            rule.Rule is SnortRule { Gid: not 1 and var gid } ? gid : null));
        var copies = archive.Files.Zip(texts, (file, bytes) => CoreFile.Copy(file.Path, FileRole.Rules, bytes));
        archive = archive with { FlowSettings = onFlows ? set.OnFlows!.Settings.Stated() : null };
        return new ManifestRules([.. verdicts], archive, [.. copies]);
    }
}
