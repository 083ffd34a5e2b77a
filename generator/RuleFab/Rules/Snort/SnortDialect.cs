using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Snort.Variables;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort;

/// <summary>Rule files and snort.conf of Snort 2, Snort 3 and Suricata, which one file may mix.</summary>
internal sealed class SnortDialect(SnortVariables variables, bool includeCommented) : IDialect
{
    private readonly SnortRuleParser parser = new();
    private readonly SnortRuleBinder binder = new();
    private readonly HashSet<string> actions = [.. SnortKeywords.Actions];
    private readonly Dictionary<string, int> commentedRules = [];
    private readonly Dictionary<SourceLocation, SnortVariables> variablesByPlace = [];

    public string Name => Tools.Any.DialectName();

    public ImmutableArray<string> Extensions { get; } = [".rules"];

    /// <summary>With the definitions of all files read so far.</summary>
    public SnortVariables Variables { get; private set; } = variables;

    /// <summary>The variables that includes and settings name.</summary>
    public HashSet<string> UsedInSettings { get; } = [];

    /// <summary>Whose configuration came with the rules. It decides where a rule and its file leave a choice.</summary>
    public Tools SiteTool { get; init; } = Tools.Any;

    /// <summary>How many rules were left out for being commented out.</summary>
    public int CommentedRules => includeCommented ? 0 : commentedRules.Values.Sum();

    /// <summary>Takes actions that a <c>ruletype</c> in some other file has declared.</summary>
    public void Declare(IEnumerable<string> known) => actions.UnionWith(known);

    /// <summary>Takes variables as if a rule file had defined them.</summary>
    public void Define(SiteConfiguration site)
    {
        Variables = site.Variables.Aggregate(Variables, (all, definition) => all.With(definition));
        UsedInSettings.UnionWith(site.Used);
    }

    /// <summary>With the definitions that had been read when the rule was.</summary>
    public SnortVariables VariablesAt(SnortRule rule) => variablesByPlace.GetValueOrDefault(rule.Location, Variables);

    public bool Recognises(SourceText text) => Enumerable.Range(1, text.LineCount)
        .Any(number => SnortLines.IsTelltale(Encoding.Latin1.GetString(text.Line(number))));

    public void Read(SourceText text, IReadContext context) => Read(text, context, Tools.Any);

    /// <summary>Reads rules that are for one of these tools.</summary>
    public void Read(SourceText text, IReadContext context, Tools stated)
    {
        (var characters, commentedRules[text.Name]) =
            CommentedOutRules.Find(Encoding.Latin1.GetString(text.Bytes), includeCommented);
        var tokens = new SnortTokenizer(text, characters, context.Diagnostics);
        var (rules, heading) = (new List<WrittenRule>(), ToolDetection.OfHeading(characters));
        while (tokens.FindStatement())
        {
            var start = tokens.Location;
            SnortToken? include = null;
            try
            {
                include = ReadStatement(tokens, rules, context.Diagnostics);
            }
            catch (BadInputException exception)
            {
                tokens.Recover(start);
                context.Diagnostics.Add(exception.Errors[0]);
            }

            if (include is var (path, location))
            {
                Flush();
                context.Include(path, location, included => Read(included, context, stated));
            }
        }

        Flush();

        // Rules wait to be bound until their neighbours have shown which tool they are for.
        void Flush()
        {
            foreach (var (written, shown) in rules.Zip(ToolDetection.Of(rules, stated, heading)))
            {
                var tools = shown.Narrowed(SiteTool);
                if (context.Diagnostics.Try(() => binder.Bind(written, tools, context.Diagnostics)) is { } rule)
                {
                    context.Add(rule with { Tools = stated.Narrowed(tools) });
                }
            }

            rules.Clear();
        }
    }

    /// <summary>Snort 2's <c>ruletype NAME { ... }</c> declares an action.</summary>
    private static string ReadRuleType(SnortTokenizer tokens)
    {
        var line = tokens.ReadLine().Text;
        var name = line.Split([' ', '\t', '{'])[0];
        while (!line.Contains('}') && !tokens.AtNextStatement)
        {
            line = tokens.ReadLine().Text;
        }

        return name.ToLowerInvariant();
    }

    /// <summary>Adds a rule to the list, or takes in a directive. Returns the path, where that is an include.</summary>
    private SnortToken? ReadStatement(SnortTokenizer tokens, List<WrittenRule> rules, DiagnosticBag diagnostics)
    {
        var line = tokens.RestOfLine;
        var first = tokens.ReadWord();
        switch (first.Text.ToLowerInvariant())
        {
            case "include":
                var path = tokens.ReadLine();
                UsedInSettings.UnionWith(SnortVariables.NamesIn(path.Text));
                return path with { Text = Variables.PathOf(path.Text) };
            case var word when SnortKeywords.Definitions.Contains(word):
                Variables = Variables.With(VariableDefinition.Parse(tokens.ReadLine()));
                break;
            case "ruletype":
                actions.Add(ReadRuleType(tokens));
                break;

            // "config" is a setting in Snort 2 and an action in Suricata, whose actions may add a scope after a colon.
            case "config" when SnortLines.StartsRule(line):
            case var word when word != "config" && actions.Contains(word.Split(':')[0]):
                rules.Add(parser.Parse(first, tokens, diagnostics));
                if (Variables.HasRead)
                {
                    variablesByPlace.TryAdd(first.Location, Variables);
                }

                break;
            case var word when SnortKeywords.Settings.Contains(word):
                UsedInSettings.UnionWith(SnortVariables.NamesIn(tokens.ReadLine().Text));
                break;
            case var word:
                throw first.Error(
                    "unknown-action",
                    $"{SnortString.Quote(word.Length > 0 ? first.Text : line)} starts neither a rule nor a directive",
                    Misspelling.Nearest(word, [.. actions, .. SnortKeywords.Definitions, "include"]) is { } nearest
                        ? $"did you mean '{nearest}'?"
                        : "start a rule with an action such as alert, and a comment with #; or add --dialect list");
        }

        return null;
    }
}
