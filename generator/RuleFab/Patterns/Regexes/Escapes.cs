namespace RuleFab.Patterns.Regexes;

/// <summary>The escapes that mean the same inside a class and outside. Each is read from after its backslash.</summary>
internal static class Escapes
{
    public static ByteSet VerticalSpace { get; } = ByteSet.Range('\n', '\r') | ByteSet.Of(0x85);

    private static ByteSet HorizontalSpace { get; } = ByteSet.Of('\t') | ByteSet.Of(' ') | ByteSet.Of(0xa0);

    /// <summary>Such as <c>\d</c>. Null, and nothing is taken, for any other escape.</summary>
    public static ByteSet? TakeClassEscape(this RegexText text)
    {
        ByteSet? set = text.Rest switch
        {
            ['d' or 'D', ..] => ByteSet.Digits,
            ['w' or 'W', ..] => ByteSet.Word,
            ['s' or 'S', ..] => ByteSet.Space,
            ['h' or 'H', ..] when !text.IsYara => HorizontalSpace,
            ['v' or 'V', ..] when !text.IsYara => VerticalSpace,
            _ => null,
        };
        return set is not null && char.IsAsciiLetterUpper(text.Take()) ? ~set : set;
    }

    public static int TakeByteEscape(this RegexText text)
    {
        var start = text.Index - 1;
        if (text.AtEnd)
        {
            throw text.Bad(start, "the last character is a backslash", @"write \\ for a backslash");
        }

        var value = text.Take(escaped: true) switch
        {
            'a' => '\a',
            'f' => '\f',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            var other => text.IsYara ? YaraByte(text, other, start) : PcreByte(text, other, start),
        };
        return value <= byte.MaxValue
            ? value
            : throw text.Bad(start, $"{text.Since(start)} is more than a byte", @"write each byte as \xHH");
    }

    private static int YaraByte(RegexText text, char letter, int start) => letter switch
    {
        'v' when text.IsYaraX => '\v',
        'u' or 'U' or 'p' or 'P' when text.IsYaraX => throw text.Unsupported(start, "an escape of Unicode"),
        'x' when text.IsYaraX && text.Take("{") => Braced(text, 16, start) is var code and < 0x80
            ? code
            : throw text.Unsupported(start, "a character outside ASCII"),
        'x' => text.TakeNumber(16, mostDigits: 2) is { } value && text.Index == start + 4
            ? value
            : throw text.Bad(start, @"\x lacks its two hex digits", @"write a byte as \xHH"),
        _ => letter,
    };

    private static int Braced(RegexText text, int radix, int start) =>
        text.TakeNumber(radix) is { } value && text.Take("}")
            ? value
            : throw text.Bad(start, $"{text.Since(start)} lacks its digits or its '}}'", @"write \xHH");

    private static int PcreByte(RegexText text, char letter, int start)
    {
        switch (letter)
        {
            case 'e':
                return '\e';
            case 'x' or 'o' when text.Take("{"):
                return Braced(text, letter == 'x' ? 16 : 8, start);
            case 'x':
                return text.TakeNumber(16, mostDigits: 2) ?? 0;
            case >= '0' and <= '7':
                text.Index--;
                return text.TakeNumber(8, mostDigits: 3) ?? 0;
            case 'c' when text.Rest is [>= ' ' and <= '~', ..]:
                return char.ToUpperInvariant(text.Take()) ^ 0x40;
            case 'p' or 'P' or 'X':
                throw text.Unsupported(start, "a Unicode property");
            case var _ when char.IsAsciiLetter(letter):
                throw text.Bad(start, $"{text.Since(start)} is not an escape here", @"drop the backslash, or write \\");
            default:
                return letter;
        }
    }
}
