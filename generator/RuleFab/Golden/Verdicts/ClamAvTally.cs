using RuleFab.Rules.ClamAv;

namespace RuleFab.Golden.Verdicts;

/// <summary>What a part of a ClamAV expression brings to the count around it. One that fails brings nothing.</summary>
/// <param name="Holds">Whether it does.</param>
/// <param name="Matches">Those of its subsignatures, added up.</param>
/// <param name="Subsignatures">A bit for each that counts as distinct.</param>
internal readonly record struct ClamAvTally(bool Holds, long Matches, ulong Subsignatures)
{
    /// <summary>Bounds on an expression's tally, from bounds on the matches of each subsignature.</summary>
    public static (ClamAvTally Least, ClamAvTally Most) Of(
        LogicalExpression expression, Func<int, ClosedRange> matchesOf)
    {
        return expression switch
        {
            LogicalExpression.Matched(var index) when matchesOf(index) is var (min, max) =>
                (If(min > 0, min, 1UL << index), If(max > 0, max, 1UL << index)),
            LogicalExpression.Count count => Compare(count, Of(count.Operand, matchesOf)),
            LogicalExpression.And and => Join(and.Parts, and.Parts.Length),
            _ => Join(((LogicalExpression.Or)expression).Parts, needed: 1),
        };

        (ClamAvTally, ClamAvTally) Join(ImmutableArray<LogicalExpression> parts, int needed)
        {
            var bounds = parts.Select(part => Of(part, matchesOf)).ToList();
            return (Sum(bounds.ConvertAll(x => x.Least), needed), Sum(bounds.ConvertAll(x => x.Most), needed));
        }
    }

    private static ClamAvTally If(bool holds, long matches, ulong subsignatures) =>
        holds ? new(holds, matches, subsignatures) : default;

    private static ClamAvTally Sum(List<ClamAvTally> parts, int needed) => If(
        parts.Count(part => part.Holds) >= needed,
        parts.Sum(part => part.Matches),
        parts.Aggregate(0UL, (all, part) => all | part.Subsignatures));

    private static (ClamAvTally, ClamAvTally) Compare(
        LogicalExpression.Count count, (ClamAvTally Least, ClamAvTally Most) operand)
    {
        var (least, most, value) = (operand.Least.Matches, operand.Most.Matches, count.Value);
        var (surely, possibly) = count.Relation switch
        {
            Relation.Less => (most < value, least < value),
            Relation.Greater => (least > value, most > value),
            _ => (least == value && most == value, least <= value && most >= value),
        };
        return (Passed(operand.Least, surely), Passed(operand.Most, possibly));

        ClamAvTally Passed(ClamAvTally tally, bool holds) => If(
            holds && (int)ulong.PopCount(tally.Subsignatures) >= count.Distinct,
            tally.Matches,
            count.Operand is LogicalExpression.Matched(var index) ? 1UL << index : 0);
    }
}
