using System.Diagnostics;
using System.Numerics;
using RuleFab.Automata.Regexes;
using RuleFab.Golden.Verdicts;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;
using RuleFab.Traffic;

namespace RuleFab.Golden;

/// <summary>
/// Evaluates a <see cref="Condition"/> as it is described, with a set of cursors for each step. It says where a core
/// must report a rule that was over-approximated, and so lets a candidate be checked as closely as an exact rule.
/// </summary>
internal sealed class ConditionModel
{
    private readonly Dictionary<RegexNode, RegexMatcher> matchers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Condition, bool> verdicts = new(ReferenceEqualityComparer.Instance);
    private Packet packet = new(0, default);
    private byte[]? folded;

    private ReadOnlySpan<byte> Bytes => packet.Bytes.Span;

    public bool Holds(Condition condition, Packet next)
    {
        if (!ReferenceEquals(packet, next))
        {
            (packet, folded) = (next, null);
            verdicts.Clear();
        }

        return Holds(condition);
    }

    private bool Holds(Condition condition) => verdicts.TryGetValue(condition, out var verdict)
        ? verdict
        : verdicts[condition] = condition switch
        {
            Condition.All all => all.Parts.All(Holds),
            Condition.Any any => any.Parts.Any(Holds),
            Condition.Not not => !Holds(not.Part),
            Condition.AtLeast vote => vote.Parts.Count(Holds) >= vote.Needed,
            Condition.OverApproximated loose => Holds(loose.Part),
            Condition.Length length => length.Bytes.Contains(Bytes.Length),
            Condition.Header header => header.Values.Contains(packet.Header.Read(header.Field) & header.Mask),
            Condition.EqualFields pair => packet.Header.Read(pair.First) == packet.Header.Read(pair.Second),
            Condition.Chain chain => Run(chain.Steps, [0]).Count > 0,
            Condition.Count count => count.Chains.Sum(chain => (long)Run(chain.Steps, [0]).Count) >= count.Needed,
            _ => throw new UnreachableException(),
        };

    /// <summary>Cursors are distinct, and ascend.</summary>
    private List<int> Run(ImmutableArray<Step> steps, List<int> cursors) =>
        steps.Aggregate(cursors, (present, step) => present.Count == 0 ? present : Offered(step, present));

    private List<int> Offered(Step step, List<int> cursors) => step switch
    {
        Step.Planned planned => Offered(planned.Meaning, cursors),
        Step.Find find => [.. Starts(find.Pattern)
            .Where(start => IsReached(start, cursors, find.Start))
            .Select(start => start + find.Pattern.Length)],
        Step.Move move =>
            [.. Enumerable.Range(0, Bytes.Length + 1).Where(place => IsReached(place, cursors, move.Bytes))],
        Step.Either either => Sorted(either.Branches.SelectMany(branch => Run(branch, cursors))),
        Step.Match match => [.. Matcher(match.Regex).EndsFrom(Bytes, cursors).Found],
        Step.Search search => Sorted(cursors.SelectMany(cursor => Ends(search, cursor))),
        Step.Jump jump => Sorted(cursors.Select(cursor => Landing(jump, cursor)).OfType<int>()),
        Step.Lacks lacks when Starts(lacks.Pattern) is var starts =>
            cursors.FindAll(cursor => !HasAny(starts, lacks.Start + cursor)),
        _ => cursors.FindAll(cursor => Passes(step, cursor)),
    };

    private bool Passes(Step filter, int cursor) => filter switch
    {
        Step.Misses misses => Matcher(misses.Regex).Successive(Bytes[cursor..], limit: 1).Found.IsEmpty,
        Step.Remaining remaining => remaining.Bytes.Contains(Bytes.Length - cursor),
        Step.Byte one => one.Negated != (cursor + one.Offset is var at and >= 0
            && at < Bytes.Length && one.Set.Contains(Bytes[(int)at])),
        Step.Test test => Read(test.Number, cursor) is { } number && test.Negated != test.Relation switch
        {
            Relation.Equal => number == test.Value,
            Relation.Less => number < test.Value,
            Relation.Greater => number > test.Value,
            _ => (number & test.Value) != 0,
        },
        _ => throw new UnreachableException(),
    };

    private static List<int> Sorted(IEnumerable<int> places) => [.. places.Distinct().Order()];

    private static bool IsReached(int place, List<int> cursors, Interval distance) =>
        HasAny(cursors, new Interval(place - distance.Max ?? 0, place - distance.Min));

    private static bool HasAny(List<int> places, Interval wanted)
    {
        var index = places.BinarySearch((int)Math.Clamp(wanted.Min, 0, int.MaxValue));
        index = index < 0 ? ~index : index;
        return index < places.Count && wanted.Contains(places[index]);
    }

    private List<int> Starts(Pattern pattern)
    {
        var text = pattern.NoCase ? folded ??= AsciiCase.Folded(Bytes) : Bytes;
        List<int> starts = [];
        for (var from = 0; text[from..].IndexOf(pattern.Bytes.AsSpan()) is var skipped and >= 0; from += skipped + 1)
        {
            starts.Add(from + skipped);
        }

        return starts;
    }

    private IEnumerable<int> Ends(Step.Search search, int cursor) => search.EveryEnd
        ? Matcher(search.Regex).Ends(Bytes[cursor..]).Found.Select(end => cursor + end)
        : Matcher(search.Regex).Successive(Bytes[cursor..]).Found.Select(match => cursor + match.End);

    private int? Landing(Step.Jump jump, int cursor)
    {
        var bytes = ((BigInteger?)Read(jump.Number, cursor) * jump.Multiplier) + jump.Alignment - 1;
        var origin = jump.FromStart ? 0 : cursor + jump.Number.Offset + jump.Number.Bytes;
        var place = origin + (bytes / jump.Alignment * jump.Alignment) + jump.Extra;
        return place >= 0 && place <= Bytes.Length ? (int)place : null;
    }

    private ulong? Read(Number number, int cursor)
    {
        var start = cursor + number.Offset;
        var field = start >= 0 && start < Bytes.Length ? Bytes[(int)start..] : [];
        field = field[..Math.Min(field.Length, number.Bytes)];
        var value = number.IsText ? PayloadReader.Digits(field, number.Radix)?.Value
            : field.Length < number.Bytes ? null
            : (ulong)new BigInteger(field, isUnsigned: true, isBigEndian: number.Form == NumberForm.BigEndian);
        return (value & number.Mask) >> BitOperations.TrailingZeroCount(number.Mask);
    }

    private RegexMatcher Matcher(RegexNode regex) =>
        matchers.TryGetValue(regex, out var matcher) ? matcher : matchers[regex] = new RegexMatcher(regex);
}
