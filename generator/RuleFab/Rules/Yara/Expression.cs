using RuleFab.Rules.Yara.Syntax;

namespace RuleFab.Rules.Yara;

/// <summary>
/// A node of a rule's condition. Chains of one precedence are flat, so only brackets and prefixes make the tree deep.
/// A string is named by its index in the rule; null is the bare <c>$</c> of the <see cref="ForOf"/> around it.
/// </summary>
internal abstract record Expression
{
    public sealed record Boolean(bool Value) : Expression;

    public sealed record Integer(long Value) : Expression;

    public sealed record Real(double Value) : Expression;

    public sealed record Text(ImmutableArray<byte> Value) : Expression;

    public sealed record Regex(YaraRegex Value) : Expression;

    public sealed record FileSize : Expression;

    public sealed record EntryPoint : Expression;

    /// <summary><c>$a</c>, <c>$a at 4</c>, <c>$a in (0..9)</c></summary>
    public sealed record Found(int? String, Bounds? Start) : Expression;

    /// <summary><c>#a</c>, <c>#a in (0..9)</c></summary>
    public sealed record MatchCount(int? String, Bounds? Start) : Expression;

    /// <summary><c>@a[i]</c>, where the first match is 1. It is undefined if there is no such match.</summary>
    public sealed record MatchOffset(int? String, Expression Number) : Expression;

    /// <summary><c>!a[i]</c>, in the same way.</summary>
    public sealed record MatchLength(int? String, Expression Number) : Expression;

    /// <summary><c>uint16be(offset)</c> and its kin.</summary>
    public sealed record Read(int Bits, bool Signed, bool BigEndian, Expression Offset) : Expression;

    /// <summary>YARA-X's <c>float32(offset)</c> and its kin.</summary>
    public sealed record ReadReal(Expression Offset) : Expression;

    /// <summary>The verdict of an earlier rule.</summary>
    public sealed record EarlierRule(YaraRule Rule) : Expression;

    /// <summary>A name and what follows it, such as <c>pe.sections[0].name</c>.</summary>
    public sealed record Variable(VariableKind Kind, string Name, ImmutableArray<Accessor> Path) : Expression;

    public sealed record Unary(UnaryOperator Operator, Expression Operand) : Expression;

    /// <summary>Operators of one precedence, applied from the left.</summary>
    public sealed record Arithmetic(
        Expression First,
        ImmutableArray<(ArithmeticOperator Operator, Expression Operand)> Rest) : Expression;

    public sealed record Comparison(Expression Left, ComparisonOperator Operator, Expression Right) : Expression;

    public sealed record And(ImmutableArray<Expression> Parts) : Expression;

    public sealed record Or(ImmutableArray<Expression> Parts) : Expression;

    /// <summary><c>2 of ($a*)</c>, <c>any of them in (0..9)</c></summary>
    public sealed record Of(Quantifier Quantifier, ImmutableArray<int> Strings, Bounds? Start) : Expression;

    /// <summary><c>any of (rule_a, rule_b*)</c></summary>
    public sealed record OfRules(Quantifier Quantifier, ImmutableArray<YaraRule> Rules) : Expression;

    /// <summary>YARA-X's <c>2 of ($a at 0, #b > 1, rule_a)</c></summary>
    public sealed record OfTuple(Quantifier Quantifier, ImmutableArray<Expression> Items) : Expression;

    /// <summary>YARA-X's <c>with n = #a : (n > 2)</c>. A second name is in the body of the first.</summary>
    public sealed record With(string Name, Expression Value, Expression Body) : Expression;

    /// <summary><c>for all of them : (# > 2)</c></summary>
    public sealed record ForOf(Quantifier Quantifier, ImmutableArray<int> Strings, Expression Body) : Expression;

    /// <summary><c>for any i in (1..#a) : (@a[i] > 4)</c></summary>
    public sealed record ForIn(Quantifier Quantifier, ImmutableArray<string> Variables, Iterable Items, Expression Body)
        : Expression;
}

/// <summary>A range that includes both its ends. <c>at n</c> is the range from n to n.</summary>
internal sealed record Bounds(Expression Min, Expression Max)
{
    /// <summary>It was written with <c>at</c>.</summary>
    public bool IsPlace => ReferenceEquals(Min, Max);
}

internal abstract record Quantifier
{
    /// <summary>Its number or its percentage, if it has one.</summary>
    public Expression? Amount => (this as Number)?.Value ?? (this as Percent)?.Value;

    public sealed record All : Quantifier;

    public sealed record Any : Quantifier;

    public sealed record None : Quantifier;

    /// <summary>At least so many. Zero means none.</summary>
    public sealed record Number(Expression Value) : Quantifier;

    public sealed record Percent(Expression Value) : Quantifier;
}

internal abstract record Iterable
{
    public sealed record Range(Bounds Bounds) : Iterable;

    public sealed record List(ImmutableArray<Expression> Items) : Iterable;

    /// <summary>An array or a dictionary of a module.</summary>
    public sealed record Collection(Expression.Variable Variable) : Iterable;
}

internal abstract record Accessor
{
    /// <summary>It is YARA-X's <c>.len()</c>, of a text, an array or a dictionary.</summary>
    public static bool IsLength(ImmutableArray<Accessor> path) => path is [Field("len"), Call([])];

    public sealed record Field(string Name) : Accessor;

    public sealed record Index(Expression Key) : Accessor;

    public sealed record Call(ImmutableArray<Expression> Arguments) : Accessor;
}

internal enum VariableKind
{
    Module,

    /// <summary>Of a loop, or of <c>with</c>.</summary>
    Local,

    /// <summary>Given to YARA when it is run, as with <c>-d name=value</c>.</summary>
    External,
}
