using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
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

    public static ImmutableArray<ManifestRegex> Of(PatternSet patterns, IEnumerable<RegexPlan> plans) =>
    [
        .. plans.Select((plan, index) => new ManifestRegex(
            index + 1,
            $"{patterns.Regexes[index]}",
            plan.IsExact,
            ManifestRule.Of(patterns.RulesOf(patterns.Count + index)),
            plan.WhyInexact,
            plan.IsExact ? null : $"/{RegexWriter.Write(plan.Root)}/")),
    ];

    /// <summary>Whether a stored manifest's regexes can be read, and have codes and texts of their own.</summary>
    public static bool AreSound(ImmutableArray<ManifestRegex> regexes, IEnumerable<int> otherCodes)
    {
        var errors = new DiagnosticBag();
        return regexes.Index().All(one => one.Item is { } regex
                && regex.Code == one.Index + 1
                && regex.Exact == (regex.Built is null)
                && regex.Rules.All(rule => rule is not null)
                && errors.Try(() => RegexPattern.ParseSlashed(regex.Built ?? "//")) is not null
                && errors.Try(regex.ToRegex) is not null)
            && regexes.DistinctBy(regex => regex.ToRegex()).Count() == regexes.Length
            && otherCodes.All(code => code > regexes.Length);
    }

    public RegexPattern ToRegex() => StoredRegex.Parse(Regex);
}
