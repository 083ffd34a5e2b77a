using System.Buffers;
using System.Globalization;
using System.Text;
using RuleFab.Diagnostics;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>Snort's notation for bytes: text, with escapes and with hex between bars.</summary>
/// <remarks>In every string here, a character is one byte of the file.</remarks>
internal static class SnortString
{
    private const string HexGaps = " \t,";

    private static readonly SearchValues<char> HexCharacters = SearchValues.Create($"0123456789abcdefABCDEF{HexGaps}");

    public static string ToText(ReadOnlySpan<char> written) =>
        Ascii.IsValid(written)
            ? written.ToString()
            : Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(written.ToArray()));

    public static string FromText(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));

    /// <summary>The same as <see cref="Wording.Quote"/>, for text as the tokenizer gives it.</summary>
    public static string Quote(ReadOnlySpan<char> written) => Wording.Quote(ToText(written));

    /// <summary>The index of the first such character that no backslash escapes, or -1.</summary>
    public static int IndexOfUnescaped(ReadOnlySpan<char> text, char wanted)
    {
        for (var start = 0; start < text.Length && text[start..].IndexOfAny(wanted, '\\') is var found and >= 0;)
        {
            if (text[start + found] == wanted)
            {
                return start + found;
            }

            start += found + 2;
        }

        return -1;
    }

    /// <summary>Decodes what stands between the quotes of a content.</summary>
    /// <param name="text">The notation.</param>
    /// <param name="location">Where it starts.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    /// <param name="syntax">Snort 3 takes a lone hex digit as a byte, and Suricata pairs it with the next.</param>
    /// <exception cref="BadInputException">A hex run is broken, or there are no bytes.</exception>
    public static byte[] Decode(
        ReadOnlySpan<char> text, SourceLocation location, DiagnosticBag diagnostics, Tools syntax = Tools.Any)
    {
        if (!text.IsEmpty && !text.ContainsAny('|', '\\'))
        {
            var plain = new byte[text.Length];
            Encoding.Latin1.GetBytes(text, plain);
            return plain;
        }

        var bytes = new List<byte>(text.Length);
        for (var index = 0; index < text.Length; index++)
        {
            if (text[index] == '|')
            {
                index += ReadHex(text[index..], location.After(index), bytes, syntax);
            }
            else if (text[index] == '\\')
            {
                index += ReadEscape(text[index..], location.After(index), bytes, diagnostics);
            }
            else
            {
                bytes.Add((byte)text[index]);
            }
        }

        return bytes.Count > 0
            ? [.. bytes]
            : throw new BadInputException("empty-pattern", location, "the pattern is empty", "give it a byte or more");
    }

    /// <summary>Returns the index of the closing bar. Suricata allows commas between the bytes.</summary>
    private static int ReadHex(ReadOnlySpan<char> text, SourceLocation location, List<byte> bytes, Tools syntax)
    {
        const string Remedy = "write pairs of hex digits between two bars, as in |0d 0a|, and a bar itself as |7c|";
        var end = text[1..].IndexOf('|') + 1;
        if (end == 0)
        {
            throw new BadInputException("broken-hex", location, "the hex run has no closing bar", Remedy);
        }

        if (text[1..end].IndexOfAnyExcept(HexCharacters) + 1 is var stray and > 0)
        {
            var character = Wording.Quote(StringInfo.GetNextTextElement(ToText(text[stray..end])));
            throw new BadInputException(
                "broken-hex", location.After(stray), $"{character} in the hex run is not a hex digit", Remedy);
        }

        for (var rest = text[1..end].TrimStart(HexGaps); !rest.IsEmpty; rest = rest.TrimStart(HexGaps))
        {
            var after = syntax.HasFlag(Tools.Snort3) ? rest[1..] : rest[1..].TrimStart(HexGaps);
            var isPair = after is [var second, ..] && char.IsAsciiHexDigit(second);
            if (!isPair && syntax != Tools.Snort3)
            {
                throw new BadInputException(
                    "broken-hex", location.After(end - rest.Length), "a digit of the hex run stands alone", Remedy);
            }

            bytes.Add(ParseHex(isPair ? [rest[0], after[0]] : rest[..1]));
            rest = isPair ? after[1..] : after;
        }

        return end;
    }

    /// <summary>Returns the index of the escape's last character.</summary>
    private static int ReadEscape(
        ReadOnlySpan<char> text, SourceLocation location, List<byte> bytes, DiagnosticBag diagnostics)
    {
        if (text is [_, 'x', var first, ..] && char.IsAsciiHexDigit(first))
        {
            var digits = text.Length > 3 && char.IsAsciiHexDigit(text[3]) ? 2 : 1;
            bytes.Add(ParseHex(text.Slice(2, digits)));
            return 1 + digits;
        }

        var escaped = text.Length > 1 ? text[1] : '\\';
        var control = "abfnrtv".IndexOf(escaped);
        if (control < 0 && !"\"\\;:|".Contains(escaped))
        {
            diagnostics.Warning(
                "unknown-escape",
                location,
                $"{Quote(text[..2])} is not an escape, so the backslash is not part of the pattern",
                "write a backslash as |5c|");
        }

        bytes.Add((byte)(control >= 0 ? "\a\b\f\n\r\t\v"[control] : escaped));
        return 1;
    }

    private static byte ParseHex(ReadOnlySpan<char> digits) =>
        byte.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
}
