using RuleFab.Diagnostics;
using RuleFab.Rules.Files;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Selection;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Projects;

/// <summary>A value as the project file writes it. The command that uses it checks it.</summary>
internal sealed record ProjectValue(string Text, SourceLocation Location);

/// <summary>One entry under <c>set</c>. The location is that of its key.</summary>
internal sealed record ProjectSetting(string Key, string Value, SourceLocation Location);

/// <summary>The YAML file of <c>--config</c>. Its paths are already resolved against its own folder.</summary>
internal sealed record ProjectFile
{
    /// <summary>The newest value of the <c>format</c> key that this version reads.</summary>
    public const int Format = 1;

    /// <summary>The settings that are keys of their own, as they are flags of their own.</summary>
    private static readonly string[] SwitchKeys = ["frames", "inline", "input_fifo", "records"];

    public ImmutableArray<string> Rules { get; init; } = [];

    public RuleOptions Options { get; init; } = new();

    public ProjectValue? Arch { get; init; }

    public ProjectValue? Width { get; init; }

    public ProjectValue? Lang { get; init; }

    public ProjectValue? Name { get; init; }

    public ProjectValue? Preset { get; init; }

    public ProjectValue? Device { get; init; }

    public string? DeviceFile { get; init; }

    public string? Sample { get; init; }

    public ProjectValue? Rate { get; init; }

    public ProjectValue? Clock { get; init; }

    public bool Reloadable { get; init; }

    public ProjectValue? Output { get; init; }

    public ImmutableArray<ProjectSetting> Set { get; init; } = [];

    public ImmutableArray<Diagnostic> Warnings { get; init; } = [];

    /// <summary>Its core takes whole Ethernet frames.</summary>
    public bool HasFrames => Set.LastOrDefault(one => one.Key == "frames")?.Value.ToLowerInvariant() is "true" or "on";

    private bool NamesMatch { get; init; }

    /// <summary>As if its <c>match</c> key had this value, unless it has one.</summary>
    public ProjectFile WithDefault(MatchMode match) =>
        NamesMatch ? this : this with { Options = Options with { Match = match } };

    /// <summary>For a command that runs the golden model, or reports on it.</summary>
    public ProjectFile OnFlows(ImmutableArray<FlowSetting> settings) =>
        this with { Options = Options with { CanFollowFlows = true, FlowSettings = settings } };

    /// <exception cref="BadInputException">The file is missing or has errors.</exception>
    public static ProjectFile Load(string path) => Parse(TextFile.Read(path));

    /// <inheritdoc cref="Load"/>
    public static ProjectFile Parse(SourceText text)
    {
        var diagnostics = new DiagnosticBag();
        var keys = new YamlKeys(YamlValue.Parse(text), diagnostics);
        CheckFormat(keys.Value("format"));
        var folder = Path.GetDirectoryName(text.Name) ?? "";
        var project = new ProjectFile
        {
            Rules = [.. keys.Values("rules").Select(path => ExistingPath(folder, path, diagnostics))],
            Options = ReadOptions(keys, folder, diagnostics),
            NamesMatch = keys.Value("match") is not null,
            Arch = keys.Value("arch"),
            Width = keys.Value("width"),
            Lang = keys.Value("lang"),
            Name = keys.Value("name"),
            Preset = keys.Value("preset"),
            Device = keys.Value("device"),
            Sample = keys.Value("sample") is { } sample ? ExistingPath(folder, sample, diagnostics) : null,
            DeviceFile = keys.Value("device_file") is { } file ? ExistingPath(folder, file, diagnostics) : null,
            Rate = keys.Value("rate"),
            Clock = keys.Value("clock"),
            Reloadable = keys.Flag("reloadable"),
            Output = keys.Value("output") is { } output ? output with { Text = Resolve(folder, output) } : null,
            Set =
            [
                .. keys.Settings("set"),
                .. from key in SwitchKeys
                   let value = keys.Value(key)
                   where value is not null
                   select new ProjectSetting(key, $"{keys.Flag(key)}", value.Location),
            ],
        };
        keys.RefuseOthers();
        return diagnostics.Errors.Any()
            ? throw new BadInputException(diagnostics.Errors.OrderBy(error => error.Location?.Line))
            : project with { Warnings = [.. diagnostics.Warnings] };
    }

    private static RuleOptions ReadOptions(YamlKeys keys, string folder, DiagnosticBag diagnostics) => new()
    {
        InlineRules = [.. keys.Items("patterns").Select(item => ProjectPattern.Read(item, diagnostics)).OfType<Rule>()],
        Match = keys.Parse("match", value => RuleOptions.ParseMatch(value.Text, value.Location)).FirstOrDefault(),
        VariablesFile = keys.Value("vars") is { } vars ? ExistingPath(folder, vars, diagnostics) : null,
        Dialect = keys.Parse("dialect", value => Dialects.CheckName(value.Text, value.Location)).FirstOrDefault(),
        Column = keys.Value("column")?.Text,
        SkipInvalid = keys.Flag("skip_invalid"),
        IncludeCommented = keys.Flag("include_commented"),
        PerPacket = keys.Flag("per_packet"),
        MinLength = keys.Parse("min_length", value => RuleOptions.ParseLength(value.Text, "minimum", value.Location))
            .FirstOrDefault(1),
        MaxLength = keys.Parse("max_length", value => RuleOptions.ParseLength(value.Text, "maximum", value.Location))
            .FirstOrDefault(int.MaxValue),
        Filter = new RuleFilter
        {
            Sids = ReadSids(keys, "sids"),
            ExcludedSids = ReadSids(keys, "exclude_sids"),
            Files = [.. keys.Values("files").Select(glob => glob.Text)],
            ExcludedFiles = [.. keys.Values("exclude_files").Select(glob => glob.Text)],
        },
    };

    private static ImmutableArray<SidRange> ReadSids(YamlKeys keys, string key) =>
        [.. keys.ParseAll(key, value => SidRange.ParseList(value.Text, value.Location)).SelectMany(ranges => ranges)];

    /// <summary>It is checked first and alone, since a newer file's other keys would all look like mistakes.</summary>
    private static void CheckFormat(ProjectValue? format)
    {
        if (format is not null && format.Text != $"{Format}")
        {
            throw new BadInputException(
                "unknown-format",
                format.Location,
                $"the project file has format {Wording.Quote(format.Text)}, and this version reads format {Format}",
                "use a newer rulefab");
        }
    }

    /// <summary>Backslashes part folders too, so that a project written on Windows works everywhere.</summary>
    private static string Resolve(string folder, ProjectValue path) =>
        Path.Combine(folder, path.Text.Replace('\\', '/'));

    private static string ExistingPath(string folder, ProjectValue value, DiagnosticBag diagnostics)
    {
        var path = Resolve(folder, value);
        if (!Path.Exists(path))
        {
            diagnostics.Error(
                "missing-file",
                value.Location,
                $"there is no file or folder {Wording.Quote(path)}",
                "check the path, which is relative to the project file");
        }

        return path;
    }
}
