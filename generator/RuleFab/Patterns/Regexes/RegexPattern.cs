using System.Buffers;
using RuleFab.Diagnostics;

namespace RuleFab.Patterns.Regexes;

/// <summary>A regex as it was written, and its tree. Two are equal if they were written alike.</summary>
internal sealed record RegexPattern
{
    private static readonly SearchValues<char> FlagLetters = SearchValues.Create(RegexFlagLetters.All);

    private RegexPattern(string source, RegexFlags flags, RegexFlavour flavour, RegexNode root) =>
        (Source, Flags, Flavour, Root) = (source, flags, flavour, root);

    public static IComparer<RegexPattern> Order { get; } = Comparer<RegexPattern>.Create((a, b) =>
        string.CompareOrdinal(a.Source, b.Source) is var order and not 0
            ? order
            : (a.Flags, a.Flavour).CompareTo((b.Flags, b.Flavour)));

    /// <summary>What stands between the slashes, on one line, with an unprintable byte as <c>\xHH</c>.</summary>
    public string Source { get; }

    public RegexFlags Flags { get; }

    public RegexFlavour Flavour { get; }

    public RegexNode Root { get; }

    /// <summary>The very nodes that YARA's syntax gives for <c>.{n,m}</c> outside all brackets.</summary>
    public IReadOnlySet<RegexNode> CountedDots { get; private init; } = ImmutableHashSet<RegexNode>.Empty;

    /// <summary>Reads a regex, or throws a <see cref="BadInputException"/> with the place of its first fault.</summary>
    /// <param name="source">One character for each byte.</param>
    /// <param name="flags">Those that were written outside it.</param>
    /// <param name="location">Where its first character stands.</param>
    /// <param name="flavour">Whose syntax it has.</param>
    public static RegexPattern Parse(
        string source,
        RegexFlags flags = RegexFlags.None,
        SourceLocation? location = null,
        RegexFlavour flavour = RegexFlavour.Pcre)
    {
        var text = new RegexText(source, flavour, location);
        var parser = new RegexParser(text, flags);
        var root = parser.Parse();
        return new(text.Printable(), flags, flavour, root) { CountedDots = parser.CountedDots };
    }

    public static RegexPattern Of(Pattern literal) => Parse(
        string.Concat(literal.Bytes.Select(value => ByteSet.Of(value))),
        literal.NoCase ? RegexFlags.NoCase : RegexFlags.None);

    /// <summary>Reads what <see cref="ToString"/> writes. Only the last slash ends the regex.</summary>
    public static RegexPattern ParseSlashed(string text, SourceLocation? location = null, RegexFlags more = default)
    {
        var closer = text.LastIndexOf('/');
        var unknown = text.AsSpan(closer + 1).IndexOfAnyExcept(FlagLetters);
        if (!text.StartsWith('/') || closer == 0 || unknown >= 0)
        {
            throw new BadInputException(
                "bad-regex",
                location?.After(text.StartsWith('/') && closer > 0 ? closer + 1 + unknown : 0),
                $"{Wording.Quote(text)} is not a regex between slashes, followed only by its flags",
                $"write it as in /^GET\\s/im, with flags from {string.Join(' ', RegexFlagLetters.All.ToArray())}");
        }

        return Parse(text[1..closer], RegexFlagLetters.Snort(text[(closer + 1)..]) | more, location?.After(1));
    }

    public bool Equals(RegexPattern? other) => other is not null && Order.Compare(this, other) == 0;

    public override int GetHashCode() => HashCode.Combine(Source, Flags, Flavour);

    /// <summary>As a Snort rule would write it: <c>/^GET\s/im</c>.</summary>
    public override string ToString() => $"/{Source}/{Flags.Letters()}";
}
