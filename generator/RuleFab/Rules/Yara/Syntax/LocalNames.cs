using RuleFab.Diagnostics;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Says what each name in one rule's condition stands for, and notes which strings are used.</summary>
internal sealed class LocalNames(string rule, RuleScope scope, TokenReader tokens, DiagnosticBag diagnostics)
{
    private readonly List<(YaraString Definition, Token Name)> strings = [];
    private readonly Dictionary<string, int> stringIndexes = [];
    private readonly HashSet<int> usedStrings = [];
    private readonly HashSet<string> externals = [];
    private readonly List<string> variables = [];
    private int stringLoops;
    private bool hasAnonymous;

    public ImmutableArray<YaraString> Strings => [.. strings.Select(entry => entry.Definition)];

    public bool IsInStringLoop => stringLoops > 0;

    public void Define(Token name, YaraString definition)
    {
        if (definition.Name.Length > 0 && !stringIndexes.TryAdd(definition.Name, strings.Count))
        {
            throw tokens.Error(name, "duplicate-name", $"the rule already has a string {name.Text}", "rename one");
        }

        hasAnonymous |= definition.Name.Length == 0;
        strings.Add((definition, name));
    }

    public void CheckAllStringsAreUsed()
    {
        foreach (var (index, (definition, name)) in strings.Index())
        {
            if (!usedStrings.Contains(index) && !definition.Name.StartsWith('_'))
            {
                throw tokens.Error(name, "unused-string", $"the condition never uses {name.Text}",
                    "use it, remove it, or start its name with $_");
            }
        }
    }

    /// <summary>The index of the string, or null for the current one of a loop.</summary>
    public int? String(Token name)
    {
        if (name.Text.Length == 1)
        {
            return IsInStringLoop
                ? null
                : throw tokens.Error(name, "unknown-string", $"'{name.Text}' stands outside a loop over strings",
                    "add the string's name, or write: for any of them : ( ... )");
        }

        var index = stringIndexes.TryGetValue(name.Text[1..], out var found) ? found : throw UnknownString(name);
        usedStrings.Add(index);
        return index;
    }

    /// <summary>In a loop, a bare <c>$</c> is the loop's string, unless the rule has strings with no name.</summary>
    public bool IsStringSet(Token name) => name.Text == "$" ? hasAnonymous || !IsInStringLoop : name.Text is ['$', ..];

    /// <summary>The strings that <c>them</c>, <c>$a*</c>, <c>$a</c> or <c>$</c> stands for in a set.</summary>
    public List<int> StringSet(Token name)
    {
        if (name.Text is ['$', .., not '*'])
        {
            return [String(name)!.Value];
        }

        scope.Budget.SpendOnSet(strings.Count, tokens.Locate(name));
        var prefix = name.Text is ['$', .. var start, '*'] ? start : "";
        var members = Enumerable.Range(0, strings.Count).ToList().FindAll(index => name.Text == "$"
            ? strings[index].Definition.Name.Length == 0
            : strings[index].Definition.Name.StartsWith(prefix, StringComparison.Ordinal));
        usedStrings.UnionWith(members);
        return members.Count > 0 ? members : throw UnknownString(name);
    }

    public List<YaraRule> RuleSet(Token name, bool isPrefix)
    {
        var use = tokens.Locate(name);
        var members = isPrefix ? scope.FindAll(name.Text, rule, use)
            : name.Text != rule && scope.Find(name.Text, use) is { } only ? [only]
            : [];
        return members.Count > 0
            ? members
            : throw tokens.Error(name, "unknown-rule", $"no earlier rule is named {name.Text}{(isPrefix ? "*" : "")}",
                "define or include it before this rule");
    }

    public bool IsLocal(string name) => variables.Contains(name);

    public Expression Identifier(Token name, ImmutableArray<Accessor> path)
    {
        if (IsLocal(name.Text))
        {
            return new Expression.Variable(VariableKind.Local, name.Text, path);
        }

        if (!path.IsEmpty)
        {
            return scope.IsImported(name.Text)
                ? new Expression.Variable(VariableKind.Module, name.Text, path)
                : Accessor.IsLength(path) ? External(name) with { Path = path }
                : throw tokens.Error(name, "missing-import", $"'{name.Text}' is not an imported module",
                    $"write import \"{name.Text}\" before the rule, or check the spelling");
        }

        // A rule has not matched yet while its own condition is being evaluated.
        return name.Text == rule ? new Expression.Boolean(false)
            : scope.Find(name.Text, tokens.Locate(name)) is { } earlier ? new Expression.EarlierRule(earlier)
            : scope.IsImported(name.Text) ? new Expression.Variable(VariableKind.Module, name.Text, [])
            : External(name);
    }

    public Expression InStringLoop(Func<Expression> body)
    {
        tokens.NoteYaraX(++stringLoops > 1);
        var parsed = body();
        stringLoops--;
        return parsed;
    }

    public Expression WithVariables(ImmutableArray<string> names, Func<Expression> body)
    {
        variables.AddRange(names);
        var parsed = body();
        variables.RemoveRange(variables.Count - names.Length, names.Length);
        return parsed;
    }

    private Expression.Variable External(Token name)
    {
        if (externals.Add(name.Text))
        {
            diagnostics.Warning("external-variable", tokens.Locate(name),
                $"'{name.Text}' is no earlier rule, so it is taken for an external variable of unknown value",
                "if it is a rule, define or include it first");
        }

        return new Expression.Variable(VariableKind.External, name.Text, []);
    }

    private BadInputException UnknownString(Token name) => tokens.Error(
        name, "unknown-string", $"no string of this rule answers to '{name.Text}'", "define it under 'strings:'");
}
