using RuleFab.Rules.Text;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Reads a condition. This part has the logic and the loops; the others have sets and values.</summary>
internal sealed partial class ConditionParser(TokenReader tokens, LocalNames names)
{
    private const string WithRemedy = "write: with a = #x, b = @x[1] : ( ... )";
    private const string LoopRemedy = "write: for any of them : ( ... ), or: for all i in (1..3) : ( ... )";

    private int depth;

    public Expression Parse() => Chain("or", Conjunction, parts => new Expression.Or(parts));

    private Expression Conjunction() => Chain("and", Negation, parts => new Expression.And(parts));

    private Expression Chain(string word, Func<Expression> part, Func<ImmutableArray<Expression>, Expression> join)
    {
        List<Expression> parts = [part()];
        while (tokens.Take(word))
        {
            parts.Add(part());
        }

        return parts is [var only] ? only : join([.. parts]);
    }

    private Expression Negation() =>
        tokens.Take("not") ? new Expression.Unary(UnaryOperator.Not, Nested(Negation))
        : tokens.Take("defined") ? new Expression.Unary(UnaryOperator.Defined, Nested(Negation))
        : Test();

    private Expression Test()
    {
        var first = tokens.Current;
        if (first.Text == "for")
        {
            return Nested(Loop);
        }

        // It is no keyword to YARA, in which no name can follow another.
        if (tokens.Following.Kind == TokenKind.Identifier && tokens.Take("with"))
        {
            tokens.NoteYaraX();
            return Nested(With);
        }

        if (first.Text is ['$', ..])
        {
            return new Expression.Found(names.String(tokens.Take()), Placement());
        }

        if (WordQuantifier() is { } quantifier)
        {
            return Of(quantifier);
        }

        var left = Value();
        return tokens.Current.Text is "of" or "%" ? Of(NumberQuantifier(left, first)) : Comparison(left);
    }

    private Expression Comparison(Expression left)
    {
        if (Operators.Comparison(tokens.Current.Text) is not { } comparison)
        {
            return left;
        }

        var symbol = tokens.Take();
        var right = Value();
        return TypeCheck.CanCompare(left, comparison, right)
            ? new Expression.Comparison(left, comparison, right)
            : throw tokens.Error(symbol, "type-mismatch", $"'{symbol.Text}' cannot compare these two values",
                "compare numbers with numbers and texts with texts; 'matches' takes a text and a regex");
    }

    private Bounds? Placement()
    {
        if (!tokens.Take("at"))
        {
            return tokens.Take("in") ? Range() : null;
        }

        var offset = Number();
        return new Bounds(offset, offset);
    }

    private Quantifier? WordQuantifier() =>
        tokens.Take("all") ? new Quantifier.All()
        : tokens.Take("any") ? new Quantifier.Any()
        : tokens.Take("none") ? new Quantifier.None()
        : null;

    private Quantifier NumberQuantifier(Expression value, Token first)
    {
        AsNumber(value, first);
        if (!tokens.Take("%"))
        {
            return new Quantifier.Number(value);
        }

        return value is Expression.Integer { Value: < 1 or > 100 }
            ? throw tokens.Error(first, "bad-number", "this percentage is out of range", "write 1% to 100%")
            : new Quantifier.Percent(value);
    }

    /// <summary>From the first name of a <c>with</c>. Each name is in sight of those after it.</summary>
    private Expression With()
    {
        var name = tokens.ExpectName("a variable").Text;
        tokens.Expect("=", WithRemedy);
        return new Expression.With(name, Value(), names.WithVariables([name], () =>
            tokens.Take(",") ? Nested(With) : Body(WithRemedy)));
    }

    private Expression Loop()
    {
        tokens.Take();
        var first = tokens.Current;
        var quantifier = WordQuantifier() ?? NumberQuantifier(Value(), first);
        if (tokens.Take("of"))
        {
            return new Expression.ForOf(quantifier, StringSet(), names.InStringLoop(() => Body(LoopRemedy)));
        }

        tokens.NoteYaraX(quantifier is Quantifier.Percent);
        ImmutableArray<string> variables = [tokens.ExpectName("'of' or a variable").Text];
        if (tokens.Take(","))
        {
            variables = variables.Add(tokens.ExpectName("a variable").Text);
        }

        tokens.Expect("in", LoopRemedy);
        var start = tokens.Current;
        var items = Items();
        return variables.Length > 1 && items is not Iterable.Collection
            ? throw tokens.Error(start, "bad-loop", "only a dictionary fills two variables", LoopRemedy)
            : new Expression.ForIn(
                quantifier, variables, items, names.WithVariables(variables, () => Body(LoopRemedy)));
    }

    private Iterable Items()
    {
        var start = tokens.Current;
        if (!tokens.Take("("))
        {
            return Value() is Expression.Variable variable
                ? new Iterable.Collection(variable)
                : throw tokens.Error(start, "bad-loop", "a loop cannot run over this", LoopRemedy);
        }

        start = tokens.Current;
        var first = Value();
        if (tokens.Current.Text == "..")
        {
            return new Iterable.Range(RestOfRange(AsNumber(first, start)));
        }

        if (tokens.Take(","))
        {
            return new Iterable.List([first, .. tokens.ListUntilBracket(Value)]);
        }

        tokens.Expect(")", LoopRemedy);
        return new Iterable.List([first]);
    }

    private Expression Body(string remedy)
    {
        tokens.Expect(":", remedy);
        tokens.Expect("(", remedy);
        var body = Parse();
        tokens.Expect(")", remedy);
        return body;
    }

    /// <summary>Every way in which the grammar leads back to itself passes through here.</summary>
    private T Nested<T>(Func<T> parse)
    {
        Nesting.Check(++depth, tokens.Location);
        var parsed = parse();
        depth--;
        return parsed;
    }
}
