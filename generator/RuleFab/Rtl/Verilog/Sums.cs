using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Verilog;

/// <summary>Adds bounds and widths as a person would: <c>AT + 8</c> less 1 is <c>AT + 7</c>.</summary>
internal static class Sums
{
    private static readonly Expression One = 1;

    public static Expression Plus(this Expression a, Expression b, int constant = 0) =>
        Collect(new Binary(new Binary(a, "+", b), "+", constant));

    public static Expression Minus(this Expression a, Expression b, int constant = 0) =>
        Collect(new Binary(new Binary(a, "-", b), "+", constant));

    public static Expression Sum(this IEnumerable<Expression> parts) =>
        Collect(parts.Aggregate((Expression)0, (sum, part) => new Binary(sum, "+", part)));

    public static Expression Times(this Expression a, Expression b) =>
        a == One ? b : b == One ? a : Collect(new Binary(a, "*", b));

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
    private static Expression Collect(Expression whole)
    {
        List<Multiple> terms = [];
        var constant = Add(terms, whole, 1);
        var (added, taken) = (terms.FindAll(term => term.Factor > 0), terms.FindAll(term => term.Factor < 0));
        var sum = added.Count == 0 && constant > 0 ? (Expression)constant : null;
        var rest = sum is null && constant != 0 ? new Multiple(One, constant) : null;
        foreach (var (term, factor) in added.Concat(taken).Append(rest).OfType<Multiple>())
        {
            var size = new Number(Math.Abs(factor));
            var scaled = term == One ? size : size == One ? term : Scaled(size, term);
            sum = sum is not null ? new Binary(sum, factor < 0 ? "-" : "+", scaled)
                : factor < 0 ? new Unary("-", scaled)
                : scaled;
        }

        return sum ?? 0;
    }

    private static Binary Scaled(Number factor, Expression term) =>
        term is Binary(var left, "*", var right) ? new(Scaled(factor, left), "*", right) : new(factor, "*", term);

    /// <summary>Adds the terms of a part to the list, and gives its constant.</summary>
    private static int Add(List<Multiple> terms, Expression part, int factor)
    {
        switch (part)
        {
            case Number number:
                return factor * (int)number.Value;
            case Binary(var left, ("+" or "-") and var sign, var right):
                return Add(terms, left, factor) + Add(terms, right, sign == "+" ? factor : -factor);
            case Unary("-", var operand):
                return Add(terms, operand, -factor);
            case Binary(Number scale, "*", var term) when term is not Binary(_, "+" or "-", _):
                return Add(terms, term, factor * (int)scale.Value);
            case Binary(var term, "*", Number scale) when term is not Binary(_, "+" or "-", _):
                return Add(terms, term, factor * (int)scale.Value);
            case var _ when terms.FindIndex(known => known.Term == part) is >= 0 and var index:
                terms[index] = new Multiple(part, terms[index].Factor + factor);
                return 0;
            default:
                terms.Add(new Multiple(part, factor));
                return 0;
        }
    }

    private sealed record Multiple(Expression Term, int Factor);
}
