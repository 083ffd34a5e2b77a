using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Lists;

/// <summary>Warns of a pattern that is taken as written, where its author may have meant something else.</summary>
internal static partial class Doubts
{
    private const string Quoted = "the quoted form is \"GET|20|/\" nocase, in a project file { content: 'GET|20|/' }";

    /// <summary>The first that matches is named.</summary>
    private static readonly (Regex Sign, string Looks, string Remedy)[] Signs =
    [
        (Notation(), "the notation of a quoted string", Quoted),
        (Escape(), "a byte in hex", $"write it as |90|: {Quoted}"),
        (LikeRegex(), "a regex", "write regex /ab+c/i in a list, or { regex: '/ab+c/i' } in a project file"),
        (FilterSyntax(), "the syntax of a filter list or a zone", "remove the line, or start it with #"),
        (Comment(), "a comment", "put the string in double quotes, with the comment or without"),
        (SpecialSpace(), "a space, but is another character", "type a plain space, or quote the string"),
        (Defanged(), "a defanged name", "write the name as the traffic has it"),
        (Wildcard(), "a wildcard", @"write a regex, such as regex /evil-\w+\.com/"),
        (Block(), "a block of addresses", "a list matches text; match addresses with a Snort rule"),
        (Annotated(), "an indicator with a remark", "start the remark with #, or quote the string"),
    ];

    public static void CheckBare(string text, SourceLocation location, DiagnosticBag diagnostics)
    {
        foreach (var (sign, looks, remedy) in Signs)
        {
            if (sign.Match(text) is { Success: true, Value: var part })
            {
                var cause = $"{Wording.Quote(part.Trim(' ', '\t'))} looks like {looks}, and is taken as plain text";
                diagnostics.Warning("taken-literally", location, cause, remedy);
                return;
            }
        }
    }

    /// <summary>Only A-Z are folded, so a letter outside ASCII would match in one case alone.</summary>
    public static void CheckCase(string text, SourceLocation location, DiagnosticBag diagnostics)
    {
        var cased = text.EnumerateRunes()
            .FirstOrDefault(one => !one.IsAscii && (Rune.IsUpper(one) || Rune.IsLower(one)));
        if (!cased.IsAscii)
        {
            diagnostics.Warning(
                "nocase-outside-ascii",
                location,
                $"nocase makes only A-Z equal a-z, so '{cased}' is matched only in the case that it has here",
                "list each spelling, or write a regex with both forms of each letter");
        }
    }

    /// <summary>In YAML's double quotes <c>\x90</c> is two bytes, and <c>C:\new</c> has a line feed.</summary>
    public static void CheckEscapes(YamlValue.Text value, DiagnosticBag diagnostics)
    {
        var escapes = YamlEscape().Matches(value.Escaped ?? "").Where(escape => !escape.Groups["plain"].Success);
        if (escapes.FirstOrDefault()?.Value is { } escape)
        {
            var bytes = ByteText.Of(Encoding.UTF8.GetBytes(value.Value));
            diagnostics.Warning(
                "yaml-escape",
                value.Location,
                $"in double quotes YAML reads {escape} as a character, so this is {Wording.Quote(bytes)}",
                "use single quotes for a backslash, and { hex: 90 90 } or { content: '|90 90|' } for bytes");
        }
    }

    /// <summary>Of a line that is a quoted string or a regex.</summary>
    public static void CheckCase(Rule rule, string line, DiagnosticBag diagnostics)
    {
        var ignoresCase = rule is RegexRule { Regex.Flags: var flags }
            ? flags.HasFlag(RegexFlags.NoCase)
            : line[line.LastIndexOf('"')..].Contains("nocase", StringComparison.OrdinalIgnoreCase);
        if (ignoresCase)
        {
            CheckCase(rule is RegexRule ? line : rule.Name, rule.Location, diagnostics);
        }
    }

    /// <summary>The plain ones can only be meant as YAML reads them.</summary>
    [GeneratedRegex(@"(?<plain>\\([""\\/\n]|r\\n|x[01][0-9a-fA-F]|u[0-9a-fA-F]{4}))|\\(x..|.)")]
    private static partial Regex YamlEscape();

    [GeneratedRegex(@"\|[0-9a-fA-F]{2}( ?[0-9a-fA-F]{2})*\||[ \t]nocase$|^[\u201c\u201e]|\e\[")]
    private static partial Regex Notation();

    [GeneratedRegex(@"\\x[0-9a-fA-F]{2}|(\\r)?\\n$|\\r\\n")]
    private static partial Regex Escape();

    /// <summary>Between slashes, with a mark that a path would hardly have; a Snort option; escaped dots.</summary>
    [GeneratedRegex(
        @"^(\d+:)?/.*[\\^$*+\[(|{].*/[imsxAEG]*$|^pcre:|^regex:? "
        + @"|^\^.*[\\\[(?*+].*|^.*\\\..*\$$|^[\w-]+(\\\.[\w-]+)+$",
        RegexOptions.NonBacktracking)]
    private static partial Regex LikeRegex();

    [GeneratedRegex(
        @"^(@@|\|\||\[Adblock|\$TTL|\$ORIGIN|local-(zone|data):).*|^[\w.,~-]*#[@?$%]*#.*|^(\S+\s+)*(SOA|NS|CNAME)\s.*",
        RegexOptions.NonBacktracking)]
    private static partial Regex FilterSyntax();

    [GeneratedRegex(@"[ \t](#|//)[ \t]*\w.*|^(;|//|!)( .*|$)|^```.*", RegexOptions.NonBacktracking)]
    private static partial Regex Comment();

    [GeneratedRegex(@"[\u00a0\u2000-\u200b\u202f\u2060\ufeff]")]
    private static partial Regex SpecialSpace();

    [GeneratedRegex(@"[\[({](\.|dot)[\])}]|\bhxxps?\b|\[\.|\.\]", RegexOptions.IgnoreCase)]
    private static partial Regex Defanged();

    /// <summary>In a word with a dot or a slash, but not in HTTP's <c>*/*</c> or a comment of SQL.</summary>
    [GeneratedRegex(@"^[\w:/.*-]*(\w[./]?\*|\*\.?\w)[\w:/.*-]*$", RegexOptions.NonBacktracking)]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"^(\d+(\.\d+){3}|[0-9a-fA-F]*:[0-9a-fA-F:]*:[0-9a-fA-F]*)/\d+$", RegexOptions.NonBacktracking)]
    private static partial Regex Block();

    [GeneratedRegex(@"^([0-9a-fA-F]{32,128}|\d+(\.\d+){3}|https?://\S+)\s.*|^\S+\t.*", RegexOptions.NonBacktracking)]
    private static partial Regex Annotated();
}
