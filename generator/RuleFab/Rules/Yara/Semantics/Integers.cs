using RuleFab.Rules.Yara.Syntax;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>YARA's arithmetic, on 64 bits with a sign. Null is its "undefined".</summary>
internal static class Integers
{
    public static long? Apply(long left, ArithmeticOperator operation, long right) => operation switch
    {
        ArithmeticOperator.Or => left | right,
        ArithmeticOperator.Xor => left ^ right,
        ArithmeticOperator.And => left & right,
        ArithmeticOperator.Add => left + right,
        ArithmeticOperator.Subtract => left - right,
        ArithmeticOperator.Multiply => left * right,
        ArithmeticOperator.ShiftLeft => right < 0 ? null : right < 64 ? left << (int)right : 0,
        ArithmeticOperator.ShiftRight => right < 0 ? null : right < 64 ? left >> (int)right : 0,
        _ when right == 0 || (left, right) is (long.MinValue, -1) => null,
        ArithmeticOperator.Divide => left / right,
        _ => left % right,
    };

    /// <summary>A comparison of texts holds, as nothing is known against it.</summary>
    public static bool Holds(long left, ComparisonOperator comparison, long right) => comparison switch
    {
        ComparisonOperator.Equal => left == right,
        ComparisonOperator.NotEqual => left != right,
        ComparisonOperator.Less => left < right,
        ComparisonOperator.LessOrEqual => left <= right,
        ComparisonOperator.Greater => left > right,
        ComparisonOperator.GreaterOrEqual => left >= right,
        _ => true,
    };

    /// <summary>How many of the items must pass, and how many may.</summary>
    /// <param name="quantifier">What stands before <c>of</c> or after <c>for</c>.</param>
    /// <param name="amount">Its number or percentage, if it has one.</param>
    /// <param name="items">How many there are.</param>
    public static (long Least, long Most) Quota(Quantifier quantifier, long amount, long items) => quantifier switch
    {
        Quantifier.All => (items, items),
        Quantifier.Any => (1, items),
        Quantifier.Percent => (((Math.Clamp(amount, 0, 101) * items) + 99) / 100, items),
        Quantifier.Number when amount != 0 => (amount, items),
        _ => (0, 0),
    };
}
