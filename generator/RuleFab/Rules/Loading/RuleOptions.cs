using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Selection;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Loading;

/// <summary>What a core reports.</summary>
internal enum MatchMode
{
    /// <summary>Every literal of every rule, negated ones too.</summary>
    Contents,

    /// <summary>For each rule, the fewest literals of which every match of the rule holds one.</summary>
    FastPatterns,

    /// <summary>Which rules fire on each packet.</summary>
    Rules,

    /// <summary>Every regex of Snort rules and of lists, negated ones too, and no literal.</summary>
    Regexes,
}

/// <summary>How to read rules, and which of them and of their literals to keep.</summary>
internal sealed record RuleOptions
{
    public MatchMode Match { get; init; }

    /// <summary>Rules that come from no rule file: the patterns of a project file.</summary>
    public ImmutableArray<Rule> InlineRules { get; init; } = [];

    /// <summary>A snort.conf, suricata.yaml or snort.lua, whose variables win over those in the rule files.</summary>
    public string? VariablesFile { get; init; }

    /// <summary>The dialect of every file, where it is not to be told from content and name.</summary>
    public string? Dialect { get; init; }

    /// <summary>The name or number of the column that holds the patterns, in lists that are tables.</summary>
    public string? Column { get; init; }

    public bool SkipInvalid { get; init; }

    public bool IncludeCommented { get; init; }

    public RuleFilter Filter { get; init; } = new();

    /// <summary>The rules are for the golden model, and not only for a core.</summary>
    public bool CanFollowFlows { get; init; }

    /// <summary>The golden model too evaluates whole rules on each packet alone, as the cores in logic do.</summary>
    public bool PerPacket { get; init; }

    /// <summary>They win over those of a suricata.yaml.</summary>
    public ImmutableArray<FlowSetting> FlowSettings { get; init; } = [];

    /// <summary>Shorter literals are left out.</summary>
    public int MinLength { get; init; } = 1;

    /// <summary>A longer fast pattern is cut to its rarest part of this length.</summary>
    public int MaxLength { get; init; } = int.MaxValue;

    /// <summary>What the path <c>-</c> reads.</summary>
    public Stream StandardInput { get; init; } = Stream.Null;

    public static MatchMode ParseMatch(string name, SourceLocation? location) => name switch
    {
        "contents" => MatchMode.Contents,
        "fast-patterns" => MatchMode.FastPatterns,
        "regexes" => MatchMode.Regexes,
        "rules" => MatchMode.Rules,
        _ => throw new BadInputException(
            "unknown-match",
            location,
            $"{Wording.Quote(name)} is not something to match",
            Misspelling.Suggest(name, ["contents", "fast-patterns", "regexes", "rules"])),
    };

    public static int ParseLength(string text, string kind, SourceLocation? location) =>
        Numeral.Whole<int>(text) is > 0 and var length
            ? length
            : throw new BadInputException(
                "bad-value", location, $"{Wording.Quote(text)} is no {kind} length", "give 1 or more bytes");

    public static string NameOf(MatchMode match) => match switch
    {
        MatchMode.Contents => "contents",
        MatchMode.FastPatterns => "fast-patterns",
        MatchMode.Regexes => "regexes",
        _ => "rules",
    };
}
