using System.Text;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Reads texts between quotes and regexes between slashes. Only triple quotes span lines.</summary>
internal static class QuotedText
{
    public const string Unclosed = "unclosed-string";

    private static ReadOnlySpan<byte> TripleQuote => "\"\"\""u8;

    public static Expression.Text ReadText(SourceCursor text, out bool isYaraX)
    {
        isYaraX = text.Rest.StartsWith(TripleQuote);
        var inner = isYaraX
            ? Lines(text)
            : Delimited(text, "text", @"close it with "" on the same line, and write a quote in it as \""");
        List<byte> bytes = [.. inner.TakeUntil("\\"u8)];
        while (!inner.AtEnd)
        {
            isYaraX |= inner.Rest.StartsWith(@"\0"u8);
            bytes.Add(Escape(inner));
            bytes.AddRange(inner.TakeUntil("\\"u8));
        }

        return new Expression.Text([.. bytes]);
    }

    /// <summary>The path of an include has no escapes, so a backslash in it stays.</summary>
    public static Expression.Text ReadPath(SourceCursor text) =>
        new([.. Delimited(text, "path", @"close it with "" on the same line").Rest]);

    public static Expression.Regex ReadRegex(SourceCursor text, out bool isYaraX)
    {
        var inner = Delimited(text, "regex", @"close it with / on the same line; to divide, write \");
        var regex = new YaraRegex(Encoding.Latin1.GetString(inner.Rest), text.Take('i'), DotAll: text.Take('s'));
        var hasFlagsSwapped = regex is { DotAll: true, NoCase: false } && text.Take('i');
        isYaraX = hasFlagsSwapped || regex.NeedsYaraX();
        return new Expression.Regex(regex with { Start = inner.Location, NoCase = regex.NoCase || hasFlagsSwapped });
    }

    private static SourceCursor Lines(SourceCursor text)
    {
        var start = text.Position;
        text.Take(TripleQuote);
        var length = LengthBefore(text.Rest, (byte)'"', stopsAtLineEnd: false);
        if (!text.Rest[length..].StartsWith(TripleQuote))
        {
            throw text.ErrorAt(start, Unclosed, "this text is never closed",
                "close it with \"\"\", and write a quote in it as \\\"");
        }

        var inner = text.TakePart(length);
        text.Take(TripleQuote);
        return inner;
    }

    private static SourceCursor Delimited(SourceCursor text, string what, string remedy)
    {
        var start = text.Position;
        var delimiter = text.TakeBytes(1)[0];
        var inner = text.TakePart(LengthBefore(text.Rest, delimiter, stopsAtLineEnd: true));
        return text.Take((char)delimiter)
            ? inner
            : throw text.ErrorAt(start, Unclosed, $"this {what} is never closed", remedy);
    }

    private static int LengthBefore(ReadOnlySpan<byte> rest, byte delimiter, bool stopsAtLineEnd)
    {
        var length = 0;
        for (var escaped = false; length < rest.Length; length++)
        {
            if ((rest[length] == delimiter && !escaped) || (rest[length] == '\n' && stopsAtLineEnd))
            {
                break;
            }

            escaped = !escaped && rest[length] == '\\';
        }

        return length;
    }

    private static byte Escape(SourceCursor text)
    {
        var start = text.Position;
        var found = text.Rest[..2];
        return text.TakeBytes(2)[1] switch
        {
            (byte)'n' => (byte)'\n',
            (byte)'r' => (byte)'\r',
            (byte)'t' => (byte)'\t',
            (byte)'0' => 0,
            (byte)'"' => (byte)'"',
            (byte)'\\' => (byte)'\\',
            (byte)'x' when text.Rest.Length >= 2 && Numeral.Parse(text.TakeBytes(2), 16) is { } value => (byte)value,
            _ => throw text.ErrorAt(start, "bad-escape", $"{SourceCursor.Quote(found)} starts no escape",
                @"write \\ for a backslash; the others are \"", \n, \r, \t, and \x with two hex digits"),
        };
    }
}
