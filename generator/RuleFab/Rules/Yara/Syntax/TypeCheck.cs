namespace RuleFab.Rules.Yara.Syntax;

[Flags]
internal enum ValueKinds
{
    Boolean = 1,
    Number = 2,
    Text = 4,
    Regex = 8,
}

/// <summary>As much of YARA's type checking as can be done without knowing its modules.</summary>
internal static class TypeCheck
{
    /// <summary>All that the value might be.</summary>
    public static ValueKinds KindsOf(Expression value) => value switch
    {
        Expression.Variable => ValueKinds.Number | ValueKinds.Text | ValueKinds.Regex,
        Expression.Text => ValueKinds.Text,
        Expression.Regex => ValueKinds.Regex,
        Expression.Integer or Expression.Real or Expression.FileSize or Expression.EntryPoint or Expression.Read
            or Expression.MatchCount or Expression.MatchOffset or Expression.MatchLength or Expression.Arithmetic
            or Expression.ReadReal
            or Expression.Unary { Operator: UnaryOperator.Negate or UnaryOperator.Complement } => ValueKinds.Number,
        _ => ValueKinds.Boolean,
    };

    public static bool CanCompare(Expression left, ComparisonOperator comparison, Expression right) => comparison switch
    {
        ComparisonOperator.Matches =>
            KindsOf(left).HasFlag(ValueKinds.Text) && KindsOf(right).HasFlag(ValueKinds.Regex),
        <= ComparisonOperator.GreaterOrEqual =>
            (KindsOf(left) & KindsOf(right) & (ValueKinds.Number | ValueKinds.Text)) != 0,
        _ => (KindsOf(left) & KindsOf(right)).HasFlag(ValueKinds.Text),
    };
}
