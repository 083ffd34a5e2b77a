using System.Text;
using RuleFab.Diagnostics;

namespace RuleFab.Rules;

/// <summary>Web pages and word processors swap in characters that look right and are not.</summary>
internal static class PastedText
{
    /// <summary>Nobody pastes more, and a huge line with many errors would be searched again for each.</summary>
    private const int LongestLine = 8192;

    /// <summary>Names such a character where the error's line has one in its syntax; else returns the error.</summary>
    public static Diagnostic Explain(Diagnostic error, SourceText text)
    {
        if (error.Location is not { Line: > 0 } location || location.File != text.Name
            || location.Line > text.LineCount || text.Line(location.Line).Length > LongestLine)
        {
            return error;
        }

        var line = Encoding.UTF8.GetString(text.Line(location.Line));
        var opening = -1;
        var suspect = -1;
        for (var index = 0; index < line.Length; index++)
        {
            if (opening < 0 && OpensComment(line.AsSpan(index)))
            {
                break;
            }

            if (opening >= 0 && line[index] == '\\')
            {
                index++;
            }
            else if (line[index] == '"')
            {
                (opening, suspect) = (opening < 0 ? index : -1, -1);
            }
            else if (Describe(line[index]) is not null && opening < 0)
            {
                return Named(line[index], location with { Column = index + 1 });
            }
            else if (IsCurlyQuote(line[index]) && suspect < 0)
            {
                suspect = index;
            }
        }

        // A string that opens straight and never closes was closed by its curly quote.
        return suspect >= 0 ? Named(line[suspect], location with { Column = suspect + 1 }) : error;
    }

    public static bool IsCurlyQuote(char character) => character is '\u201c' or '\u201d' or '\u201e' or '\u2033';

    /// <summary>The blanks tell these marks from those of a URL, and from YARA's <c>#a</c>.</summary>
    private static bool OpensComment(ReadOnlySpan<char> rest) =>
        rest is [' ' or '\t', '/', '/' or '*', ..] or [' ' or '\t', '#', ' ', ..];

    private static Diagnostic Named(char character, SourceLocation location)
    {
        var (kind, name, plain) = Describe(character)!.Value;
        return Diagnostic.Error(
            kind,
            location,
            $"{name} (U+{(int)character:X4}) stands where {plain} belongs, as in text pasted from a web page",
            $"type {plain} in its place");
    }

    private static (string Kind, string Name, string Plain)? Describe(char character) => character switch
    {
        _ when IsCurlyQuote(character) || character is '\u2018' or '\u2019' =>
            ("curly-quote", $"the curly quote {character}", "a straight quote (\")"),
        '\u2013' or '\u2014' or '\u2212' => ("pasted-character", $"the dash {character}", "a hyphen (-)"),
        '\u2192' => ("pasted-character", $"the arrow {character}", "->"),
        '\u00a0' or '\u2009' or '\u200b' or '\u202f' => ("pasted-character", "a special space", "a plain space"),
        _ => null,
    };
}
