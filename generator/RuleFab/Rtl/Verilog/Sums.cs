using System.Numerics;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Verilog;

/// <summary>Adds bounds and widths as a person would: <c>AT + 8</c> less 1 is <c>AT + 7</c>.</summary>
internal static class Sums
{
    private static readonly Expression One = 1;

    public static Expression Plus(this Expression a, Expression b, int constant = 0) =>
        Collect([(a, 1), (b, 1), (constant, 1)]);

    public static Expression Minus(this Expression a, Expression b, int constant = 0) =>
        Collect([(a, 1), (b, -1), (constant, 1)]);

    public static Expression Sum(this IEnumerable<Expression> parts) => Collect(parts.Select(part => (part, 1)));

    public static Expression Times(this Expression a, Expression b) =>
        a == One ? b : b == One ? a : Collect([(new Binary(a, "*", b), 1)]);

    /// <summary>With values in the place of some names.</summary>
    public static Expression With(this Expression sum, Func<string, Expression?> valueOf) => sum switch
    {
        Name name => valueOf(name.Text) ?? name,
        Unary(var sign, var operand) => new Unary(sign, operand.With(valueOf)),
        Binary(var left, var sign, var right) => new Binary(left.With(valueOf), sign, right.With(valueOf)),
        Choice(var test, var yes, var no) => new Choice(test.With(valueOf), yes.With(valueOf), no.With(valueOf)),
        _ => sum,
    };

    /// <summary>Terms keep their order, but those that are taken away follow the rest, and the constant ends.</summary>
    private static Expression Collect(IEnumerable<(Expression Part, int Sign)> parts)
    {
        OrderedDictionary<Expression, BigInteger> terms = [];
        foreach (var (part, sign) in parts)
        {
            Add(terms, part, sign);
        }

        Expression? sum = null;
        var present = terms.Where(term => !term.Value.IsZero).ToList();
        var hasPositive = present.Exists(term => term.Key != One && term.Value > 0);
        foreach (var (term, factor) in present.OrderBy(term => (hasPositive && term.Key == One, term.Value < 0)))
        {
            var size = new Number(BigInteger.Abs(factor));
            var scaled = term == One ? size : size == One ? term : Scaled(size, term);
            sum = sum is not null ? new Binary(sum, factor < 0 ? "-" : "+", scaled)
                : factor < 0 ? new Unary("-", scaled)
                : scaled;
        }

        return sum ?? 0;
    }

    private static Binary Scaled(Number factor, Expression term) =>
        term is Binary(var left, "*", var right) ? new(Scaled(factor, left), "*", right) : new(factor, "*", term);

    private static void Add(OrderedDictionary<Expression, BigInteger> terms, Expression part, BigInteger factor)
    {
        switch (part)
        {
            case Number number:
                terms[One] = terms.GetValueOrDefault(One) + (factor * number.Value);
                break;
            case Binary(var left, ("+" or "-") and var sign, var right):
                Add(terms, left, factor);
                Add(terms, right, sign == "+" ? factor : -factor);
                break;
            case Unary("-", var operand):
                Add(terms, operand, -factor);
                break;
            case Binary(Number scale, "*", var term) when term is not Binary(_, "+" or "-", _):
                Add(terms, term, factor * scale.Value);
                break;
            case Binary(var term, "*", Number scale) when term is not Binary(_, "+" or "-", _):
                Add(terms, term, factor * scale.Value);
                break;
            default:
                terms[part] = terms.GetValueOrDefault(part) + factor;
                break;
        }
    }
}
