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

    private Expression Value() => Arithmetic(weakest: 0);

    private Expression Number() => Number(Value);

    private Expression Number(Func<Expression> parse)
    {
        var first = tokens.Current;
        return AsNumber(parse(), first);
    }

    private Expression AsNumber(Expression value, Token first) => TypeCheck.KindsOf(value).HasFlag(ValueKinds.Number)
        ? value
        : throw tokens.Error(first, "type-mismatch", "a number is needed here", "write one, such as 4, #a or filesize");

    /// <summary>Takes the operators that bind at least as tightly as <paramref name="weakest"/>.</summary>
    private Expression Arithmetic(int weakest)
    {
        var first = tokens.Current;
        var value = Prefixed();
        while (NextOperator is (_, var precedence) && precedence >= weakest)
        {
            AsNumber(value, first);
            List<(ArithmeticOperator, Expression)> rest = [];
            while (NextOperator is { } next && next.Precedence == precedence)
            {
                tokens.Take();
                rest.Add((next.Operator, Number(() => Arithmetic(precedence + 1))));
            }

            value = new Expression.Arithmetic(value, [.. rest]);
        }

        return value;
    }

    private Expression Prefixed() =>
        tokens.Take("-") ? new Expression.Unary(UnaryOperator.Negate, Nested(() => Number(Prefixed)))
        : tokens.Take("~") ? new Expression.Unary(UnaryOperator.Complement, Nested(() => Number(Prefixed)))
        : Operand();

    private Expression Operand() => tokens.Current switch
    {
        { Kind: TokenKind.Constant } => tokens.Take().Value!,
        { Kind: TokenKind.Identifier } => Named(tokens.Take()),
        { Text: ['#', ..] } => Nested(MatchCount),
        { Text: ['@', ..] } => new Expression.MatchOffset(names.String(tokens.Take()), MatchNumber()),
        { Kind: TokenKind.StringName, Text: ['!', ..] } =>
            new Expression.MatchLength(names.String(tokens.Take()), MatchNumber()),
        _ when tokens.Take("(") => ClosedBy(")", Parse),
        _ when tokens.Take("true") => new Expression.Boolean(true),
        _ when tokens.Take("false") => new Expression.Boolean(false),
        _ when tokens.Take("filesize") => new Expression.FileSize(),
        _ when tokens.Take("entrypoint") => new Expression.EntryPoint(),
        _ => throw tokens.Expected("a value or a test", "write one such as $a, #a > 2, any of them or filesize < 1MB"),
    };

    private Expression.MatchCount MatchCount() => new(names.String(tokens.Take()), tokens.Take("in") ? Range() : null);

    private Expression MatchNumber() => tokens.Take("[") ? ClosedBy("]", Number) : new Expression.Integer(1);

    private Expression Named(Token name)
    {
        if (name.Text is "float32" or "float64" or "float32be" or "float64be" && tokens.Take("("))
        {
            tokens.NoteYaraX();
            return new Expression.ReadReal(ClosedBy(")", Number));
        }

        if (IntegerFunction.Match(name.Text) is not { Success: true, Groups: var parts })
        {
            return names.Identifier(name, Path());
        }

        tokens.Expect("(", $"write {name.Text}(offset)");
        return new Expression.Read(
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

    private Bounds RestOfRange(Expression min)
    {
        tokens.Expect("..", RangeRemedy);
        var max = Number();
        tokens.Expect(")", RangeRemedy);
        return new Bounds(min, max);
    }

    private Expression ClosedBy(string bracket, Func<Expression> parse)
    {
        var inner = Nested(parse);
        tokens.Expect(bracket, "close the bracket, or put an operator such as 'and' here");
        return inner;
    }
}
