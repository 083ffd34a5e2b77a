using RuleFab.Diagnostics;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Reads one rule, from its first word to its closing brace.</summary>
internal sealed class RuleParser(TokenReader tokens, RuleScope scope, DiagnosticBag diagnostics)
{
    private const string Remedy = "write: rule name : tags { meta: ... strings: ... condition: ... }, in that order";

    public YaraRule Parse()
    {
        var location = tokens.Location;
        HashSet<string> modifiers = [];
        while (tokens.Current.Text is "private" or "global")
        {
            modifiers.Add(tokens.Take().Text);
        }

        tokens.Expect("rule", "start with rule, import or include, and a comment with //");
        var name = tokens.ExpectName("the rule's name").Text;
        scope.Declare(name, location);
        var names = new LocalNames(name, scope, tokens, diagnostics);

        var tags = tokens.Take(":") ? Tags() : [];
        tokens.Expect("{", Remedy);
        var meta = TakeHeading("meta") ? Meta() : [];
        if (TakeHeading("strings"))
        {
            ReadStrings(names);
        }

        var condition = TakeHeading("condition")
            ? new ConditionParser(tokens, names).Parse()
            : throw tokens.Expected("'condition:'", Remedy);
        tokens.Expect("}", "end the rule, or put an operator such as 'and' here");
        names.CheckAllStringsAreUsed();

        return new YaraRule(location, name, names.Strings, condition)
        {
            IsPrivate = modifiers.Contains("private"),
            IsGlobal = modifiers.Contains("global"),
            Namespace = scope.Namespace,
            Tags = tags,
            Meta = meta,
        };
    }

    private bool TakeHeading(string section)
    {
        if (!tokens.Take(section))
        {
            return false;
        }

        tokens.Expect(":", Remedy);
        return true;
    }

    private ImmutableArray<string> Tags()
    {
        List<string> tags = [];
        do
        {
            tags.Add(tokens.ExpectName("a tag").Text);
        }
        while (tokens.Current.Kind == TokenKind.Identifier);

        return [.. tags];
    }

    private ImmutableArray<(string, Expression)> Meta()
    {
        List<(string, Expression)> entries = [];
        while (tokens.Current.Kind == TokenKind.Identifier)
        {
            var name = tokens.Take().Text;
            tokens.Expect("=", "write an entry as name = value, and a heading as 'strings:' or 'condition:'");
            entries.Add((name, MetaValue()));
        }

        return [.. entries];
    }

    private Expression MetaValue()
    {
        var negative = tokens.Take("-");
        var value = tokens.Current switch
        {
            { Value: Expression.Integer number } => negative ? new Expression.Integer(-number.Value) : number,
            { Value: Expression.Real number } => negative ? new Expression.Real(-number.Value) : number,
            { Value: Expression.Text text } when !negative => text,
            { Text: "true" or "false" } word when !negative => new Expression.Boolean(word.Text == "true"),
            _ => (Expression?)null,
        } ?? throw tokens.Expected("a text, a number, true or false", "put any other value between double quotes");
        tokens.NoteYaraX(value is Expression.Real);
        tokens.Take();
        return value;
    }

    private void ReadStrings(LocalNames names)
    {
        var parser = new StringParser(tokens, scope.Budget);
        do
        {
            names.Define(tokens.Current, parser.Parse());
        }
        while (tokens.Current.Kind == TokenKind.StringName);
    }
}
