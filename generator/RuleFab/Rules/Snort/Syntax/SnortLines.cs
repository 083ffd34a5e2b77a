using System.Text.RegularExpressions;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>Tells what a line is from its looks, without parsing it. Atomic groups keep that linear.</summary>
internal static partial class SnortLines
{
    /// <summary>What could be an action, with the scope that Suricata allows after it.</summary>
    private const string Word = @"^[ \t]*[a-zA-Z_]+(:(packet|flow|tx|hook))?";

    /// <summary>A straight quote, or the first byte of a curly one in UTF-8 or in Windows' Latin-1.</summary>
    private const string Quote = @"[""\u00e2\u0093]";

    /// <summary>Whether a rule or a directive starts here. It is where reading goes on after an error.</summary>
    public static bool StartsStatement(ReadOnlySpan<char> line) =>
        RuleStart().IsMatch(line) || Directive().IsMatch(line);

    /// <summary>Whether a header with an arrow starts here.</summary>
    public static bool StartsRule(ReadOnlySpan<char> line) => ArrowHeader().IsMatch(line);

    /// <summary>Whether the line could only be from Snort, even if it is mistyped or commented out.</summary>
    public static bool IsTelltale(ReadOnlySpan<char> line) => line.TrimStart().StartsWith('#')
        ? IsCommentedRule(line)
        : Header().IsMatch(line) || Option().IsMatch(line) || Directive().IsMatch(line);

    /// <summary>Prose that starts with "alert" or "log" has no option list, and so is not one.</summary>
    public static bool IsCommentedRule(ReadOnlySpan<char> line) =>
        line.TrimEnd(" \t") is [.., ')' or '\\'] trimmed
        && CommentedAction().IsMatch(trimmed)
        && (trimmed.EndsWith(')') ? OptionList().IsMatch(trimmed) : Header().IsMatch(trimmed.TrimStart("# \t")));

    /// <summary>A word, and then an arrow among the next few words, or the options' bracket.</summary>
    [GeneratedRegex($@"{Word}([ \t]+[\w:<-]+)?[ \t]*\(|{Word}[ \t][^(;""]*(->|<>|=>)")]
    private static partial Regex RuleStart();

    [GeneratedRegex($@"{Word}[ \t]+[\w:<-]+[ \t](?>[^(;""]*(->|<>|=>))[^(]*\(")]
    private static partial Regex ArrowHeader();

    /// <summary>A word and a protocol before an arrow, or an action before an option list.</summary>
    [GeneratedRegex(
        $@"{Word}[ \t]+(?i:tcp|udp|icmp|ip|http|tls|dns)[ \t][^(;""]*(->|<>|<-|=>)"
        + @"|^[ \t]*(alert|drop|pass|block|reject)[ \t]+[\w-]+(?>[ \t]+)"
        + @"(any\b|\$|[^(;""]*(->|<>)|\([ \t]*(\\|\w+:))")]
    private static partial Regex Header();

    [GeneratedRegex(
        @"^[ \t]*((ipvar|portvar)[ \t]+\w+[ \t]|var[ \t]+[A-Z][A-Z0-9_]*[ \t]+[^= \t]|preprocessor[ \t]+\w+:"
        + @"|config[ \t]+\w+:|include[ \t]+""?[^ \t]+\.(rules|conf|config)\b)")]
    private static partial Regex Directive();

    [GeneratedRegex(
        $@"(^|[(;])[ \t]*((uri)?content|msg|pcre)[ \t]*:[! \t]*{Quote}[^;]{{0,999}};|;[ \t]*sid[ \t]*:[ \t]*[0-9]+;")]
    private static partial Regex Option();

    [GeneratedRegex(@"^[ \t]*#[# \t]*(alert|log|pass|s?drop|block|reject\w*|react|rewrite|activate|dynamic)[ \t]")]
    private static partial Regex CommentedAction();

    [GeneratedRegex(@"^[^(]*\([ \t]*[\w.-]+[ \t]*[:;].*;")]
    private static partial Regex OptionList();
}
