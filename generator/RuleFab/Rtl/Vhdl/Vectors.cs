using System.Globalization;
using System.Numerics;
using RuleFab.Rtl.Verilog;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Vhdl;

/// <summary>
/// Gives an expression as a vector. Verilog first widens the operands to the width of their place, and so does this.
/// Widths that may be equal, for some values of the generics, are taken to be: VHDL's tools stop if they are not.
/// </summary>
internal static class Vectors
{
    /// <param name="scope">Where it stands.</param>
    /// <param name="value">The expression.</param>
    /// <param name="width">That of its place.</param>
    /// <param name="isWhole">It is all of an assigned value, so <c>others</c> knows its width.</param>
    public static Term Vector(this Scope scope, Expression value, Expression width, bool isWhole = false) =>
        value switch
        {
            { IsZero: true } when isWhole => new Term.Filled(new Term.Character("0")),
            Repeat(var count, var bit) when isWhole && scope.IsSingle(bit) && scope.AreEqual(count, width) =>
                new Term.Filled(scope.Bit(bit)),
            Number number => scope.Literal(number, width),
            Choice choice => scope.Chosen(choice, new Sort.Vector(width)),
            Unary("~", var operand) => Term.Not(scope.Vector(operand, width)),
            Binary(var left, ("&" or "|" or "^") and var sign, var right) =>
                Term.JoinAll(Scalars.Logical(sign)!, [scope.Vector(left, width), scope.Vector(right, width)]),
            Binary(var left, "<<", var count) => Term.Of("shift_left", scope.Vector(left, width), scope.Count(count)),
            Binary(var left, ">>", var count) when scope.SortOf(left) != Sort.Integer =>
                Term.Of("shift_right", scope.Vector(left, width), scope.Count(count)),
            Binary sum when scope.IsSumOfBits(sum) =>
                Term.Join(scope.FirstTerm(sum.Left, width), sum.Operator, scope.NextTerm(sum.Right, width)),
            _ when scope.IsSingle(value) => scope.Bits(scope.Bit(value), width),
            _ when scope.SortOf(value) == Sort.Integer => scope.Bits(scope.Integer(value), width),
            _ => scope.Widened(value, width),
        };

    /// <summary>In the width that it has by itself.</summary>
    public static Term Vector(this Scope scope, Expression value) => scope.Vector(value, scope.WidthOf(value));

    /// <summary>Its digits, as a <c>case</c> needs them.</summary>
    public static Term Digits(BigInteger value, int bits, bool isHex)
    {
        var (odd, marked) = (isHex ? bits % 4 : bits, value + (BigInteger.One << bits));
        var high = new Term.Quoted(marked.ToString("b", CultureInfo.InvariantCulture)[^bits..][..odd]);
        var low = new Term.Quoted(marked.ToString("x", CultureInfo.InvariantCulture)[^((bits - odd) / 4)..], true);
        return odd == bits ? high : odd == 0 ? low : Term.Join(high, "&", low);
    }

    private static Term Bits(this Scope scope, Term value, Expression width) =>
        Term.Of("to_bits", value, scope.Integer(width));

    private static Term Literal(this Scope scope, Number number, Expression width)
    {
        var isWritten = number.Radix != 'd' || number.Value > int.MaxValue || (number.Width <= 8 && number.IsZero);
        if (number.Width is not { } bits || !isWritten)
        {
            return scope.Bits(scope.Integer(number), width);
        }

        var digits = Digits(number.Value, bits, isHex: number.Radix != 'b' && (bits >= 8 || number.Radix == 'h'));
        return scope.AreEqual(bits, width) ? digits : Term.Of("resize", digits, scope.Integer(width));
    }

    private static Term Widened(this Scope scope, Expression value, Expression width)
    {
        var excess = scope.Difference(scope.WidthOf(value), width);
        if (excess > 0)
        {
            throw scope.Error($"a value has {excess} more bits than its place; select those that are meant");
        }

        var bare = value.Unpadded;
        var isPadded = value is Concat([Repeat { IsZero: true } or Number { IsZero: true, Width: > 8 }, ..]);
        return excess is not < 0 && !isPadded ? scope.AsWritten(value)
            : scope.IsSingle(bare) ? scope.Bits(scope.Bit(bare), width)
            : Term.Of("resize", scope.Vector(bare), scope.Integer(width));
    }

    private static Term AsWritten(this Scope scope, Expression value) => value switch
    {
        Concat([var only]) => scope.Vector(only),
        Concat concat => Term.JoinAll("&", concat.Pieces.Select(scope.Piece)),
        Repeat repeat => Term.Of("repeat", scope.Piece(repeat.Part), scope.Integer(repeat.Count)),
        Slice(var whole, _, var low, var width) when scope.SortOf(whole) == Sort.Integer =>
            scope.Bits(scope.Integer(low.IsZero ? whole : new Binary(whole, ">>", low)), width),
        _ => scope.Place(value),
    };

    private static Term Piece(this Scope scope, Expression piece) =>
        scope.IsSingle(piece) ? scope.Bit(piece) : scope.Vector(piece);

    /// <summary>A sum has the width of its first term, so that one is never taken on trust.</summary>
    private static Term FirstTerm(this Scope scope, Expression term, Expression width) =>
        scope.SortOf(term) is Sort.Vector own && term is not Number && scope.KeepsValue(term)
        && scope.Difference(own.Width, width) is null
            ? Term.Of("resize", scope.Vector(term), scope.Integer(width))
            : scope.Vector(term, width);

    /// <summary>A later term may be a vector of any width, a bit or an integer.</summary>
    private static Term NextTerm(this Scope scope, Expression term, Expression width) => term switch
    {
        Number { Value: var value } when value <= int.MaxValue => scope.Integer(term),
        _ when scope.SortOf(term) == Sort.Integer && !scope.IsSumOfBits(term) => scope.Integer(term),
        _ when scope.KeepsValue(term) => scope.Piece(term.Unpadded),
        _ => scope.Vector(term, width),
    };
}
