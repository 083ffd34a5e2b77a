using RuleFab.Rules.Yara.Syntax;

namespace RuleFab.Rules.Yara;

/// <summary>
/// A node of a rule's condition. Chains of one precedence are flat, so only brackets and prefixes make the tree deep.
/// A string is named by its index in the rule; null is the bare <c>$</c> of the <see cref="ForOf"/> around it.
/// </summary>
internal abstract record Condition
{
    public sealed record Boolean(bool Value) : Condition;

    public sealed record Integer(long Value) : Condition;

    public sealed record Real(double Value) : Condition;

    public sealed record Text(ImmutableArray<byte> Value) : Condition;

    public sealed record Regex(YaraRegex Value) : Condition;

    public sealed record FileSize : Condition;

    public sealed record EntryPoint : Condition;

    /// <summary><c>$a</c>, <c>$a at 4</c>, <c>$a in (0..9)</c></summary>
    public sealed record Found(int? String, Bounds? Start) : Condition;

    /// <summary><c>#a</c>, <c>#a in (0..9)</c></summary>
    public sealed record MatchCount(int? String, Bounds? Start) : Condition;

    /// <summary><c>@a[i]</c>, where the first match is 1. It is undefined if there is no such match.</summary>
    public sealed record MatchOffset(int? String, Condition Number) : Condition;

    /// <summary><c>!a[i]</c>, in the same way.</summary>
    public sealed record MatchLength(int? String, Condition Number) : Condition;

    /// <summary><c>uint16be(offset)</c> and its kin.</summary>
    public sealed record Read(int Bits, bool Signed, bool BigEndian, Condition Offset) : Condition;

    /// <summary>YARA-X's <c>float32(offset)</c> and its kin.</summary>
    public sealed record ReadReal(Condition Offset) : Condition;

    /// <summary>The verdict of an earlier rule.</summary>
    public sealed record Verdict(YaraRule Rule) : Condition;

    /// <summary>A name and what follows it, such as <c>pe.sections[0].name</c>.</summary>
    public sealed record Variable(VariableKind Kind, string Name, ImmutableArray<Accessor> Path) : Condition;

    public sealed record Unary(UnaryOperator Operator, Condition Operand) : Condition;

    /// <summary>Operators of one precedence, applied from the left.</summary>
    public sealed record Arithmetic(
        Condition First,
        ImmutableArray<(ArithmeticOperator Operator, Condition Operand)> Rest) : Condition;

    public sealed record Comparison(Condition Left, ComparisonOperator Operator, Condition Right) : Condition;

    public sealed record And(ImmutableArray<Condition> Parts) : Condition;

    public sealed record Or(ImmutableArray<Condition> Parts) : Condition;

    /// <summary><c>2 of ($a*)</c>, <c>any of them in (0..9)</c></summary>
    public sealed record Of(Quantifier Quantifier, ImmutableArray<int> Strings, Bounds? Start) : Condition;

    /// <summary><c>any of (rule_a, rule_b*)</c></summary>
    public sealed record OfRules(Quantifier Quantifier, ImmutableArray<YaraRule> Rules) : Condition;

    /// <summary>YARA-X's <c>2 of ($a at 0, #b > 1, rule_a)</c></summary>
    public sealed record OfTuple(Quantifier Quantifier, ImmutableArray<Condition> Items) : Condition;

    /// <summary>YARA-X's <c>with n = #a : (n > 2)</c>. A second name is in the body of the first.</summary>
    public sealed record With(string Name, Condition Value, Condition Body) : Condition;

    /// <summary><c>for all of them : (# > 2)</c></summary>
    public sealed record ForOf(Quantifier Quantifier, ImmutableArray<int> Strings, Condition Body) : Condition;

    /// <summary><c>for any i in (1..#a) : (@a[i] > 4)</c></summary>
    public sealed record ForIn(Quantifier Quantifier, ImmutableArray<string> Variables, Iterable Items, Condition Body)
        : Condition;
}

/// <summary>A range that includes both its ends. <c>at n</c> is the range from n to n.</summary>
internal sealed record Bounds(Condition Min, Condition Max)
{
    /// <summary>It was written with <c>at</c>.</summary>
    public bool IsPlace => ReferenceEquals(Min, Max);
}

internal abstract record Quantifier
{
    /// <summary>Its number or its percentage, if it has one.</summary>
    public Condition? Amount => (this as Number)?.Value ?? (this as Percent)?.Value;

    public sealed record All : Quantifier;

    public sealed record Any : Quantifier;

    public sealed record None : Quantifier;

    /// <summary>At least so many. Zero means none.</summary>
    public sealed record Number(Condition Value) : Quantifier;

    public sealed record Percent(Condition Value) : Quantifier;
}

internal abstract record Iterable
{
    public sealed record Range(Bounds Bounds) : Iterable;

    public sealed record List(ImmutableArray<Condition> Items) : Iterable;

    /// <summary>An array or a dictionary of a module.</summary>
    public sealed record Collection(Condition.Variable Variable) : Iterable;
}

internal abstract record Accessor
{
    /// <summary>It is YARA-X's <c>.len()</c>, of a text, an array or a dictionary.</summary>
    public static bool IsLength(ImmutableArray<Accessor> path) => path is [Field("len"), Call([])];

    public sealed record Field(string Name) : Accessor;

    public sealed record Index(Condition Key) : Accessor;

    public sealed record Call(ImmutableArray<Condition> Arguments) : Accessor;
}

internal enum VariableKind
{
    Module,

    /// <summary>Of a loop, or of <c>with</c>.</summary>
    Local,

    /// <summary>Given to YARA when it is run, as with <c>-d name=value</c>.</summary>
    External,
}
