using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Hex;

namespace RuleFab.Rules.ClamAv;

/// <summary>A signature as a <see cref="Condition"/>.</summary>
internal sealed class ClamAvLowering(ClamAvLogic logic)
{
    private const string NestedCount = "it counts the matches of a count, or of an 'and' inside an 'or'";

    private readonly Condition?[] matched = new Condition[logic.Subsignatures.Length];

    public Condition Lower()
    {
        var (least, most) = logic.FileSize;
        return Condition.AllOf(
            new Condition.Length(new Interval(least, most == long.MaxValue ? null : most)), Holds(logic.Expression));
    }

    /// <summary>The subsignatures whose matches all count wherever the expression holds. Null if that varies.</summary>
    private static List<int>? Counted(LogicalExpression expression, bool mayFail = false)
    {
        List<List<int>?> parts = expression switch
        {
            LogicalExpression.Matched(var index) => [[index]],
            LogicalExpression.Or or => [.. or.Parts.Select(part => Counted(part, mayFail: true))],
            LogicalExpression.And all when !mayFail => [.. all.Parts.Select(part => Counted(part))],
            _ => [null],
        };
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }

    private Condition Holds(LogicalExpression expression) => expression switch
    {
        LogicalExpression.Matched(var index) => Matched(index),
        LogicalExpression.And and => Condition.Vote(and.Parts.Length, [.. and.Parts.Select(Holds)]),
        LogicalExpression.Or or => Condition.Vote(1, [.. or.Parts.Select(Holds)]),
        _ => Compare((LogicalExpression.Count)expression),
    };

    private Condition Compare(LogicalExpression.Count count)
    {
        var holds = Holds(count.Operand);
        if (Counted(count.Operand) is not { } counted)
        {
            return new Condition.OverApproximated(count.NeedsMatch ? holds : Condition.True, NestedCount);
        }

        var distinct = Condition.AllOf(holds, Condition.Vote(count.Distinct, [.. counted.Distinct().Select(Matched)]));
        return Condition.AllOf(count.Distinct > 0 ? distinct : Condition.True, count.Relation switch
        {
            Relation.Less => !AtLeast(count.Value),
            Relation.Greater => AtLeast(count.Value + 1L),
            _ => Condition.AllOf(AtLeast(count.Value), !AtLeast(count.Value + 1L)),
        });

        Condition AtLeast(long needed) => needed switch
        {
            <= 0 => Condition.True,
            1 => holds,
            _ when counted.TrueForAll(x => logic.Subsignatures[x] is Subsignature.Body && logic.CaveatOf(x) is null) =>
                Condition.AllOf(holds, PlacedString.AtLeast(needed, counted.ConvertAll(Body))),
            _ => new Condition.OverApproximated(holds, "it counts the matches of what is no plain body"),
        };
    }

    private Condition Matched(int index)
    {
        if (matched[index] is { } known)
        {
            return known;
        }

        var found = logic.Subsignatures[index] switch
        {
            Subsignature.Body => Body(index).Occurs,
            Subsignature.Pcre pcre => Condition.Vote(2, [Holds(pcre.Trigger), Searched(pcre, index)]),
            Subsignature.ByteCompare { Trigger: var trigger } when logic.Subsignatures[trigger] is Subsignature.Body =>
                Matched(trigger),
            _ => Condition.True,
        };
        return matched[index] =
            logic.CaveatOf(index) is (_, var reason) ? new Condition.OverApproximated(found, reason) : found;
    }

    private PlacedString Body(int index)
    {
        var body = (Subsignature.Body)logic.Subsignatures[index];
        var (distance, shift) = (body.Offset.Distance, body.Offset.MaxShift);
        var anywhere = new PlacedString([.. body.StringForms()], $"body {index}") { CountsEnds = body.HasParts };
        return body.Offset.Base switch
        {
            OffsetBase.FileStart => anywhere with { Before = new Interval(distance, distance + shift) },
            OffsetBase.FileEnd => anywhere with
            {
                ToEnd = new Interval(Math.Max(-distance - shift, 0), -distance),
                ShortestPacket = shift > 0 ? -distance : 0,
            },
            _ => anywhere,
        };
    }

    private Condition Searched(Subsignature.Pcre pcre, int index)
    {
        if (logic.CaveatOf(index) is not null)
        {
            return Condition.True;
        }

        var (regex, offset) = (logic.Regexes[index]!, pcre.Offset);
        if (offset is not ({ Base: OffsetBase.Anywhere } or { Base: OffsetBase.FileStart, MaxShift: 0 }))
        {
            return Condition.Unknown("a regex has a shift, or an offset from the end");
        }

        var root = offset.Base == OffsetBase.Anywhere || pcre.Flags.Contains('r')
            ? regex.Root
            : RegexNode.Concat(new RegexNode.Anchor(AnchorKind.Start), regex.Root);
        var search = new Step.Search(root, $"{regex}");
        return offset.Distance == 0 ? Condition.Of(search) : Condition.AllOf(
            new Condition.Length(Interval.From(offset.Distance + 1)),
            Condition.Of(new Step.Move(Interval.Only(offset.Distance)), search));
    }
}
