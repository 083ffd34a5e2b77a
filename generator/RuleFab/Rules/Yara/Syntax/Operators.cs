namespace RuleFab.Rules.Yara.Syntax;

internal enum UnaryOperator
{
    Not,
    Defined,
    Negate,
    Complement,
}

internal enum ArithmeticOperator
{
    Or,
    Xor,
    And,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// <summary>Those after <see cref="GreaterOrEqual"/> take no numbers.</summary>
internal enum ComparisonOperator
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    ContainsNoCase,
    StartsWith,
    StartsWithNoCase,
    EndsWith,
    EndsWithNoCase,
    EqualNoCase,
    Matches,
}

/// <summary>How YARA spells its binary operators, and how tightly they bind.</summary>
internal static class Operators
{
    /// <summary>A greater precedence binds more tightly.</summary>
    public static (ArithmeticOperator Operator, int Precedence)? Arithmetic(string symbol) => symbol switch
    {
        "|" => (ArithmeticOperator.Or, 1),
        "^" => (ArithmeticOperator.Xor, 2),
        "&" => (ArithmeticOperator.And, 3),
        "<<" => (ArithmeticOperator.ShiftLeft, 4),
        ">>" => (ArithmeticOperator.ShiftRight, 4),
        "+" => (ArithmeticOperator.Add, 5),
        "-" => (ArithmeticOperator.Subtract, 5),
        "*" => (ArithmeticOperator.Multiply, 6),
        "\\" => (ArithmeticOperator.Divide, 6),
        "%" => (ArithmeticOperator.Remainder, 6),
        _ => null,
    };

    public static ComparisonOperator? Comparison(string symbol) => symbol switch
    {
        "==" => ComparisonOperator.Equal,
        "!=" => ComparisonOperator.NotEqual,
        "<" => ComparisonOperator.Less,
        "<=" => ComparisonOperator.LessOrEqual,
        ">" => ComparisonOperator.Greater,
        ">=" => ComparisonOperator.GreaterOrEqual,
        "contains" => ComparisonOperator.Contains,
        "icontains" => ComparisonOperator.ContainsNoCase,
        "startswith" => ComparisonOperator.StartsWith,
        "istartswith" => ComparisonOperator.StartsWithNoCase,
        "endswith" => ComparisonOperator.EndsWith,
        "iendswith" => ComparisonOperator.EndsWithNoCase,
        "iequals" => ComparisonOperator.EqualNoCase,
        "matches" => ComparisonOperator.Matches,
        _ => null,
    };
}
