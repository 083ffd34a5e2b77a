using RuleFab.Diagnostics;
using RuleFab.Rules.Yara.Semantics;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>
/// The rules and modules that a condition can name. A file with its includes is one namespace. A name that it lacks
/// is sought in the files read before it, as when YARA is given several.
/// </summary>
internal sealed class RuleScope
{
    private readonly HashSet<string> modules = [];
    private readonly OrderedDictionary<string, Declaration> inAnyFile = [];
    private readonly OrderedDictionary<string, Declaration> inThisFile = [];

    public ExpansionBudget Budget { get; } = new();

    /// <summary>That of this file.</summary>
    public YaraNamespace Namespace { get; private set; } = new();

    public void StartFile()
    {
        inThisFile.Clear();
        Namespace = new YaraNamespace();
    }

    public void Import(string module) => modules.Add(module);

    public bool IsImported(string module) => modules.Contains(module);

    /// <summary>Takes the name before the rule is read, so that it is known even if the rule is faulty.</summary>
    public void Declare(string name, SourceLocation location)
    {
        // A file that is included twice declares the same rule twice.
        if (inThisFile.TryGetValue(name, out var earlier) && earlier.Location != location)
        {
            throw new BadInputException(
                "duplicate-name", location, $"rule '{name}' is already defined at {earlier.Location}", "rename one");
        }

        inThisFile[name] = inAnyFile[name] = new Declaration(location, Rule: null);
    }

    public void Define(YaraRule rule)
    {
        inThisFile[rule.Name] = inAnyFile[rule.Name] = inThisFile[rule.Name] with { Rule = rule };
        if (rule.IsGlobal)
        {
            Namespace.Globals.Add(rule);
        }
    }

    public YaraRule? Find(string name, SourceLocation use) =>
        inAnyFile.TryGetValue(name, out var declaration) ? Usable(name, declaration, use) : null;

    /// <summary>The rules whose names start so, other than the one that asks.</summary>
    public List<YaraRule> FindAll(string prefix, string asker, SourceLocation use) =>
        Among(inThisFile, prefix, asker, use) is { Count: > 0 } rules ? rules : Among(inAnyFile, prefix, asker, use);

    private static YaraRule Usable(string name, Declaration declaration, SourceLocation use) =>
        declaration.Rule ?? throw new BadInputException(
            "faulty-reference",
            use,
            $"this needs rule '{name}', which could not be read",
            $"mend the rule at {declaration.Location}");

    private List<YaraRule> Among(
        OrderedDictionary<string, Declaration> rules, string prefix, string asker, SourceLocation use)
    {
        Budget.SpendOnSet(rules.Count, use);
        return
        [
            .. rules
                .Where(rule => rule.Key != asker && rule.Key.StartsWith(prefix, StringComparison.Ordinal))
                .Select(rule => Usable(rule.Key, rule.Value, use)),
        ];
    }

    private sealed record Declaration(SourceLocation Location, YaraRule? Rule);
}
