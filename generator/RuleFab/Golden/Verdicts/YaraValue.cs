using RuleFab.Rules.Yara.Semantics;
using RuleFab.Rules.Yara.Syntax;

namespace RuleFab.Golden.Verdicts;

/// <summary>
/// All that a term may be: the integers from <paramref name="Least"/> to <paramref name="Most"/>, with 0 for false, and
/// perhaps YARA's "undefined". It is more than one value where only the host knows it, or a match is in doubt.
/// </summary>
internal readonly record struct YaraValue(long Least, long Most, bool MayBeUndefined = false)
{
    /// <summary>Sums of numbers within this cannot overflow.</summary>
    private const long Small = 1L << 61;

    public static YaraValue Undefined { get; } = new(1, 0, MayBeUndefined: true);

    /// <summary>Anything, a text or a fraction too.</summary>
    public static YaraValue Unknown { get; } = new(long.MinValue, long.MaxValue, MayBeUndefined: true);

    public bool IsUndefined => Least > Most;

    public bool IsTrue => !MayBeUndefined && !MayBeZero;

    public bool MayBeTrue => !IsUndefined && (Least, Most) != (0, 0);

    /// <summary>What <c>and</c>, <c>or</c> and a verdict make of it: undefined is false.</summary>
    public YaraValue Truth => Of(IsTrue, MayBeTrue);

    public YaraValue Not => IsUndefined ? this : Of(!MayBeTrue, MayBeZero).OrUndefined(MayBeUndefined);

    public YaraValue IsDefined => Of(!MayBeUndefined, !IsUndefined);

    private bool MayBeZero => Least <= 0 && Most >= 0;

    private bool IsSmall => !IsUndefined && Least > -Small && Most < Small;

    public static implicit operator YaraValue(long? number) => number is { } one ? new(one, one) : Undefined;

    public static YaraValue Of(bool truth) => Of(truth, truth);

    public static YaraValue Of(bool surely, bool possibly) => new(surely ? 1 : 0, possibly ? 1 : 0);

    /// <summary>Undefined if either is, else unknown if either may be several numbers.</summary>
    public static YaraValue Combine(YaraValue left, YaraValue right, Func<long, long, YaraValue> operation) =>
        right.IsUndefined ? right : left.Then(first => right.Then(second => operation(first, second)));

    public static YaraValue Apply(YaraValue left, ArithmeticOperator operation, YaraValue right)
    {
        var mayBeUndefined = left.MayBeUndefined || right.MayBeUndefined;
        return (left.IsSmall && right.IsSmall, operation) switch
        {
            (true, ArithmeticOperator.Add) => new(left.Least + right.Least, left.Most + right.Most, mayBeUndefined),
            (true, ArithmeticOperator.Subtract) =>
                new(left.Least - right.Most, left.Most - right.Least, mayBeUndefined),
            _ => Combine(left, right, (a, b) => Integers.Apply(a, operation, b)),
        };
    }

    public static YaraValue Compare(YaraValue left, ComparisonOperator comparison, YaraValue right)
    {
        if (left.IsUndefined || right.IsUndefined)
        {
            return Undefined;
        }

        if (left == Unknown || right == Unknown)
        {
            return Unknown;
        }

        // The left one less the right one has each sign from the lowest to the highest.
        var (surely, possibly) = (true, false);
        for (var sign = left.Least.CompareTo(right.Most); sign <= left.Most.CompareTo(right.Least); sign++)
        {
            var holds = Integers.Holds(sign, comparison, 0);
            (surely, possibly) = (surely && holds, possibly || holds);
        }

        return Of(surely, possibly).OrUndefined(left.MayBeUndefined || right.MayBeUndefined);
    }

    /// <summary>Whether so many of the items are true. It looks at no more of them than it must.</summary>
    public static YaraValue Count((long Least, long Most) quota, long count, IEnumerable<YaraValue> items)
    {
        var (sure, possible) = (0L, count);
        using var item = items.GetEnumerator();
        while (!Fails() && !Holds() && item.MoveNext())
        {
            sure += item.Current.IsTrue ? 1 : 0;
            possible -= item.Current.MayBeTrue ? 0 : 1;
        }

        return Of(!Fails() && Holds(), !Fails());

        bool Fails() => possible < quota.Least || sure > quota.Most;

        bool Holds() => sure >= quota.Least && possible <= quota.Most;
    }

    /// <summary>The items of a tuple in turn. One that is undefined before the stop makes the whole so.</summary>
    public static YaraValue CountUntil(TupleStop stop, IEnumerable<YaraValue> items)
    {
        var (sure, possible, mayBeUndefined) = (0L, 0L, false);
        foreach (var item in items)
        {
            if (item.IsUndefined)
            {
                return possible >= stop.Needed ? Of(stop.Verdict).OrUndefined(true) : Undefined;
            }

            var counts = stop.CountsTrue ? item.Not.Not : item.Not;
            (sure, possible) = (sure + counts.Least, possible + counts.Most);
            mayBeUndefined |= item.MayBeUndefined;
            if (sure >= stop.Needed)
            {
                return Of(stop.Verdict).OrUndefined(mayBeUndefined);
            }
        }

        return (possible >= stop.Needed ? Of(false, true) : Of(!stop.Verdict)).OrUndefined(mayBeUndefined);
    }

    public YaraValue OrUndefined(bool mayBe) => this with { MayBeUndefined = MayBeUndefined || mayBe };

    public YaraValue Then(Func<long, YaraValue> operation) =>
        IsUndefined ? this : Least == Most ? operation(Least).OrUndefined(MayBeUndefined) : Unknown;
}
