using System.Text;
using System.Text.Json.Serialization;
using RuleFab.Rules.Files;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Snort.Variables;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Loading;

/// <summary>A rule file as the loader read it.</summary>
/// <param name="Text">Its name and content.</param>
/// <param name="Dialect">The name of its dialect.</param>
/// <param name="IsIncluded">It was first reached by an include.</param>
internal sealed record ReadText(SourceText Text, string Dialect, bool IsIncluded)
{
    /// <summary>Each include, as often as it was followed. A line may have several.</summary>
    public List<(int Line, ReadText File)> Includes { get; } = [];
}

/// <summary>A copy of a rule file.</summary>
/// <param name="Path">In the core folder.</param>
/// <param name="Dialect">The name of its dialect.</param>
/// <param name="Latin1">The copy is UTF-8 text with one character for each byte. Only 0.1.0 wrote such.</param>
/// <param name="Included">It is read only where another copy includes it.</param>
/// <param name="Includes">Those that its rules depend on. Others are passed over.</param>
internal sealed record ArchivedFile(
    string Path, string Dialect, bool Latin1, bool Included, ImmutableArray<ArchivedInclude> Includes)
{
    /// <summary>The rule file, from the bytes of its copy.</summary>
    public SourceText Restore(string name, byte[] copy) =>
        TextFile.Decode(name, Latin1 ? Encoding.Convert(Encoding.UTF8, Encoding.Latin1, copy) : copy);
}

/// <summary>An include on some line, and the index of the copy that it leads to.</summary>
internal sealed record ArchivedInclude(int Line, int File);

/// <summary>Where a rule starts, in the copy with that index.</summary>
internal sealed record RulePlace(int File, int Line, int Column);

/// <summary>
/// What it takes to read a set's rules again with no other file: so that the golden model can check a core folder
/// wherever that is moved to. It names no path of the machine that made it.
/// </summary>
/// <param name="Files">Those that gave a rule, and all YARA files, whose rules name one another.</param>
/// <param name="Variables">Those that the rules use.</param>
/// <param name="IncludeCommented">As <c>--include-commented</c>.</param>
internal sealed record RuleArchive(
    ImmutableArray<ArchivedFile> Files, SortedDictionary<string, string> Variables, bool IncludeCommented)
{
    private const string Yara = "yara";

    /// <summary>The name of the <see cref="SnortDialect.SiteTool"/>, if there was one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? SiteTool { get; init; }

    /// <summary>For rules on flows: how far those are followed, under the keys of a suricata.yaml.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SortedDictionary<string, string>? FlowSettings { get; init; }

    /// <summary>Also gives the bytes of each copy, and the place of each rule.</summary>
    public static (RuleArchive Archive, List<byte[]> Copies, List<RulePlace> Places) Of(RuleSet set)
    {
        var used = set.Rules.Where(rule => rule is not (ListRule or RegexRule))
            .Select(rule => rule.Location.File)
            .ToHashSet();
        List<ReadText> kept = [.. set.Texts.Where(file => file.Dialect == Yara || used.Contains(file.Text.Name))];
        var indexOf = kept.Index().ToDictionary(file => file.Item.Text.Name, file => file.Index);

        // The entries of lists, tables and project files become one list, in which each is written out.
        var lines = new List<string>();
        List<RulePlace> places =
        [
            .. set.Rules.Select(rule => indexOf.TryGetValue(rule.Location.File, out var file)
                ? new RulePlace(file, rule.Location.Line, rule.Location.Column)
                : Listed(rule)),
        ];
        var list = new SourceText("patterns.txt", Encoding.Latin1.GetBytes(string.Join('\n', lines)));
        kept.AddRange(lines.Count > 0 ? [new ReadText(list, "list", IsIncluded: false)] : []);

        ImmutableArray<ArchivedFile> files = [.. kept.Select((file, index) => Describe(file, index, indexOf))];
        var archive = new RuleArchive(files, VariablesOf(set), set.IncludesCommented)
        {
            SiteTool = set.SiteTool == Tools.Any ? null : set.SiteTool.DialectName(),
        };
        return (archive, kept.ConvertAll<byte[]>(file => [.. file.Text.Bytes.TrimEnd((byte)'\n'), (byte)'\n']), places);

        RulePlace Listed(Rule rule)
        {
            lines.Add(rule is RegexRule entry ? $"regex {entry.Regex}" : $"{((ListRule)rule).Pattern}");
            return new RulePlace(kept.Count, lines.Count, 1);
        }
    }

    private static ArchivedFile Describe(ReadText file, int index, Dictionary<string, int> indexOf)
    {
        // ClamAV tells its formats by the extension.
        var extension = FileNames.Extension(file.Text.Name);
        var isPlain = extension.Length > 1 && extension.Skip(1).All(char.IsAsciiLetterOrDigit);
        var name = file.Dialect switch
        {
            "snort" or "snort2" or "snort3" or "suricata" => ".rules",
            "list" => ".txt",
            Yara => ".yar",
            _ => isPlain ? extension : "",
        };
        var includes = file.Includes.Where(_ => file.Dialect == Yara)
            .Select(include => new ArchivedInclude(include.Line, indexOf[include.File.Text.Name]))
            .Distinct()
            .OrderBy(include => include.Line);
        return new ArchivedFile(
            $"rules/{index + 1}{name}",
            file.Dialect,
            Latin1: false,
            Included: file.IsIncluded && file.Dialect == Yara,
            [.. includes]);
    }

    private static SortedDictionary<string, string> VariablesOf(RuleSet set)
    {
        var used = set.Variables.Behind(SnortHeader.Variables(set.Rules)).Select(set.Variables.Find);
        return new(used.OfType<VariableDefinition>().ToDictionary(x => x.Name, x => x.Value), StringComparer.Ordinal);
    }
}
