using RuleFab.Patterns;
using RuleFab.Stages.Control;
using RuleFab.Stages.Matching;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Stages.Descriptions;

internal sealed record ManifestRule(string Rule, long? Sid = null)
{
    public static ImmutableArray<ManifestRule> Of(IEnumerable<RuleReference> rules) =>
        [.. rules.Select(rule => new ManifestRule(rule.Name, rule.Sid))];
}

/// <summary>The keys of the manifest that belong to stages. Each is worked out when a folder is written.</summary>
internal sealed class ManifestParts
{
    public Func<ManifestControl?> Control { get; set; } = () => null;

    public Func<ManifestUpdate?> Update { get; set; } = () => null;

    public Func<ImmutableArray<ManifestRegex>?> Regexes { get; set; } = () => null;

    public Func<ManifestRules?> Rules { get; set; } = () => null;

    public ManifestMemory? Memory { get; set; }

    public TableShape? RuleTables { get; set; }
}

/// <summary>Something other than a literal that a core reports, for the C driver and for the report.</summary>
/// <param name="Code">Null for a rule that it cannot.</param>
/// <param name="DriverLine">Its line in the driver's table.</param>
/// <param name="Subject">What the report calls it.</param>
/// <param name="Note">What a host must know of it.</param>
/// <param name="Rules">Those that it comes from.</param>
internal sealed record CodeMeaning(
    int? Code, string DriverLine, string Subject, string Note, ImmutableArray<ManifestRule> Rules);
