using RuleFab.Patterns;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>What a core does for each rule. No engine or width changes it.</summary>
/// <param name="Rules">In the order read.</param>
internal sealed record RulePlan(ImmutableArray<PlannedRule> Rules)
{
    /// <summary>The rules that have a code, in its order. The first is 1.</summary>
    public ImmutableArray<PlannedRule> Coded { get; } =
        [.. Rules.Where(rule => rule.Code is not null).OrderBy(rule => rule.Code)];

    /// <summary>The literals that the engine must find.</summary>
    public PatternSet Patterns { get; } = new(Rules.SelectMany(
        rule => rule.Condition.Literals(),
        (rule, literal) => (literal, new RuleReference(rule.Rule.Name, rule.Rule.Sid))));

    public static RulePlan Of(IEnumerable<RuleLogic> logic)
    {
        var planner = new ConditionPlanner();
        var lowered = logic.Select(rule => (Logic: rule, Condition: Lower(rule))).ToList();
        var rules = new PlannedRule[lowered.Count];
        Parallel.For(0, rules.Length, at => rules[at] = Plan(lowered[at].Logic, planner.Plan(lowered[at].Condition)));
        var coded = Enumerable.Range(0, rules.Length)
            .Where(index => rules[index].Coverage != Coverage.Unsupported)
            .OrderBy(index => rules[index].Flags.Rank);
        foreach (var (place, index) in coded.ToList().Index())
        {
            rules[index] = rules[index] with { Code = place + 1 };
        }

        return new RulePlan([.. rules]);
    }

    public static string NameOf(Coverage coverage) => coverage switch
    {
        Coverage.Exact => "exact",
        Coverage.Candidate => "candidate",
        Coverage.Approximate => "approximate",
        _ => "unsupported",
    };

    public int Count(Coverage coverage) => Rules.Count(rule => rule.Coverage == coverage);

    /// <summary>Each reason with the rules that have it among theirs, the gravest and commonest first.</summary>
    public IEnumerable<(Shortcoming Shortcoming, int Rules)> ByReason() => Rules
        .SelectMany(rule => rule.Shortcomings)
        .CountBy(shortcoming => shortcoming)
        .OrderByDescending(row => (row.Key.Coverage, row.Value))
        .ThenBy(row => row.Key.Reason, StringComparer.Ordinal)
        .Select(row => (row.Key, row.Value));

    private static Condition Lower(RuleLogic logic) =>
        logic.Caveats.Any(caveat => caveat.Kind == CaveatKind.Unsupported) ? Condition.False : logic.Lower();

    private static PlannedRule Plan(RuleLogic logic, PlannedCondition planned)
    {
        var shortcomings = logic.Caveats
            .Select(caveat => new Shortcoming(CoverageOf(caveat.Kind), caveat.Reason))
            .Concat(planned.Reasons.Select(reason => new Shortcoming(Coverage.Candidate, reason)))
            .Distinct()
            .OrderByDescending(shortcoming => shortcoming.Coverage);
        return new PlannedRule(logic.Rule, planned.Condition, [.. shortcomings], !planned.Reasons.IsEmpty);
    }

    private static Coverage CoverageOf(CaveatKind kind) => kind switch
    {
        CaveatKind.LeftToHost => Coverage.Candidate,
        CaveatKind.Decoded => Coverage.Approximate,
        _ => Coverage.Unsupported,
    };
}
