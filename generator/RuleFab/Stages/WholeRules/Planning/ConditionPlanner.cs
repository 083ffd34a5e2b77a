using System.Collections.Concurrent;
using RuleFab.Rules.Conditions;
using static RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>A condition that can be built, and why it differs from the written one, if it does.</summary>
internal sealed record PlannedCondition(Condition Condition, ImmutableArray<string> Reasons);

/// <summary>
/// Makes conditions that can be built, and that never miss. What cannot be exact is over-approximated; but under a
/// negation that would lose matches, so there it is narrowed. Any number of threads may share one.
/// </summary>
internal sealed class ConditionPlanner
{
    private const string LargeCount = "a count is too large";

    private readonly StepPlans plans = new();

    // Rules name other rules, so a condition can be reached by very many ways.
    private readonly ConcurrentDictionary<Condition, PlannedCondition> above =
        new(ReferenceEqualityComparer.Instance);

    private readonly ConcurrentDictionary<Condition, PlannedCondition> below =
        new(ReferenceEqualityComparer.Instance);

    public PlannedCondition Plan(Condition condition) => Plan(condition, mayAdd: true);

    private static int MostVotes(int voters) => StageLimits.LargestVote / Math.Max(1, voters);

    private PlannedCondition Plan(Condition condition, bool mayAdd) =>
        (mayAdd ? above : below).GetOrAdd(condition, _ =>
        {
            List<string> reasons = [];
            var buildable = Rewrite(condition, mayAdd, reasons);
            return new PlannedCondition(buildable, [.. reasons.Distinct()]);
        });

    private Condition Rewrite(Condition condition, bool mayAdd, List<string> reasons)
    {
        return condition switch
        {
            All all => new All([.. all.Parts.Select(Part)]),
            Any any => new Any([.. any.Parts.Select(Part)]),
            Not not => !Inner(not.Part, !mayAdd),
            OverApproximated loose => Unless(loose.Reason, mayAdd ? Part(loose.Part) : False),
            Overlookable match when mayAdd => Part(match.Part),
            Overlookable match =>
                Unless(match.Reason, Part(AllOf(match.Part, new Length(new Interval(0, match.SureUpTo))))),
            AtLeast vote when vote.Needed > MostVotes(vote.Parts.Length) =>
                Unless(LargeCount, mayAdd ? Part(vote with { Needed = MostVotes(vote.Parts.Length) }) : False),
            AtLeast vote => vote with { Parts = [.. vote.Parts.Select(Part)] },
            Length length when (length.Bytes.Max ?? length.Bytes.Min) > StageLimits.Farthest => new Length(
                length.Bytes.Min > StageLimits.Farthest ? new Interval(1, 0) : Interval.From(length.Bytes.Min)),
            Chain chain => IfAllowed(ChainPlanner.Plan(chain, plans, reasons)),
            Count count => IfAllowed(Counted(count)),
            _ => condition,
        };

        Condition Part(Condition part) => Inner(part, mayAdd);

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

        Condition IfAllowed(Condition wider) => mayAdd || reasons.Count == 0 ? wider : False;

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
