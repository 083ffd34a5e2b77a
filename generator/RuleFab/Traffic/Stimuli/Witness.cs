using System.Numerics;
using System.Text;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;

namespace RuleFab.Traffic.Stimuli;

/// <summary>
/// Makes a packet on which a condition is likely to hold. It takes one way through the condition, prefers the ends of
/// each window, and never goes back on a choice.
/// </summary>
internal sealed class Witness(SplitMix random, GeneratedPayload payload, GeneratedHeader header)
{
    private readonly RegexExamples examples = new(random.Below(int.MaxValue));

    /// <summary>Rules that name other rules can have very many ways through them.</summary>
    private int stepsLeft = 2000;

    public void Satisfy(Condition condition)
    {
        switch (stepsLeft-- > 0 ? condition : null)
        {
            case Condition.All all:
                // What has a fixed place goes first, and the rest finds room behind it.
                all.Parts.OrderBy(IsFloating).ToList().ForEach(Satisfy);
                break;
            case Condition.Any { Parts: [_, ..] parts }:
                Satisfy(parts[random.Below(parts.Length)]);
                break;
            case Condition.AtLeast vote:
                vote.Parts.OrderBy(_ => random.Below(int.MaxValue)).Take(vote.Needed).ToList().ForEach(Satisfy);
                break;
            case Condition.Count { Chains: [_, ..] chains } count:
                Enumerable.Range(0, (int)count.Needed).ToList().ForEach(turn => Satisfy(chains[turn % chains.Length]));
                break;
            case Condition.Chain chain:
                chain.Steps.Aggregate(0L, Take);
                break;
            case Condition.Length length:
                payload.Require(length.Bytes);
                break;
            case Condition.Header test:
                header.Set(test, holds: true);
                break;
            case Condition.Not { Part: Condition.Header test }:
                header.Set(test, holds: false);
                break;
            case Condition.Not { Part: Condition.Chain { Steps: [Step.Find find, ..] } }:
                payload.Forbid(Pick(find.Start), random.Spell(find.Pattern));
                break;
            case Condition.EqualFields pair:
                header.Equate(pair.First, pair.Second);
                break;
        }
    }

    private static bool IsFloating(Condition condition) => condition switch
    {
        Condition.Chain { Steps: [Step.Planned { Meaning: Step.Search search }, ..] } => !IsAnchored(search.Regex),
        Condition.Chain { Steps: [Step.Find { Start.Max: null } or Step.Move { Bytes.Max: null }, ..] } => true,
        _ => condition is not Condition.Chain,
    };

    private static bool IsAnchored(RegexNode regex) =>
        regex.Items() is [RegexNode.Anchor { Kind: AnchorKind.Start }, ..];

    /// <summary>A value at the edge of those that pass.</summary>
    private static ulong Passing(Step.Test test) => (test.Relation, test.Negated) switch
    {
        (Relation.Less, false) => test.Value - 1,
        (Relation.Greater, false) => test.Value + 1,
        (Relation.Equal, true) => test.Value ^ 1,
        (Relation.Overlaps, true) => 0,
        _ => test.Value,
    };

    private static byte[] Write(Number number, ulong value)
    {
        value <<= BitOperations.TrailingZeroCount(number.Mask);
        var bytes = Enumerable.Range(0, number.Bytes).Select(index => (byte)(value >> (8 * index)));
        return number.IsText
            ? Encoding.ASCII.GetBytes(Convert.ToString((long)value, number.Radix))
            : [.. number.Form == NumberForm.BigEndian ? bytes.Reverse() : bytes];
    }

    private long Take(long cursor, Step step)
    {
        switch (step)
        {
            case Step.Planned planned:
                return Take(cursor, planned.Meaning);
            case Step.Find find:
                return Put(Place(find.Start + cursor), random.Spell(find.Pattern));
            case Step.Move move:
                return Put(Place(move.Bytes + cursor), []);
            case Step.Either { Branches: [_, ..] branches }:
                return branches[random.Below(branches.Length)].Aggregate(cursor, Take);
            case Step.Match match:
                return Put(cursor, examples.Of(match.Regex));
            case Step.Search search:
                return Put(StartOf(search.Regex, cursor), examples.Of(search.Regex));
            case Step.Jump jump:
                var value = random.Below(10);
                var bytes = (((value * jump.Multiplier) + jump.Alignment - 1) / jump.Alignment) * jump.Alignment;
                return Put(Put(cursor + jump.Number.Offset, Write(jump.Number, (ulong)value)) + bytes + jump.Extra, []);
            case Step.Test test:
                Put(cursor + test.Number.Offset, Write(test.Number, Passing(test)));
                break;
            case Step.Byte { Negated: false, Set.IsEmpty: false } one when one.Set != ByteSet.All:
                Put(cursor + one.Offset, [Member(one.Set)]);
                break;
            case Step.Byte { Negated: true, Set.IsEmpty: false } one:
                payload.Forbid(cursor + one.Offset, [Member(one.Set)]);
                break;
            case Step.Lacks lacks:
                payload.Forbid(Pick(lacks.Start + cursor), random.Spell(lacks.Pattern));
                break;
            case Step.Misses misses:
                payload.Forbid(cursor, examples.Of(misses.Regex));
                break;
            case Step.Remaining remaining:
                payload.Require(remaining.Bytes + cursor);
                break;
        }

        return cursor;
    }

    /// <summary>Behind other bytes, a regex that must begin a line or a word gets a line break before it.</summary>
    private long StartOf(RegexNode regex, long cursor) => regex.Items() switch
    {
        [RegexNode.Anchor { Kind: AnchorKind.LineStart or AnchorKind.WordBoundary }, ..] when payload.Used > cursor =>
            Put(payload.Used, [(byte)'\n']),
        [RegexNode.Anchor, ..] => cursor,
        _ => Place(Interval.From(cursor)),
    };

    private long Put(long start, byte[] bytes)
    {
        payload.Put(start, bytes);
        return start + bytes.Length;
    }

    /// <summary>A place in a window, behind all that is there if the window reaches so far.</summary>
    private long Place(Interval window) =>
        Pick(window with { Min = Math.Max(window.Min, payload.Used > window.Max ? 0 : payload.Used) });

    private long Pick(Interval window) => window.Max is { } max && max - window.Min < 1500 && random.Below(3) == 0
        ? max
        : Math.Min(window.Min + (random.Below(2) * random.Below(9)), window.Max ?? long.MaxValue);

    private byte Member(ByteSet set) => set.Members.ElementAt(random.Below(set.Count));
}
