using RuleFab.Rtl.Verilog;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Vhdl;

/// <summary>The type and the width that an expression has by itself, before its place asks for another.</summary>
internal static class Sorts
{
    public static Sort SortOf(this Scope scope, Expression expression) => expression switch
    {
        Name name => scope[name.Text].Sort,
        Call("$signed", [Concat padded]) when padded.Parts[0].IsZero => Sort.Integer,
        Call call => scope[call.Function].Sort,
        Number { Width: 1 } => Sort.Bit,
        Number { Width: { } width } => new Sort.Vector(width),
        Number or Quote { Value.Length: 1 } => Sort.Integer,
        Quote => Sort.Text,
        Expression.Index index => (scope.SortOf(index.Whole) as Sort.Words)?.Element ?? Sort.Bit,
        Slice or Concat or Repeat => new Sort.Vector(scope.WidthOf(expression)),
        Unary("-", var operand) => scope.SortOf(operand) == Sort.Integer
            ? Sort.Integer
            : throw scope.Error("only an integer has a sign; take the vector from a zero of its width"),
        Unary("~", var operand) => scope.SortOf(operand),
        Unary("!", var operand) => scope.SortOf(operand) == Sort.Bit ? Sort.Bit : Sort.Truth,
        Unary => Sort.Bit,
        Choice choice => scope.Wider(scope.SortOf(choice.Yes), scope.SortOf(choice.No)),
        _ => scope.SortOf((Binary)expression),
    };

    public static Expression WidthOf(this Scope scope, Expression expression) => expression switch
    {
        Slice slice => slice.Width,
        Concat concat => concat.Parts.Select(scope.WidthOf).Sum(),
        Repeat repeat => repeat.Count.Times(scope.WidthOf(repeat.Part)),
        _ => scope.SortOf(expression) switch
        {
            Sort.Vector vector => vector.Width,
            var sort when sort == Sort.Bit || sort == Sort.Truth => 1,
            _ => throw scope.Error("the width of an integer is needed here; select its bits"),
        },
    };

    public static bool IsSingle(this Scope scope, Expression expression) =>
        scope.SortOf(expression) is var sort && (sort == Sort.Bit || sort == Sort.Truth);

    /// <summary>A sum in which some term has a width.</summary>
    public static bool IsSumOfBits(this Scope scope, Expression term) => term is Binary(var left, "+" or "-", var right)
        && (scope.SortOf(left) != Sort.Integer || scope.SortOf(right) != Sort.Integer
            || scope.IsSumOfBits(left) || scope.IsSumOfBits(right));

    /// <summary>
    /// It has the same value in a wider place. <c>~a</c> and <c>a + b</c> do not: Verilog widens the operands first.
    /// </summary>
    public static bool KeepsValue(this Scope scope, Expression expression) => expression switch
    {
        Unary("~", _) or Binary(_, "+" or "-" or "<<", _) => false,
        Binary(var left, ">>", _) => scope.KeepsValue(left),
        Binary(var left, "&", var right) => Fits(scope, left) || Fits(scope, right),
        Binary(var left, "|" or "^", var right) => Fits(scope, left) && Fits(scope, right),
        Choice(_, var yes, var no) => Fits(scope, yes) && Fits(scope, no),
        _ => true,
    };

    private static bool Fits(Scope scope, Expression operand) =>
        operand.IsZero || (scope.SortOf(operand) != Sort.Integer && scope.KeepsValue(operand));

    private static Sort SortOf(this Scope scope, Binary binary)
    {
        if (binary.Operator is "==" or "!=" or "<" or "<=" or ">" or ">=")
        {
            return Sort.Truth;
        }

        var (left, right) = (scope.SortOf(binary.Left), scope.SortOf(binary.Right));
        return binary.Operator switch
        {
            "&&" or "||" => left == Sort.Bit && right == Sort.Bit ? Sort.Bit : Sort.Truth,
            "&" or "|" or "^" => scope.Wider(left, right),
            "<<" or ">>" => left is Sort.Plain && left != Sort.Integer ? new Sort.Vector(1) : left,
            _ when left == Sort.Integer || right == Sort.Integer => Sort.Integer,
            "+" or "-" => scope.Wider(left, right) as Sort.Vector ?? new Sort.Vector(1),
            _ => throw scope.Error($"one side of '{binary.Operator}' must be an integer"),
        };
    }

    private static Sort Wider(this Scope scope, Sort a, Sort b) => (a, b) switch
    {
        (Sort.Vector first, Sort.Vector second) => scope.Difference(first.Width, second.Width) < 0 ? b : a,
        (Sort.Vector, _) => a,
        (_, Sort.Vector) => b,
        _ when a == b => a,
        _ when a == Sort.Integer || b == Sort.Integer => Sort.Integer,
        _ => Sort.Truth,
    };
}
