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
    public static ValueKinds KindsOf(Condition value) => value switch
    {
        Condition.Variable => ValueKinds.Number | ValueKinds.Text | ValueKinds.Regex,
        Condition.Text => ValueKinds.Text,
        Condition.Regex => ValueKinds.Regex,
        Condition.Integer or Condition.Real or Condition.FileSize or Condition.EntryPoint or Condition.Read
            or Condition.MatchCount or Condition.MatchOffset or Condition.MatchLength or Condition.Arithmetic
            or Condition.ReadReal
            or Condition.Unary { Operator: UnaryOperator.Negate or UnaryOperator.Complement } => ValueKinds.Number,
        _ => ValueKinds.Boolean,
    };

    public static bool CanCompare(Condition left, ComparisonOperator comparison, Condition right) => comparison switch
    {
        ComparisonOperator.Matches =>
            KindsOf(left).HasFlag(ValueKinds.Text) && KindsOf(right).HasFlag(ValueKinds.Regex),
        <= ComparisonOperator.GreaterOrEqual =>
            (KindsOf(left) & KindsOf(right) & (ValueKinds.Number | ValueKinds.Text)) != 0,
        _ => (KindsOf(left) & KindsOf(right)).HasFlag(ValueKinds.Text),
    };
}
