using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Snort;

namespace RuleFab.Rules.Lists;

/// <summary>The lines of a list, and the two forms that say just what they mean: a quoted string and a regex.</summary>
internal static partial class ListNotation
{
    /// <summary>Those that are neither blank nor a comment, less the blanks at their ends.</summary>
    public static IEnumerable<SourceCursor> Lines(SourceText text) =>
        new SourceCursor(text).TakeFields('\n').Where(line => !line.AtEnd && line.Next != '#');

    public static bool IsBare(ReadOnlySpan<byte> line) =>
        line[0] != '"' && !(line.StartsWith("regex"u8) && RegexKeyword().IsMatch(Encoding.Latin1.GetString(line)));

    /// <summary>Reads a line that is not bare.</summary>
    /// <exception cref="BadInputException">It is malformed.</exception>
    public static Rule Parse(SourceCursor line, DiagnosticBag diagnostics)
    {
        var (text, location) = (Encoding.Latin1.GetString(line.Rest), line.Location);
        if (RegexKeyword().Match(text) is { Success: true, Groups: [_, var slashed] })
        {
            var regex = RegexPattern.ParseSlashed(slashed.Value, location.After(slashed.Index));
            return new RegexRule(location, $"{regex}", regex);
        }

        return ParseQuoted(new SnortToken(text, location), diagnostics);
    }

    private static ListRule ParseQuoted(SnortToken line, DiagnosticBag diagnostics)
    {
        var (text, location) = (line.Text[1..], line.Location);
        var end = SnortString.IndexOfUnescaped(text, '"');
        if (end < 0)
        {
            throw line.Error("unclosed-string", "the string has no closing quote", "end it with a straight quote (\")");
        }

        var flag = SnortString.ToText(text.AsSpan(end + 1)).Split('#')[0].Trim().Trim(',').Trim();
        if (flag.Length > 0 && !flag.Equals("nocase", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                "unknown-flag",
                location.After(end + 2),
                $"{Wording.Quote(flag)} follows the string",
                "only nocase may follow it; write a quote inside it as \\\", and name a table's column with --column");
        }

        var bytes = SnortString.Decode(text.AsSpan(0, end), location.After(1), diagnostics);
        return new ListRule(location, SnortString.ToText(text.AsSpan(0, end)), new Pattern(bytes, flag.Length > 0));
    }

    [GeneratedRegex(@"^regex[ \t]+(/.*)")]
    private static partial Regex RegexKeyword();
}
