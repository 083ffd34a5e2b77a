using System.Text.RegularExpressions;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>The argument of a <c>pcre</c> option.</summary>
/// <param name="Regex">With the flags that are PCRE's.</param>
/// <param name="Negated">The option passes if there is no match.</param>
/// <param name="Relative">The flag <c>R</c>: the subject starts at the cursor.</param>
/// <param name="OtherFlags">The letters that are left, which mostly choose a buffer.</param>
internal sealed partial record SnortRegex(RegexPattern Regex, bool Negated, bool Relative, string OtherFlags)
{
    /// <summary>
    /// Adds the quotes that Suricata does without, and drops the variables in which it stores the groups, as in
    /// <c>"/(.+)/i, flow:a/b"</c>. They change no match.
    /// </summary>
    public static string Bare(string argument)
    {
        var quoted = argument.AsSpan().TrimStart("! ") is ['/', ..] regex
            ? $"{argument[..^regex.Length]}\"{regex}\""
            : argument;
        return FlagsBeforeCaptures().Match(quoted) is { Success: true } flags && quoted[^1] == '"'
            ? $"{quoted[..(flags.Index + flags.Length)]}\""
            : quoted;
    }

    /// <summary>The rule's reader has checked the form: <c>!"/regex/flags"</c> or <c>"m!regex!flags"</c>.</summary>
    public static SnortRegex Parse(SnortOption option)
    {
        var text = option.Argument;
        var opener = text.AsSpan().IndexOfAny('/', 'm');
        var negated = text.AsSpan(0, opener).Contains('!');
        opener += text[opener] == 'm' ? 1 : 0;
        var closer = text.LastIndexOf(text[opener], text.Length - 2);
        var letters = text[(closer + 1)..^1].TrimEnd();

        // The place is right where the option is written with no space or line break before its regex.
        var column = option.Location.Column + option.Keyword.Length + 1 + opener + 1;
        return new SnortRegex(
            RegexPattern.Parse(
                text[(opener + 1)..closer], RegexFlagLetters.Snort(letters), option.Location with { Column = column }),
            negated,
            letters.Contains('R', StringComparison.Ordinal),
            string.Concat(letters.Except(RegexFlagLetters.All + 'R')));
    }

    /// <summary>The slash is not the first, and an odd run of backslashes would escape it.</summary>
    [GeneratedRegex(@"/(?<=[^\\""](?:\\\\)*/)[a-zA-Z]*(?= *, *(?:flow|pkt|alert):)")]
    private static partial Regex FlagsBeforeCaptures();
}
