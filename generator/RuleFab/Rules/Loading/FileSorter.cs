using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Files;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Loading;

/// <summary>Decides of each text whether it is read, and as what.</summary>
/// <param name="dialects">Those of the run.</param>
/// <param name="configurations">Those among the texts.</param>
/// <param name="reader">Takes the rule files.</param>
/// <param name="diagnostics">Takes what is wrong with a whole file.</param>
internal sealed partial class FileSorter(
    Dialects dialects, FolderConfigurations configurations, RuleReader reader, DiagnosticBag diagnostics)
{
    public const string TextBesideRules = "text beside rule files";

    private const int PageStartBytes = 512;

    public IgnoreList Ignored { get; } = new();

    public List<PassedOverFile> PassedOver { get; } = [];

    /// <summary>Reads what one path gave: a file, or the texts of a folder or archive.</summary>
    public void ReadAll(List<InputFile> files)
    {
        foreach (var file in files.Where(file => IgnoreList.IsNameOfOne(file.Name)))
        {
            Ignored.Read(file.Text);
        }

        files.ForEach(file => configurations.Load(file, dialects.Snort, dialects.OfConfiguration, reader));
        var candidates = files.Where(file => !IgnoreList.IsNameOfOne(file.Name) && !configurations.HasPart(file))
            .Select(file => (File: file, Dialect: IsSettingsAmongOthers(file) ? null : dialects.Of(file.Text)))
            .ToList();
        var hasRuleFiles = candidates.Exists(candidate => candidate.Dialect is { } dialect && dialect != dialects.List)
            || files.Exists(configurations.HasPart);

        // An index goes first: the files that it includes may need what it defines before them.
        foreach (var (file, dialect) in candidates.OrderBy(candidate => !HasIncludes(candidate.File.Text)))
        {
            if (file.Collection is null)
            {
                ReadNamed(file, dialect);
            }
            else if (ReasonToPassOver(file, dialect, hasRuleFiles) is { } reason)
            {
                PassedOver.Add(reason);
            }
            else if (!RefusesWebPage(file))
            {
                reader.Read(file, dialect!);
            }
        }
    }

    private static bool IsSettingsAmongOthers(InputFile file) =>
        file.Collection is not null && FileNames.IsSettings(file.Name);

    private static bool HasIncludes(SourceText text) =>
        text.Bytes.StartsWith("include"u8) || text.Bytes.IndexOf("\ninclude"u8) >= 0;

    /// <summary>What a server sends in place of a file: HTML, an error in XML, or its status alone.</summary>
    [GeneratedRegex(
        @"\A\s*(<!--.*?-->\s*)?(<!doctype\s+html|<html[\s>]|<head>|<\?xml\s|[45]\d\d: [a-z ]+\s*\z)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant)]
    private static partial Regex WebPage();

    private PassedOverFile? ReasonToPassOver(InputFile file, IDialect? dialect, bool hasRuleFiles) => dialect switch
    {
        null => FileNames.OtherKind(file.Name) ?? new(file.Name, "not in any dialect"),

        // Publishers ship notes and address lists as .txt, and any text would pass for a list of patterns.
        PlainListDialect when hasRuleFiles => new(file.Name, TextBesideRules),
        PlainListDialect { Column: null } when TableList.IsNameOfOne(file.Name) =>
            new(file.Name, "a table, whose column of patterns --column must name"),
        SnortDialect or ToolDialect when configurations.Governing(file) is { } site => new(
            file.Name,
            $"{site.Name} does not load it",
            MayHoldRules: FileNames.Extension(file.Name) is not (".conf" or ".config")),
        _ => null,
    };

    private void ReadNamed(InputFile file, IDialect? dialect)
    {
        var location = new SourceLocation(file.Name);
        if (dialect is null && FileNames.OtherKind(file.Name) is { } kind)
        {
            diagnostics.Error(
                "not-rules",
                location,
                $"the file holds no rules, and by its name is {kind.Reason}",
                "give a project file with --config, variables with --vars, and a list with --dialect list");
            return;
        }

        if (RefusesWebPage(file))
        {
            return;
        }

        if (dialect is null && !file.Text.Bytes.Trim(" \t\n"u8).IsEmpty)
        {
            diagnostics.Warning(
                "taken-as-list",
                location,
                "the text is in no rule language, so each of its lines is taken as a pattern",
                "if that is right, name the file .txt or add --dialect list; else name its dialect with --dialect");
        }

        reader.Read(file, dialect ?? dialects.List);
    }

    /// <summary>The error is one that <c>--skip-invalid</c> skips, so that one failed download can be borne.</summary>
    private bool RefusesWebPage(InputFile file)
    {
        var start = file.Text.Bytes[..Math.Min(file.Text.Bytes.Length, PageStartBytes)];
        var isPage = WebPage().IsMatch(Encoding.Latin1.GetString(start));
        if (isPage)
        {
            reader.Diagnostics.Error(
                "web-page",
                new SourceLocation(file.Name),
                "the file is HTML, XML or a server's error, as a failed download leaves it",
                "download the raw file again; in a list of such strings, put the first in double quotes");
        }

        return isPage;
    }
}
