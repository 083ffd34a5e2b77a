using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Stages.Matching;

/// <summary>A regex of a core.</summary>
/// <param name="Code">What the core reports at the end of each of its matches.</param>
/// <param name="Regex">As <c>/regex/flags</c>.</param>
/// <param name="Exact">If not, a report may be a false positive. None is ever missed.</param>
/// <param name="Rules">Those that hold it.</param>
/// <param name="Widened">If it is not exact: what could not be built.</param>
/// <param name="Built">If it is not exact: the over-approximation whose ends the core reports.</param>
internal sealed record ManifestRegex(
    int Code,
    string Regex,
    bool Exact,
    ImmutableArray<ManifestRule> Rules,
    string? Widened = null,
    string? Built = null)
{
    public CodeMeaning Meaning() => new(
        Code,
        $"regex {(Exact ? 1 : 0)} {Regex}",
        Regex,
        Exact ? "" : $"over-approximated for its {Widened}: the host confirms",
        Rules);

    public static ImmutableArray<ManifestRegex> Of(PatternSet patterns, RegexHits hits) =>
    [
        .. hits.Regexes.Select((one, index) => new ManifestRegex(
            one.Code,
            $"{patterns.Regexes[index]}",
            one.Plan.IsExact,
            ManifestRule.Of(patterns.RulesOf(patterns.Count + index)),
            one.Plan.WhyInexact,
            one.Plan.IsExact ? null : $"/{RegexWriter.Write(one.Plan.Root)}/")),
    ];

    /// <summary>Whether a stored manifest's regexes can be read, and have codes and texts of their own.</summary>
    /// <remarks>In tables a regex may have any code. In logic they count from 1.</remarks>
    public static bool AreSound(ImmutableArray<ManifestRegex> regexes, IEnumerable<int> otherCodes, bool areInTables)
    {
        var errors = new DiagnosticBag();
        return regexes.Index().All(one => one.Item is { } regex
                && (areInTables ? regex.Code > 0 : regex.Code == one.Index + 1)
                && regex.Exact == (regex.Built is null)
                && regex.Rules.All(rule => rule is not null)
                && errors.Try(() => RegexPattern.ParseSlashed(regex.Built ?? "//")) is not null
                && errors.Try(regex.ToRegex) is not null)
            && regexes.DistinctBy(regex => regex.ToRegex()).Count() == regexes.Length
            && regexes.DistinctBy(regex => regex.Code).Count() == regexes.Length
            && otherCodes.All(code => code > 0)
            && !otherCodes.Intersect(regexes.Select(regex => regex.Code)).Any();
    }

    public RegexPattern ToRegex() => StoredRegex.Parse(Regex);
}
