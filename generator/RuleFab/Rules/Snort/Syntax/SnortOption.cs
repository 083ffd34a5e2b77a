using RuleFab.Diagnostics;
using RuleFab.Patterns;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>One <c>keyword:argument;</c> of a rule.</summary>
/// <param name="Location">Where its keyword starts.</param>
/// <param name="Keyword">In lower case.</param>
/// <param name="Argument">
/// As written, with its quotes and escapes, less comments and line breaks; empty where there is none. Each character
/// is one byte of the file.
/// </param>
internal record SnortOption(SourceLocation Location, string Keyword, string Argument)
{
    /// <summary>What the option reads, if it reads bytes at all.</summary>
    public SnortBuffer Buffer { get; init; } = SnortBuffer.Payload;

    /// <summary>The error for a fault in its argument.</summary>
    public BadInputException Error(string kind, string cause, string remedy) =>
        new SnortToken(Argument, Location.After(Keyword.Length + 1)).Error(kind, cause, remedy, Location);
}

/// <summary>A <c>content</c> or <c>uricontent</c>.</summary>
internal sealed record SnortContent(SourceLocation Location, string Keyword, string Argument)
    : SnortOption(Location, Keyword, Argument)
{
    public required Pattern Pattern { get; init; }

    public required bool Negated { get; init; }

    /// <summary>The part of the pattern that the author chose as the rule's fast pattern, if any.</summary>
    public required Pattern? FastPattern { get; init; }

    /// <summary>Such as <c>nocase</c> and <c>depth</c>, whether they were written inside it or after it.</summary>
    public required ImmutableArray<SnortOption> Modifiers { get; init; }

    public bool Has(string modifier) => Modifiers.Any(option => option.Keyword == modifier);
}

/// <summary>The bytes that an option reads.</summary>
/// <param name="Name">Its keyword, with underscores for Suricata's dots.</param>
/// <param name="Argument">What narrows it in Snort 3, such as <c>field user-agent</c>.</param>
/// <param name="Transforms">The keywords of those that rewrite it first, in order, parted by blanks.</param>
internal sealed record SnortBuffer(string Name, string Argument = "", string Transforms = "")
{
    public static SnortBuffer Payload { get; } = new("pkt_data");

    public bool Transformed => Transforms.Length > 0;

    public bool IsPayload => this is { Name: "pkt_data" or "raw_data", Transformed: false };

    /// <summary>Whether its bytes can differ from those on the wire.</summary>
    public bool IsDecoded => Transformed || !SnortKeywords.IsVerbatimBuffer(Name);
}
