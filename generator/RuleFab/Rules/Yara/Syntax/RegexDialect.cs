using System.Text.RegularExpressions;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>What the text of a regex shows of its tool. Only whole rules parse it, and they must know first.</summary>
internal static partial class RegexDialect
{
    /// <summary>Whole escapes, whole classes as YARA reads them, and other characters.</summary>
    private const string Items = @"^ ( \\. | \[ \^? (\\.|[^\\^]) (\\.|[^\\\]])* \] | [^\\\[] )*";

    private const RegexOptions Options =
        RegexOptions.IgnorePatternWhitespace | RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture;

    [GeneratedRegex(Items + @"( \(\? | (\[ (\\.|[^\\\]])*)? \\x\{ )", Options)]
    private static partial Regex RefusedByYara { get; }

    [GeneratedRegex(@"^\\A |" + Items + @"( \\z$ | \[ (\\.|[^\\\]])* \[:\^?[a-z]+:\] )", Options)]
    private static partial Regex ReadDifferently { get; }

    /// <summary>It has a <c>(?</c> or a <c>\x{</c>.</summary>
    public static bool NeedsYaraX(this YaraRegex regex) =>
        (regex.Source.Contains("(?", StringComparison.Ordinal) || regex.Source.Contains("x{", StringComparison.Ordinal))
        && RefusedByYara.IsMatch(regex.Source);

    /// <summary>It has what is an anchor or a named class to YARA-X, and letters to YARA.</summary>
    public static bool SuggestsYaraX(this YaraRegex regex) =>
        (regex.Source is ['\\', 'A', ..] or [.., '\\', 'z'] || regex.Source.Contains(":]", StringComparison.Ordinal))
        && ReadDifferently.IsMatch(regex.Source);
}
