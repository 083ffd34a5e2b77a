using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Projects;

/// <summary>One of the <c>patterns</c>: a string, or keys with its text, hex, content or regex.</summary>
internal static class ProjectPattern
{
    /// <summary>Null after an error.</summary>
    public static Rule? Read(YamlValue item, DiagnosticBag diagnostics)
    {
        if (item is YamlValue.Text bare)
        {
            Doubts.CheckBare(bare.Value, bare.Location, diagnostics);
            item = new YamlValue.Mapping(bare.Location, [(bare with { Value = "text" }, bare)]);
        }

        var errors = diagnostics.Errors.Count();
        var keys = new YamlKeys(item, diagnostics);
        List<byte[]> forms =
        [
            .. keys.Parse("text", value => Encoding.UTF8.GetBytes(value.Text)),
            .. keys.Parse("hex", ParseHex),
            .. keys.Parse("content", value =>
                SnortString.Decode(SnortString.FromText(value.Text), value.Location, diagnostics)),
        ];
        var (noCase, name) = (keys.Flag("nocase"), keys.Value("name"));
        List<RegexPattern> regexes = [.. keys.Parse("regex", value => ParseRegex(value, noCase))];
        keys.RefuseOthers();
        foreach (var value in keys.Texts("text", "content", "regex"))
        {
            Doubts.CheckEscapes(value, diagnostics);
            if (noCase || regexes.Exists(one => one.Flags.HasFlag(RegexFlags.NoCase)))
            {
                Doubts.CheckCase(value.Value, value.Location, diagnostics);
            }
        }

        if ((forms, regexes) is ([], [var regex]))
        {
            return new RegexRule(item.Location, name?.Text ?? $"{regex}", regex);
        }

        if ((forms, regexes) is ([{ Length: <= RuleLimits.PatternBytes } bytes], []))
        {
            return new ListRule(item.Location, name?.Text ?? ByteText.Of(bytes), new Pattern(bytes, noCase));
        }

        if (forms is [{ Length: > RuleLimits.PatternBytes } tooLong])
        {
            diagnostics.Add(RuleLimits.PatternTooLong(item.Location, tooLong.Length));
        }
        else if (diagnostics.Errors.Count() == errors)
        {
            diagnostics.Error(
                "bad-value",
                item.Location,
                "a pattern needs just one of text, hex, content and regex",
                "give it one of them");
        }

        return null;
    }

    /// <summary>One that starts with a slash is <c>/regex/flags</c>. A fault is placed at its start.</summary>
    private static RegexPattern ParseRegex(ProjectValue value, bool noCase)
    {
        var (text, flags) = (SnortString.FromText(value.Text), noCase ? RegexFlags.NoCase : RegexFlags.None);
        try
        {
            return text.StartsWith('/')
                ? RegexPattern.ParseSlashed(text, null, flags)
                : RegexPattern.Parse(text, flags);
        }
        catch (BadInputException exception)
        {
            throw new BadInputException(exception.Errors[0] with { Location = value.Location });
        }
    }

    private static byte[] ParseHex(ProjectValue value)
    {
        var groups = value.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return groups.Length > 0 && groups.All(group => group.Length % 2 == 0 && group.All(char.IsAsciiHexDigit))
            ? Convert.FromHexString(string.Concat(groups))
            : throw new BadInputException(
                "broken-hex",
                value.Location,
                $"{Wording.Quote(value.Text)} is not hex",
                "write pairs of digits, as in 0d 0a");
    }
}
