using RuleFab.Patterns;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>The parts of a check in the terms of a <see cref="Step"/>, whatever stands around that check.</summary>
internal static class CheckSteps
{
    public static Number NumberOf(NumberField field)
    {
        var form = field.Radix switch
        {
            8 => NumberForm.Octal,
            10 => NumberForm.Decimal,
            16 => NumberForm.Hex,
            _ => field.LittleEndian ? NumberForm.LittleEndian : NumberForm.BigEndian,
        };
        return new Number(field.Offset.Constant, field.Bytes, form) { Mask = field.Mask ?? ulong.MaxValue };
    }

    public static Step.Test TestOf(Check.ByteTest test)
    {
        var (relation, negated) = test.Operator switch
        {
            ByteOperator.Equal => (Relation.Equal, false),
            ByteOperator.Xor => (Relation.Equal, true),
            ByteOperator.Less => (Relation.Less, false),
            ByteOperator.AtLeast => (Relation.Less, true),
            ByteOperator.Greater => (Relation.Greater, false),
            ByteOperator.AtMost => (Relation.Greater, true),
            _ => (Relation.Overlaps, false),
        };
        return new Step.Test(NumberOf(test.Number), relation, (ulong)test.Value.Constant, negated != test.Negated);
    }

    public static Step StepOf(Check.DataAt data) => (data.Index.Constant + (data.EndCounts ? 0 : 1)) switch
    {
        _ when data.Index.Constant < 0 => new Step.Byte(data.Index.Constant, ByteSet.All, data.Negated),
        0 when data.Negated => new Step.Byte(0, ByteSet.None),
        var needed => new Step.Remaining(data.Negated ? new Interval(0, needed - 1) : Interval.From(needed)),
    };

    public static Step.Test CanRead(NumberField field) => new(NumberOf(field), Relation.Less, 0, Negated: true);

    /// <summary>Where an occurrence may start. An extracted number is never negative.</summary>
    public static Interval StartsOf(Check.Content content) => new(
        content.Start.Constant,
        content is { Start.Slot: null, Length: { Slot: null } length }
            ? content.Start.Constant + length.Constant - content.Pattern.Length
            : null);

    public static IEnumerable<Interval> IntervalsOf(ValueSet lengths) => lengths.Ranges.Select(
        range => new Interval((long)range.First, range.Last >= uint.MaxValue ? null : (long)range.Last));
}
