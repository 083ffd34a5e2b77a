using System.Collections.Concurrent;
using RuleFab.Rules.Conditions;
using static RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>A condition that can be built, and why it differs from the written one, if it does.</summary>
internal sealed record PlannedCondition(Condition Condition, ImmutableArray<string> Reasons);

/// <summary>
/// Makes conditions that can be built, and that never miss. What cannot be exact is widened; but under a negation
/// that would lose matches, so there it is narrowed. Any number of threads may share one.
/// </summary>
internal sealed class ConditionPlanner
{
    private const string LargeCount = "a count is too large";

    private readonly StepPlans plans = new();

    // Rules name other rules, so a condition can be reached by very many ways.
    private readonly ConcurrentDictionary<Condition, PlannedCondition> widened =
        new(ReferenceEqualityComparer.Instance);

    private readonly ConcurrentDictionary<Condition, PlannedCondition> narrowed =
        new(ReferenceEqualityComparer.Instance);

    public PlannedCondition Plan(Condition condition) => Plan(condition, widens: true);

    private static int MostVotes(int voters) => StageLimits.LargestVote / Math.Max(1, voters);

    private PlannedCondition Plan(Condition condition, bool widens) =>
        (widens ? widened : narrowed).GetOrAdd(condition, _ =>
        {
            List<string> reasons = [];
            var buildable = Rewrite(condition, widens, reasons);
            return new PlannedCondition(buildable, [.. reasons.Distinct()]);
        });

    private Condition Rewrite(Condition condition, bool widens, List<string> reasons)
    {
        return condition switch
        {
            All all => new All([.. all.Parts.Select(Part)]),
            Any any => new Any([.. any.Parts.Select(Part)]),
            Not not => !Inner(not.Part, !widens),
            OverApproximated loose => Unless(loose.Reason, widens ? Part(loose.Part) : False),
            Overlookable match when widens => Part(match.Part),
            Overlookable match =>
                Unless(match.Reason, Part(AllOf(match.Part, new Length(new Interval(0, match.SureUpTo))))),
            AtLeast vote when vote.Needed > MostVotes(vote.Parts.Length) =>
                Unless(LargeCount, widens ? Part(vote with { Needed = MostVotes(vote.Parts.Length) }) : False),
            AtLeast vote => vote with { Parts = [.. vote.Parts.Select(Part)] },
            Length length when (length.Bytes.Max ?? length.Bytes.Min) > StageLimits.Farthest => new Length(
                length.Bytes.Min > StageLimits.Farthest ? new Interval(1, 0) : Interval.From(length.Bytes.Min)),
            Chain chain => IfAllowed(ChainPlanner.Plan(chain, plans, reasons)),
            Count count => IfAllowed(Counted(count)),
            _ => condition,
        };

        Condition Part(Condition part) => Inner(part, widens);

        Condition Inner(Condition part, bool polarity)
        {
            var planned = Plan(part, polarity);
            reasons.AddRange(planned.Reasons);
            return planned.Condition;
        }

        Condition Unless(string reason, Condition instead)
        {
            reasons.Add(reason);
            return instead;
        }

        Condition IfAllowed(Condition wider) => widens || reasons.Count == 0 ? wider : False;

        Condition Counted(Count count)
        {
            var most = Math.Min(StageLimits.LargestCount, MostVotes(count.Chains.Length));
            reasons.AddRange(count.Needed > most ? [LargeCount] : []);
            return new Count(
                Math.Min(count.Needed, most),
                [.. count.Chains.Select(chain => ChainPlanner.PlanCounted(chain, plans, reasons))]);
        }
    }
}
