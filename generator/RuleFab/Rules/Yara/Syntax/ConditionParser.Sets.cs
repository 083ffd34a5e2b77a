namespace RuleFab.Rules.Yara.Syntax;

internal sealed partial class ConditionParser
{
    private const string SetRemedy = "write a set as them, ($a, $b*), (rule_a, rule_b*) or ($a at 0, #b > 1)";

    private Expression Of(Quantifier quantifier)
    {
        tokens.Expect("of", SetRemedy);
        if (tokens.Current.Text == "them")
        {
            return new Expression.Of(quantifier, StringSet(), Placement());
        }

        tokens.Expect("(", SetRemedy);
        var members = Nested(() => tokens.ListUntilBracket(Member));
        if (members.All(member => member.Strings is not null))
        {
            return new Expression.Of(quantifier, [.. members.SelectMany(member => member.Strings!)], Placement());
        }

        if (members.All(member => member.Rules is not null))
        {
            return new Expression.OfRules(quantifier, [.. members.SelectMany(member => member.Rules!)]);
        }

        tokens.NoteYaraX();
        return new Expression.OfTuple(quantifier, [.. members.Select(member => member.Test ?? throw tokens.Error(
            member.First, "syntax", "a name with * or a bare $ stands among conditions", SetRemedy))]);
    }

    /// <summary>A name that stands alone is a string or a rule. All else is a condition, as in YARA-X.</summary>
    private SetMember Member()
    {
        var first = tokens.Current;
        var isPrefix = first.Kind == TokenKind.Identifier && tokens.Following.Text == "*";
        var standsAlone = (isPrefix ? tokens.Third : tokens.Following).Text is "," or ")";
        if (first.Text is ['$', .., '*'] || (standsAlone && names.IsStringSet(first)))
        {
            var strings = names.StringSet(tokens.Take());
            var test = first.Text.EndsWith('*') || (first.Text == "$" && !names.IsInStringLoop)
                ? null
                : new Expression.Found(names.String(first), null);
            return new SetMember(first, test) { Strings = strings };
        }

        if (first.Kind == TokenKind.Identifier && standsAlone && !names.IsLocal(first.Text))
        {
            var rules = names.RuleSet(tokens.Take(), tokens.Take("*"));
            return new SetMember(first, isPrefix ? null : new Expression.EarlierRule(rules[0])) { Rules = rules };
        }

        return new SetMember(first, Parse());
    }

    private ImmutableArray<int> StringSet()
    {
        if (tokens.Current.Text == "them")
        {
            return [.. names.StringSet(tokens.Take())];
        }

        tokens.Expect("(", LoopRemedy);
        var strings = tokens.ListUntilBracket(() => tokens.Current.Text.StartsWith('$')
            ? names.StringSet(tokens.Take())
            : throw tokens.Expected("a string", "write the strings of a loop as them or ($a, $b*)"));
        return [.. strings.SelectMany(members => members)];
    }

    /// <summary>An item of a set: as a condition, if it is one, and as the strings or rules that it names.</summary>
    private sealed record SetMember(Token First, Expression? Test)
    {
        public List<int>? Strings { get; init; }

        public List<YaraRule>? Rules { get; init; }
    }
}
