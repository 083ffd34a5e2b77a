using RuleFab.Rules.Conditions;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Rules.Yara.Syntax;
using Lowered = RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Rules.Yara;

/// <summary>A constant, plus or less one quantity: all the arithmetic that the rule stage can compare.</summary>
internal sealed record Term(long Constant, FileNumber? FileNumber = null, bool Subtracts = false)
{
    /// <summary>Beyond every quantity, and far from overflow.</summary>
    private const long Huge = 1L << 60;

    public Lowered IsDefined => FileNumber?.IsDefined ?? Lowered.True;

    /// <summary>It counts bytes from the file's start or from its end.</summary>
    public bool IsPlace => IsSmall && (FileNumber is null || (FileNumber is FileNumber.FileSize && !Subtracts));

    private bool IsSmall => Constant is > -Huge and < Huge;

    /// <summary>A term that stands to zero as the left one does to the right one. Null if there is none.</summary>
    public static Term? Difference(Term? left, Term? right) =>
        (left, right) is ({ FileNumber: null }, { FileNumber: null })
        ? new Term(left.Constant.CompareTo(right.Constant))
        : Apply(left, ArithmeticOperator.Subtract, right);

    /// <summary>Null where the result is no term.</summary>
    public static Term? Apply(Term? left, ArithmeticOperator operation, Term? right) => (left, operation, right) switch
    {
        ({ FileNumber: null }, _, { FileNumber: null }) =>
            Integers.Apply(left.Constant, operation, right.Constant) is { } value ? new Term(value) : null,
        ({ IsSmall: true }, ArithmeticOperator.Add, { IsSmall: true }) => Add(left, right),
        ({ IsSmall: true }, ArithmeticOperator.Subtract, { IsSmall: true }) =>
            Add(left, new Term(-right.Constant, right.FileNumber, !right.Subtracts)),
        ({ FileNumber: null }, ArithmeticOperator.And, { FileNumber: not null }) => Apply(right, operation, left),
        ((0, FileNumber.Field field, false), ArithmeticOperator.And, { FileNumber: null }) =>
            Masked(field, right.Constant),
        _ => null,
    };

    /// <summary>The integer at this place. Null unless the place can lie inside a file.</summary>
    public Term? Read(Expression.Read read)
    {
        var form = read.BigEndian ? NumberForm.BigEndian : NumberForm.LittleEndian;
        var number = new Number(Constant, read.Bits / 8, form);
        return IsPlace && (FileNumber is null ? Constant >= 0 : Constant <= -number.Bytes)
            ? new Term(0, new FileNumber.Field(number, read.Signed))
            : null;
    }

    /// <summary>Where it is defined, and stands in this relation to zero.</summary>
    public Lowered Is(ComparisonOperator relation) => FileNumber is null
        ? Integers.Holds(Constant, relation, 0) ? Lowered.True : Lowered.False
        : relation switch
        {
            ComparisonOperator.Equal => IsBetween(0, 0),
            ComparisonOperator.Less => IsBetween(null, -1),
            ComparisonOperator.LessOrEqual => IsBetween(null, 0),
            ComparisonOperator.Greater => IsBetween(1, null),
            ComparisonOperator.GreaterOrEqual => IsBetween(0, null),
            _ => Lowered.AllOf(IsDefined, !IsBetween(0, 0)),
        };

    private static Term? Add(Term left, Term right) => (left.FileNumber, right.FileNumber) switch
    {
        (_, null) => left with { Constant = left.Constant + right.Constant },
        (null, _) => Add(right, left),
        (FileNumber.Matches one, FileNumber.Matches other) when left.Subtracts == right.Subtracts => new Term(
            left.Constant + right.Constant, new FileNumber.Matches([.. one.Strings, .. other.Strings]), left.Subtracts),
        _ => null,
    };

    /// <summary>A mask that keeps the bits above a signed number would keep its sign.</summary>
    private static Term? Masked(FileNumber.Field field, long mask)
    {
        var bits = (1L << (8 * field.Number.Bytes)) - 1;
        var kept = field.Number.Mask & (ulong)(mask & bits);
        return kept == 0 || (field.Signed && (mask & ~bits) != 0)
            ? null
            : new Term(0, new FileNumber.Field(field.Number with { Mask = kept }, Signed: false));
    }

    private Lowered IsBetween(long? least, long? most) => FileNumber!.IsIn(Subtracts
        ? new Interval(Constant - most ?? -Huge, Constant - least)
        : new Interval(least - Constant ?? -Huge, most - Constant));
}
