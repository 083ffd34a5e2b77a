using System.Buffers;
using System.Globalization;
using System.Text;
using RuleFab.Diagnostics;

namespace RuleFab.Rules.Text;

/// <summary>
/// Names a character outside ASCII, or a colour code, where a lexer did not expect it. Web pages and word processors
/// swap in characters that look right and are not.
/// </summary>
internal static class StrayCharacter
{
    private const byte Escape = 0x1b;

    private static readonly SearchValues<byte> Usual =
        SearchValues.Create([.. Enumerable.Range(0, 0x80).Select(value => (byte)value).Except([Escape])]);

    /// <summary>The error for the character at that offset, or null if it is a usual one.</summary>
    public static Diagnostic? At(SourceText text, int offset) => Opening(text.Bytes[offset..], text.Locate(offset));

    /// <summary>The error for the first such character of a token, if it has one.</summary>
    public static Diagnostic? In(ReadOnlySpan<byte> token, SourceLocation location) =>
        token.IndexOfAnyExcept(Usual) is var index and >= 0
            ? Opening(token[index..], location.After(index))
            : null;

    /// <summary>For a string that never closes: the error for a curly quote that was meant to close it.</summary>
    public static Diagnostic? CurlyQuoteIn(SourceText text, int start, int end) =>
        CurlyQuoteIn(text.Bytes[start..end], text.Locate(start));

    /// <inheritdoc cref="CurlyQuoteIn(SourceText, int, int)"/>
    public static Diagnostic? CurlyQuoteIn(ReadOnlySpan<byte> token, SourceLocation location)
    {
        for (var index = 0; index < token.Length; index++)
        {
            Rune.DecodeFromUtf8(token[index..], out var character, out _);
            if (IsCurlyQuote(character))
            {
                return Opening(token[index..], location.After(index));
            }
        }

        return null;
    }

    private static bool IsCurlyQuote(Rune character) =>
        character.Value is '\u201c' or '\u201d' or '\u201e' or '\u2033';

    /// <summary>A blank outside ASCII, or a character with no width.</summary>
    public static bool IsSpecialSpace(Rune character) => !character.IsAscii
        && (Rune.IsWhiteSpace(character) || Rune.GetUnicodeCategory(character) == UnicodeCategory.Format);

    private static Diagnostic? Opening(ReadOnlySpan<byte> text, SourceLocation location)
    {
        if (text.IsEmpty || Usual.Contains(text[0]))
        {
            return null;
        }

        if (text[0] == Escape)
        {
            return Diagnostic.Error(
                "stray-character", location, "a terminal's colour code stands here", "save the text with no colours");
        }

        if (Rune.DecodeFromUtf8(text, out var character, out _) != OperationStatus.Done)
        {
            return Diagnostic.Error(
                "not-utf8",
                location,
                $"the byte {text[0]:x2} is not expected here, and is not UTF-8",
                "save the file as UTF-8; in Windows-1252 this may be a curly quote, a dash or a no-break space");
        }

        var code = $"(U+{character.Value:X4})";
        return LookAlike(character) is var (kind, name, plain)
            ? Diagnostic.Error(
                kind,
                location,
                $"{name} {code} stands where {plain} belongs, as in text pasted from a web page",
                $"type {plain} in its place")
            : Diagnostic.Error(
                "stray-character", location, $"'{character}' {code} is not expected here", "remove it, or quote it");
    }

    private static (string Kind, string Name, string Plain)? LookAlike(Rune character) => character.Value switch
    {
        _ when IsCurlyQuote(character) || character.Value is '\u2018' or '\u2019' =>
            ("curly-quote", $"the curly quote {character}", "a straight quote (\")"),
        '\u2013' or '\u2014' or '\u2212' => ("pasted-character", $"the dash {character}", "a hyphen (-)"),
        '\u2192' => ("pasted-character", $"the arrow {character}", "->"),
        _ when IsSpecialSpace(character) => ("pasted-character", "a special space", "a plain space"),
        _ => null,
    };
}
