using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rules.Snort.Variables;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>An option as the tokenizer gives it.</summary>
internal readonly record struct WrittenOption(SnortToken Keyword, SnortToken Argument)
{
    public KeywordRole Role { get; } = SnortKeywords.RoleOf(Keyword.Text);

    public SnortOption In(SnortBuffer buffer) => new(Keyword.Location, Keyword.Text, Argument.Text) { Buffer = buffer };
}

/// <summary>A rule whose options are not yet tied to each other.</summary>
internal sealed record WrittenRule(SourceLocation Location, SnortHeader Header, ImmutableArray<WrittenOption> Options);

/// <summary>Reads the header and options of a rule. It throws a <see cref="BadInputException"/> at an error.</summary>
internal sealed partial class SnortRuleParser
{
    private const int WordsAfterAction = 6;
    private const string HeaderForm = "write the header as in: alert tcp any any -> any 80 (";

    /// <summary>A rule set has few distinct addresses and ports, so each is parsed and stored once.</summary>
    private readonly Dictionary<(string Text, HeaderField Field), HeaderSet> sets = [];

    // One list each serves all rules.
    private readonly List<SnortToken> words = [];
    private readonly List<WrittenOption> options = [];

    public WrittenRule Parse(SnortToken action, SnortTokenizer tokens, DiagnosticBag diagnostics)
    {
        words.Clear();
        while (!tokens.At('(') && !tokens.AtNextStatement && words.Count < WordsAfterAction)
        {
            words.Add(tokens.ReadWord());
            if (words[^1].StrayCharacter() is { } stray)
            {
                throw new BadInputException(stray);
            }
        }

        if (tokens.Take('('))
        {
            return new WrittenRule(action.Location, ParseHeader(action), ParseOptions(action, tokens));
        }

        if (words.Count < WordsAfterAction || !tokens.AtNextStatement)
        {
            throw new BadInputException(
                "bad-header", action.Location, "the rule's header is not followed by '(' and options", HeaderForm);
        }

        // Snort 2 allows a header alone, but so would a rule look that was cut off.
        var header = ParseHeader(action);
        diagnostics.Warning("no-options", action.Location, "the rule has no options", "check that it is whole");
        return new WrittenRule(action.Location, header, []);
    }

    private SnortHeader ParseHeader(SnortToken action)
    {
        var name = action.Text.ToLowerInvariant();
        var protocol = words.Count > 0 ? ParseProtocol(words[0]) : null;
        if (words.Count <= 1)
        {
            return new SnortHeader(name, protocol, Endpoint.Any, Direction.Forward, Endpoint.Any);
        }

        var arrow = words.FindIndex(word => word.Text is "->" or "<>" or "=>");
        if (arrow is not (2 or 3) || words.Count - arrow is not (2 or 3))
        {
            throw new BadInputException(
                "bad-header",
                words[arrow >= 0 ? arrow : Math.Min(3, words.Count - 1)].Location,
                arrow < 0 ? "the header has no direction, -> or <>" : "each side needs an address and a port",
                HeaderForm);
        }

        var direction = words[arrow].Text switch
        {
            "->" => Direction.Forward,
            "<>" => Direction.Either,
            _ => Direction.Transaction,
        };
        return new SnortHeader(
            name, protocol, ParseEndpoint(1, arrow), direction, ParseEndpoint(arrow + 1, words.Count));
    }

    private static string ParseProtocol(SnortToken word) => Protocol().IsMatch(word.Text) && word.Text != "any"
        ? word.Text.ToLowerInvariant()
        : throw new BadInputException(
            "bad-header", word.Location, $"{SnortString.Quote(word.Text)} is not a protocol or service", HeaderForm);

    private Endpoint ParseEndpoint(int first, int end) => new(
        ParseSet(words[first], HeaderField.Address),
        end - first > 1 ? ParseSet(words[first + 1], HeaderField.Port) : HeaderSet.Any);

    private HeaderSet ParseSet(SnortToken word, HeaderField field) => sets.TryGetValue((word.Text, field), out var set)
        ? set
        : sets[(word.Text, field)] = HeaderSetParser.Parse(word.Text, field, word.Location);

    private ImmutableArray<WrittenOption> ParseOptions(SnortToken action, SnortTokenizer tokens)
    {
        options.Clear();
        while (!tokens.Take(')'))
        {
            if (tokens.AtNextStatement)
            {
                throw new BadInputException(
                    "unclosed-rule", action.Location, "the rule has no closing bracket", "end its options with ;)");
            }

            if (!tokens.Take(';'))
            {
                options.Add(ParseOption(tokens));
            }
        }

        return [.. options];
    }

    private static WrittenOption ParseOption(SnortTokenizer tokens)
    {
        var keyword = tokens.ReadKeyword();
        if (keyword.Text.Length == 0)
        {
            throw new BadInputException(tokens.Unexpected ?? Diagnostic.Error(
                "bad-option",
                keyword.Location,
                $"an option should start at {SnortString.Quote(tokens.RestOfLine)}",
                "write options as keyword:argument; and a semicolon inside an argument as \\;"));
        }

        if (tokens.Take(':'))
        {
            var argument = tokens.ReadArgument(isRegex: keyword.Text == "pcre");
            return keyword.Text == "pcre" ? new(keyword, argument with { Text = SnortRegex.Bare(argument.Text) })
                : RunsOn(argument.Text) ? throw MissingSemicolon(keyword, argument)
                : new WrittenOption(keyword, argument);
        }

        return tokens.Take(';') || tokens.At(')') || tokens.AtNextStatement
            ? new WrittenOption(keyword, keyword with { Text = "" })
            : throw new BadInputException(tokens.Unexpected ?? Diagnostic.Error(
                "bad-option",
                tokens.Location,
                $"{Wording.Quote(keyword.Text)} is followed by neither ':' nor ';'",
                "write options as keyword:argument; or as keyword;"));
    }

    /// <summary>Whether the argument holds another option, which would else be lost in silence.</summary>
    private static bool RunsOn(string argument) => argument.AsSpan().Count('"') switch
    {
        0 => argument.Contains(" sid:", StringComparison.Ordinal),
        2 when argument[0] is '"' or '!' => false,
        _ => QuotedOption().IsMatch(argument),
    };

    private static BadInputException MissingSemicolon(SnortToken keyword, SnortToken argument) => argument.Error(
        "missing-semicolon",
        $"{Wording.Quote(keyword.Text)} runs on into the next option",
        "close its quotes, and end it with a semicolon",
        keyword.Location);

    /// <summary>In Suricata 8 a hook may follow, as in <c>tls:&lt;client_hello_done</c>.</summary>
    [GeneratedRegex(@"^[a-zA-Z][\w-]*(:<?[\w:-]+)?$")]
    private static partial Regex Protocol();

    [GeneratedRegex(@"\b((uri)?content|pcre|msg)\s*:[\s!]*""[^""]*""")]
    private static partial Regex QuotedOption();
}
