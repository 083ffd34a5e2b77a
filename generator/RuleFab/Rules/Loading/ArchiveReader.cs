using RuleFab.Diagnostics;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort;
using RuleFab.Rules.Snort.Variables;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Loading;

/// <summary>Reads the rules of a <see cref="RuleArchive"/> again.</summary>
internal sealed class ArchiveReader(RuleArchive archive, List<SourceText> texts) : IReadContext
{
    private readonly List<(int File, Rule Rule)> found = [];
    private readonly HashSet<int> readUnderThisRoot = [];
    private int open;

    /// <summary>The copies may hold rules that were skipped, so their errors are of no interest.</summary>
    public DiagnosticBag Diagnostics { get; } = new();

    /// <summary>The logic of the rule at each place, or null if one is not there or has an error.</summary>
    /// <param name="archive">As it was stored.</param>
    /// <param name="texts">Its copies.</param>
    /// <param name="rules">Their places, and their actions, which a file that was not copied may have declared.</param>
    public static ImmutableArray<RuleLogic>? Read(
        RuleArchive archive, List<SourceText> texts, List<(RulePlace Place, string Action)> rules)
    {
        var (interpreter, found) = Find(archive, texts, rules);
        var logic = interpreter.Interpret(found, new DiagnosticBag());
        return logic.Length == rules.Count ? logic : null;
    }

    /// <summary>The same, for rules on flows.</summary>
    public static FlowRules? ReadOnFlows(
        RuleArchive archive, List<SourceText> texts, List<(RulePlace Place, string Action)> rules)
    {
        var (interpreter, found) = Find(archive, texts, rules);
        var stated = (archive.FlowSettings ?? []).Where(one => FlowSettings.Keys.Contains(one.Key));
        var settings = new FlowSettings().With(stated.Select(one => new FlowSetting(one.Key, one.Value ?? "")));
        var onFlows = interpreter.InterpretOnFlows(found, settings, new DiagnosticBag());
        return onFlows.Rules.Length == rules.Count ? onFlows : null;
    }

    private static (RuleInterpreter, List<Rule>) Find(
        RuleArchive archive, List<SourceText> texts, List<(RulePlace Place, string Action)> rules)
    {
        var variables = new SnortVariables(archive.Variables.Select(
            variable => new VariableDefinition(variable.Key, variable.Value, new SourceLocation("<archive>"))));
        var snort = new SnortDialect(variables, archive.IncludeCommented)
        {
            SiteTool = ToolSets.Each.FirstOrDefault(tool => tool.DialectName() == archive.SiteTool, Tools.Any),
        };
        snort.Declare(rules.Select(rule => rule.Action));

        // The files share their dialects, as a YARA rule may name one of an earlier file.
        var dialects = new Dialects(snort, new StoredListDialect(), forcedName: null);
        var reader = new ArchiveReader(archive, texts);
        foreach (var (index, file) in archive.Files.Index().Where(file => !file.Item.Included))
        {
            reader.readUnderThisRoot.Clear();
            reader.Enter(index, text => dialects.Named(file.Dialect).Read(text, reader));
        }

        var byLine = reader.found.ToLookup(one => (one.File, one.Rule.Location.Line), one => one.Rule);
        var wanted = rules.Select(rule => byLine[(rule.Place.File, rule.Place.Line)]
            .MinBy(onLine => Math.Abs(onLine.Location.Column - rule.Place.Column)));
        return (new RuleInterpreter(variables), [.. wanted.OfType<Rule>()]);
    }

    public void Add(Rule rule) => found.Add((open, rule));

    public void Include(string path, SourceLocation location, Action<SourceText> read)
    {
        foreach (var followed in archive.Files[open].Includes.Where(include => include.Line == location.Line))
        {
            Enter(followed.File, read);
        }
    }

    private void Enter(int file, Action<SourceText> read)
    {
        if (readUnderThisRoot.Add(file))
        {
            (var outer, open) = (open, file);
            read(texts[file]);
            open = outer;
        }
    }
}
