namespace RuleFab.Patterns.Regexes;

/// <summary>The letters of <c>(?i-s)</c>, from after the question mark.</summary>
internal static class InlineFlags
{
    private const RegexFlags AnyExtended = RegexFlags.Extended | RegexFlags.ExtendedInClasses;

    private const RegexFlags ClearedByCaret =
        RegexFlags.NoCase | RegexFlags.Multiline | RegexFlags.DotAll | RegexFlags.NoAutoCapture | AnyExtended;

    /// <summary>The flags that hold after them.</summary>
    public static RegexFlags TakeInlineFlags(this RegexText text, RegexFlags before)
    {
        var hasCaret = !text.IsYara && text.Take("^");
        var set = TakeLetters(text);
        var cleared = !hasCaret && text.Take("-") ? TakeLetters(text) : RegexFlags.None;

        // A single x ends xx, whether it is set or cleared.
        if ((set & AnyExtended) == RegexFlags.Extended || cleared.HasFlag(RegexFlags.Extended))
        {
            cleared |= RegexFlags.ExtendedInClasses;
        }

        return ((hasCaret ? before & ~ClearedByCaret : before) | set) & ~cleared;
    }

    public static string KnownFlags(this RegexText text) =>
        text.IsYara ? "the flags are i, m, s and U" : "the flags are i, m, n, s, x, xx, J and U";

    private static RegexFlags TakeLetters(RegexText text)
    {
        var flags = RegexFlags.None;
        while (TakeLetter(text) is { } flag)
        {
            flags |= flag;
        }

        return flags;
    }

    private static RegexFlags? TakeLetter(RegexText text) =>
        text.Take("i") ? RegexFlags.NoCase
        : text.Take("m") ? RegexFlags.Multiline
        : text.Take("s") ? RegexFlags.DotAll
        : text.Take("U") ? RegexFlags.Ungreedy
        : text.IsYara ? null
        : text.Take("xx") ? AnyExtended
        : text.Take("x") ? RegexFlags.Extended
        : text.Take("n") ? RegexFlags.NoAutoCapture
        : text.Take("J") ? RegexFlags.SharedNames
        : null;
}
