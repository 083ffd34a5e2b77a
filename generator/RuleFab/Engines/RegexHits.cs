using RuleFab.Automata.Regexes;

namespace RuleFab.Engines;

/// <summary>The regexes of a matcher. Each lane has a row of hits, and hit i has the code i + 1.</summary>
/// <param name="Regexes">The code of each and what was built for it, in the order of the pattern set.</param>
/// <param name="Count">The hits of a lane. Tables have some to spare.</param>
/// <param name="Ahead">The bytes after a beat that the matcher is shown, at least 1.</param>
internal sealed record RegexHits(ImmutableArray<(int Code, RegexPlan Plan)> Regexes, int Count, int Ahead)
{
    public static Figure[] Figures(IReadOnlyCollection<RegexPlan> plans) =>
    [
        new("regexes", "Regexes", plans.Count),
        new("widened_regexes", "Of those, over-approximated", plans.Count(plan => !plan.IsExact)),
    ];
}
