using System.Numerics;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Hex;
using Lowered = RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Rules.Yara;

/// <summary>A number of a file that the rule stage can compare with constants.</summary>
internal abstract record FileNumber
{
    /// <summary>Where it is not YARA's "undefined".</summary>
    public virtual Lowered IsDefined => Lowered.True;

    /// <summary>It is defined, and in the range.</summary>
    public abstract Lowered IsIn(Interval range);

    public sealed record FileSize : FileNumber
    {
        public override Lowered IsIn(Interval range) =>
            range.Max < 0 ? Lowered.False : new Lowered.Length(range with { Min = Math.Max(range.Min, 0) });
    }

    /// <summary>The matches of these strings, added up.</summary>
    public sealed record Matches(ImmutableArray<PlacedString> Strings) : FileNumber
    {
        public override Lowered IsIn(Interval range) => Lowered.AllOf(
            PlacedString.AtLeast(range.Min, Strings),
            range.Max is { } most ? !PlacedString.AtLeast(most + 1, Strings) : Lowered.True);
    }

    /// <summary>Where the first match starts.</summary>
    public sealed record FirstMatch(PlacedString String) : FileNumber
    {
        public override Lowered IsDefined => String.Occurs;

        public override Lowered IsIn(Interval range) => Lowered.AllOf(StartsBy(range.Max), !StartsBy(range.Min - 1));

        private Lowered StartsBy(long? place) => (String with { Before = new Interval(0, place) }).Occurs;
    }

    /// <summary>An integer in the file.</summary>
    /// <param name="Number">Its offset counts from the start or, if negative, from the end.</param>
    /// <param name="Signed">Its top bit is its sign.</param>
    public sealed record Field(Number Number, bool Signed) : FileNumber
    {
        public override Lowered IsDefined =>
            new Lowered.Length(Interval.From(Number.Offset < 0 ? -Number.Offset : Number.Offset + Number.Bytes));

        private long Values => 1L << (8 * Number.Bytes);

        public override Lowered IsIn(Interval range)
        {
            var (least, most) = (range.Min, range.Max ?? Values);
            return Signed
                ? Lowered.AnyOf(
                    HasBits(least, Math.Min(most, (Values / 2) - 1)),
                    HasBits(Math.Max(least + Values, Values / 2), most + Values))
                : HasBits(least, most);
        }

        /// <summary>The test sees the number with its mask's trailing zeros shifted out.</summary>
        private Lowered HasBits(long least, long most)
        {
            var shift = BitOperations.TrailingZeroCount(Number.Mask);
            var greatest = ((Values - 1) & (long)Number.Mask) >> shift;
            (least, most) = (-(-Math.Max(least, 0) >> shift), Math.Min(most >> shift, greatest));
            Step[] tests = least == most ? [new Step.Test(Number, Relation.Equal, (ulong)least)] :
            [
                .. least > 0 ? [new Step.Test(Number, Relation.Greater, (ulong)least - 1)] : Array.Empty<Step>(),
                .. most < greatest ? [new Step.Test(Number, Relation.Less, (ulong)most + 1)] : Array.Empty<Step>(),
            ];
            return least > most ? Lowered.False
                : tests.Length == 0 ? IsDefined
                : Number.Offset >= 0 ? Lowered.AllOf(tests.Select(test => Lowered.Of(test)))
                : Lowered.Of([new Step.Move(Interval.From(0)), .. tests, new Step.Remaining(Interval.Only(0))]);
        }
    }
}
