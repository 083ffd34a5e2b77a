using System.Globalization;
using System.Text.RegularExpressions;

namespace RuleFab.Rules.Yara.Syntax;

internal sealed partial class ConditionParser
{
    private const string RangeRemedy = "write a range as (first..last)";

    [GeneratedRegex("^(?<unsigned>u)?int(?<bits>8|16|32)(?<big>be)?$")]
    private static partial Regex IntegerFunction { get; }

    /// <summary>A <c>%</c> before <c>of</c> or <c>i in</c> marks a percentage, and is no operator.</summary>
    private (ArithmeticOperator Operator, int Precedence)? NextOperator =>
        tokens is { Following.Text: "of" } or { Following.Kind: TokenKind.Identifier, Third.Text: "in" }
            ? null
            : Operators.Arithmetic(tokens.Current.Text);

    private Condition Value() => Arithmetic(weakest: 0);

    private Condition Number() => Number(Value);

    private Condition Number(Func<Condition> parse)
    {
        var first = tokens.Current;
        return AsNumber(parse(), first);
    }

    private Condition AsNumber(Condition value, Token first) => TypeCheck.KindsOf(value).HasFlag(ValueKinds.Number)
        ? value
        : throw tokens.Error(first, "type-mismatch", "a number is needed here", "write one, such as 4, #a or filesize");

    /// <summary>Takes the operators that bind at least as tightly as <paramref name="weakest"/>.</summary>
    private Condition Arithmetic(int weakest)
    {
        var first = tokens.Current;
        var value = Prefixed();
        while (NextOperator is (_, var precedence) && precedence >= weakest)
        {
            AsNumber(value, first);
            List<(ArithmeticOperator, Condition)> rest = [];
            while (NextOperator is { } next && next.Precedence == precedence)
            {
                tokens.Take();
                rest.Add((next.Operator, Number(() => Arithmetic(precedence + 1))));
            }

            value = new Condition.Arithmetic(value, [.. rest]);
        }

        return value;
    }

    private Condition Prefixed() =>
        tokens.Take("-") ? new Condition.Unary(UnaryOperator.Negate, Nested(() => Number(Prefixed)))
        : tokens.Take("~") ? new Condition.Unary(UnaryOperator.Complement, Nested(() => Number(Prefixed)))
        : Operand();

    private Condition Operand() => tokens.Current switch
    {
        { Kind: TokenKind.Constant } => tokens.Take().Value!,
        { Kind: TokenKind.Identifier } => Named(tokens.Take()),
        { Text: ['#', ..] } => Nested(MatchCount),
        { Text: ['@', ..] } => new Condition.MatchOffset(names.String(tokens.Take()), MatchNumber()),
        { Kind: TokenKind.StringName, Text: ['!', ..] } =>
            new Condition.MatchLength(names.String(tokens.Take()), MatchNumber()),
        _ when tokens.Take("(") => ClosedBy(")", Parse),
        _ when tokens.Take("true") => new Condition.Boolean(true),
        _ when tokens.Take("false") => new Condition.Boolean(false),
        _ when tokens.Take("filesize") => new Condition.FileSize(),
        _ when tokens.Take("entrypoint") => new Condition.EntryPoint(),
        _ => throw tokens.Expected("a value or a test", "write one such as $a, #a > 2, any of them or filesize < 1MB"),
    };

    private Condition.MatchCount MatchCount() => new(names.String(tokens.Take()), tokens.Take("in") ? Range() : null);

    private Condition MatchNumber() => tokens.Take("[") ? ClosedBy("]", Number) : new Condition.Integer(1);

    private Condition Named(Token name)
    {
        if (name.Text is "float32" or "float64" or "float32be" or "float64be" && tokens.Take("("))
        {
            tokens.NoteYaraX();
            return new Condition.ReadReal(ClosedBy(")", Number));
        }

        if (IntegerFunction.Match(name.Text) is not { Success: true, Groups: var parts })
        {
            return names.Identifier(name, Path());
        }

        tokens.Expect("(", $"write {name.Text}(offset)");
        return new Condition.Read(
            int.Parse(parts["bits"].ValueSpan, CultureInfo.InvariantCulture),
            Signed: !parts["unsigned"].Success,
            BigEndian: parts["big"].Success,
            ClosedBy(")", Number));
    }

    private ImmutableArray<Accessor> Path()
    {
        List<Accessor> path = [];
        while (TakeAccessor() is { } accessor)
        {
            path.Add(accessor);
        }

        tokens.NoteYaraX(Accessor.IsLength([.. path.TakeLast(2)]));
        return [.. path];
    }

    private Accessor? TakeAccessor() =>
        tokens.Take(".") ? new Accessor.Field(tokens.ExpectName("a field").Text)
        : tokens.Take("[") ? new Accessor.Index(ClosedBy("]", Value))
        : tokens.Take("(") ? new Accessor.Call(tokens.Take(")") ? [] : Nested(() => tokens.ListUntilBracket(Parse)))
        : null;

    private Bounds Range()
    {
        tokens.Expect("(", RangeRemedy);
        return RestOfRange(Number());
    }

    private Bounds RestOfRange(Condition min)
    {
        tokens.Expect("..", RangeRemedy);
        var max = Number();
        tokens.Expect(")", RangeRemedy);
        return new Bounds(min, max);
    }

    private Condition ClosedBy(string bracket, Func<Condition> parse)
    {
        var inner = Nested(parse);
        tokens.Expect(bracket, "close the bracket, or put an operator such as 'and' here");
        return inner;
    }
}
