namespace RuleFab.Patterns.Regexes;

/// <summary>Reads a class in square brackets, from after the first one.</summary>
internal sealed class ClassParser(RegexText text, RegexFlags flags)
{
    private static readonly Dictionary<string, ByteSet> Posix = new()
    {
        ["alnum"] = ByteSet.Letters | ByteSet.Digits,
        ["alpha"] = ByteSet.Letters,
        ["ascii"] = ByteSet.Range(0, 0x7f),
        ["blank"] = ByteSet.Of(' ') | ByteSet.Of('\t'),
        ["cntrl"] = ByteSet.Range(0, 0x1f) | ByteSet.Of(0x7f),
        ["digit"] = ByteSet.Digits,
        ["graph"] = ByteSet.Range('!', '~'),
        ["lower"] = ByteSet.Range('a', 'z'),
        ["print"] = ByteSet.Range(' ', '~'),
        ["punct"] = ByteSet.Range('!', '~') & ~(ByteSet.Letters | ByteSet.Digits),
        ["space"] = ByteSet.Space,
        ["upper"] = ByteSet.Range('A', 'Z'),
        ["word"] = ByteSet.Word,
        ["xdigit"] = ByteSet.Digits | ByteSet.Range('a', 'f').WithBothCases(),
    };

    private bool AtCloser => !text.Quoting && text.Rest is [']', ..];

    public ByteSet Parse()
    {
        var start = text.Index - 1;
        if (!text.IsYara && TakePosixName(start) is not null)
        {
            throw text.Bad(start, $"{text.Since(start)} stands outside a class", "put it in a second pair of [ ]");
        }

        SkipIgnored();
        var negated = !text.Quoting && text.Take("^");
        var set = ByteSet.None;
        for (var first = true; ; first = false)
        {
            SkipIgnored();
            if (text.AtEnd)
            {
                throw text.Bad(start, "a '[' is never closed", @"close it with ']', or write \[ for the character");
            }

            if (!first && AtCloser)
            {
                text.Take();
                return negated ? ~set : set;
            }

            set |= Item();
        }
    }

    private void SkipIgnored()
    {
        text.SkipQuoteMarks();
        while (flags.HasFlag(RegexFlags.ExtendedInClasses) && !text.Quoting && (text.Take(" ") || text.Take("\t")))
        {
            text.Respell(text.Index - 1, " ");
            text.SkipQuoteMarks();
        }
    }

    private ByteSet Cased(ByteSet set) => flags.HasFlag(RegexFlags.NoCase) ? set.WithBothCases() : set;

    private ByteSet Item()
    {
        var start = text.Index;
        if (NamedSet() is { } named)
        {
            return named;
        }

        var first = Byte();
        SkipIgnored();
        RefuseSetOperation();
        if (text.Quoting || !text.Take("-"))
        {
            return Cased(ByteSet.Of(first));
        }

        SkipIgnored();

        // The hyphen of [a-\d] is a character to the PCRE that older rules were written for.
        if ((text.AtEnd || AtCloser ? ByteSet.None : text.IsYara ? null : NamedSet()) is { } after)
        {
            return Cased(ByteSet.Of(first)) | ByteSet.Of('-') | after;
        }

        return Byte() is var last && last >= first
            ? Cased(ByteSet.Range(first, last))
            : throw text.Bad(start, $"the range {text.Since(start)} runs backwards", @"write \- for a hyphen");
    }

    private int Byte()
    {
        RefuseSetOperation();
        return text.IsYaraX && text.Take("[") ? throw text.Unsupported(text.Index - 1, "a class inside a class")
            : text.Quoting || !text.Take(@"\") ? text.Take()
            : !text.IsYara && text.Take("b") ? '\b'
            : text.Take("g") ? 'g'
            : text.TakeByteEscape();
    }

    private void RefuseSetOperation()
    {
        if (text.IsYaraX && (text.Take("&&") || text.Take("--") || text.Take("~~")))
        {
            throw text.Unsupported(text.Index - 2, "an operation on classes");
        }
    }

    private ByteSet? NamedSet()
    {
        var start = text.Index;

        // To YARA, the escape of [\w-z] is the letter that starts a range.
        if (text.Quoting || (text.IsYara && !text.IsYaraX && text.Rest is ['\\', _, '-', not ']', ..]))
        {
            return null;
        }

        var set = text.Take(@"\") ? text.TakeClassEscape()
            : (!text.IsYara || text.IsYaraX) && text.Take("[") ? PosixSet(start)
            : null;
        text.Index = set is null ? start : text.Index;
        return set;
    }

    private ByteSet? PosixSet(int start)
    {
        if (TakePosixName(start) is not { } name)
        {
            return null;
        }

        var negated = name.StartsWith('^');
        return Posix.TryGetValue(negated ? name[1..] : name, out var set) ? negated ? ~Cased(set) : Cased(set)
            : throw text.Bad(start, $"{text.Since(start)} is no class", $"use one of {string.Join(", ", Posix.Keys)}");
    }

    /// <summary>Reads <c>[:name:]</c> from after its bracket. Null, and nothing is taken, for other text.</summary>
    private string? TakePosixName(int start)
    {
        if (text.Rest is not [(':' or '.' or '=') and var mark, .. var rest]
            || NameLength(rest, mark) is not { } length)
        {
            return null;
        }

        text.Index += length + "::]".Length;
        return mark == ':'
            ? rest[..length].ToString()
            : throw text.Bad(
                start,
                $"{text.Since(start)} is a collating element, which PCRE refuses",
                $@"write \{mark} for the character");
    }

    /// <summary>PCRE takes any text for a name, up to a bracket that closes or that opens another.</summary>
    private static int? NameLength(ReadOnlySpan<char> rest, char mark)
    {
        for (var index = 0; index + 1 < rest.Length; index++)
        {
            switch (rest[index], rest[index + 1])
            {
                case ('\\', ']' or '\\'):
                    index++;
                    break;
                case (var last, ']') when last == mark:
                    return index;
                case (']', _):
                case ('[', _) when rest[index + 1] == mark:
                    return null;
            }
        }

        return null;
    }
}
