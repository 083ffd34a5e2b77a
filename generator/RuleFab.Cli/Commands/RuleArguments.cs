using System.CommandLine;
using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Projects;
using RuleFab.Rules.Selection;

namespace RuleFab.Cli.Commands;

/// <summary>The RULES argument and the options that go with it, for every command that reads rules.</summary>
internal sealed class RuleArguments
{
    /// <summary>A real rule set can repeat one warning a thousand times. <c>inspect</c> shows them all.</summary>
    private const int WarningsOfEachKind = 3;

    private const int NamedFiles = 40;

    private readonly Argument<string[]> paths = new("RULES")
    {
        Description = "Rule files, folders or archives; - is standard input",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> config = Valued<string>(
        "--config", "FILE", "A YAML project file with the same options; flags win");

    private readonly Option<string> match = Valued<string>(
        "--match",
        "contents|fast-patterns|regexes|rules",
        "Match every literal (default), one necessary literal of each rule, every regex, or whole rules");

    private readonly Option<string> vars = Valued<string>(
        "--vars", "FILE", "Address and port variables: a snort.conf, suricata.yaml or snort.lua");

    private readonly Option<string> dialect = Valued<string>(
        "--dialect",
        "snort|snort2|snort3|suricata|clamav|yara|list",
        "The dialect of every file; by default its content and name tell");

    private readonly Option<string> column = Valued<string>(
        "--column", "NAME|N", "The column of patterns in lists that are CSV");

    private readonly Option<bool?> skipInvalid = new("--skip-invalid")
    {
        Description = "List the rules that cannot be read, and go on",
    };

    private readonly Option<bool?> includeCommented = new("--include-commented")
    {
        Description = "Read commented-out Snort and Suricata rules too",
    };

    private readonly Option<string[]> sids = Valued<string[]>(
        "--sids", "LIST", "Keep only these rules, such as 1000,2000-2999; may repeat");

    private readonly Option<string[]> excludeSids = Valued<string[]>(
        "--exclude-sids", "LIST", "Leave these rules out; may repeat");

    private readonly Option<string[]> files = Valued<string[]>(
        "--files", "GLOB", "Keep only the rules of these files, such as 'web-*.rules'; may repeat");

    private readonly Option<string[]> excludeFiles = Valued<string[]>(
        "--exclude-files", "GLOB", "Leave the rules of these files out; may repeat");

    private readonly Option<string> minLength = Valued<string>(
        "--min-length", "N", "Leave out patterns of fewer than N bytes");

    private readonly Option<string> maxLength = Valued<string>(
        "--max-length", "N", "Cut longer fast patterns to N bytes, so that a core keeps less of each flow");

    private readonly Option<bool?> perPacket = new("--per-packet")
    {
        Description = "Evaluate each packet alone, on its raw bytes, with no flows and no fields",
    };

    /// <summary>Adds the argument and the options to the command.</summary>
    public RuleArguments(Command command)
    {
        command.Add(paths);
        Option[] options =
        [
            config, match, vars, dialect, column, skipInvalid, includeCommented,
            sids, excludeSids, files, excludeFiles, minLength, maxLength, perPacket,
        ];
        foreach (var option in options)
        {
            command.Add(option);
        }
    }

    /// <summary>Without <c>--config</c> it is an empty one.</summary>
    public ProjectFile ReadProject(ParseResult arguments) =>
        arguments.GetValue(config) is { } path ? ProjectFile.Load(path) : new ProjectFile();

    public bool IsPerPacket(ParseResult arguments, ProjectFile project) =>
        arguments.GetValue(perPacket) ?? project.Options.PerPacket;

    /// <summary>Loads the rules and prints their warnings. It is an error if they give no pattern.</summary>
    public LoadedRules Load(ParseResult arguments, Terminal terminal, ProjectFile project)
    {
        var loaded = LoadQuietly(arguments, terminal, project);
        Report(project, loaded, terminal);
        loaded.RequirePatterns();
        return loaded;
    }

    /// <summary>Leaves the warnings to the caller, and allows rules that give no pattern.</summary>
    public LoadedRules LoadQuietly(ParseResult arguments, Terminal terminal, ProjectFile project)
    {
        var options = Override(project.Options, arguments) with { StandardInput = terminal.Input };
        var named = arguments.GetValue(paths) ?? [];
        RefuseUnknownOptions(named, arguments.CommandResult.Command);
        return LoadedRules.Load(named.Length > 0 ? named : project.Rules, options);
    }

    private static Option<T> Valued<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>The parser gives RULES every word that it does not know, a mistyped option too.</summary>
    private static void RefuseUnknownOptions(string[] named, Command command)
    {
        if (Array.Find(named, path => path is ['-', _, ..] && !Path.Exists(path)) is { } word)
        {
            var nearest = Misspelling.Nearest(word.Split('=')[0], command.Options.Select(option => option.Name));
            throw new BadInputException(
                "unknown-flag",
                null,
                $"{Wording.Quote(word)} is not an option of '{command.Name}'",
                nearest is null ? $"see 'rulefab {command.Name} --help'" : $"did you mean '{nearest}'?");
        }
    }

    private static void Report(ProjectFile project, LoadedRules loaded, Terminal terminal)
    {
        var skipped = loaded.RuleSet.LeftOut.Invalid;
        foreach (var warning in skipped)
        {
            terminal.Report(warning);
        }

        foreach (var kind in project.Warnings.Concat(loaded.Warnings).Except(skipped).GroupBy(warning => warning.Kind))
        {
            foreach (var warning in kind.Take(WarningsOfEachKind))
            {
                terminal.Report(warning);
            }

            if (kind.Count() - WarningsOfEachKind is > 0 and var more)
            {
                // A warning about a whole file has no line, and the file is all that a user needs of it.
                var files = kind.Skip(WarningsOfEachKind).Select(one => one.Location).OfType<SourceLocation>()
                    .Where(place => place.Line == 0).Select(place => place.File).ToList();
                var cause = $"{Wording.Number(more)} more of this kind: {Wording.List(files, NamedFiles)}";
                terminal.Report(Diagnostic.Warning(
                    kind.Key, null, cause.TrimEnd(':', ' '), "'rulefab inspect' lists them all"));
            }
        }
    }

    private RuleOptions Override(RuleOptions options, ParseResult arguments) => options with
    {
        Match = arguments.GetValue(match) is { } name ? RuleOptions.ParseMatch(name, null) : options.Match,
        VariablesFile = arguments.GetValue(vars) ?? options.VariablesFile,
        Dialect = arguments.GetValue(dialect) ?? options.Dialect,
        Column = arguments.GetValue(column) ?? options.Column,
        SkipInvalid = arguments.GetValue(skipInvalid) ?? options.SkipInvalid,
        IncludeCommented = arguments.GetValue(includeCommented) ?? options.IncludeCommented,
        PerPacket = arguments.GetValue(perPacket) ?? options.PerPacket,
        MinLength = Length(arguments, minLength, "minimum") ?? options.MinLength,
        MaxLength = Length(arguments, maxLength, "maximum") ?? options.MaxLength,
        Filter = new RuleFilter
        {
            Sids = Ranges(arguments, sids) ?? options.Filter.Sids,
            ExcludedSids = Ranges(arguments, excludeSids) ?? options.Filter.ExcludedSids,
            Files = Values(arguments, files) ?? options.Filter.Files,
            ExcludedFiles = Values(arguments, excludeFiles) ?? options.Filter.ExcludedFiles,
        },
    };

    private static int? Length(ParseResult arguments, Option<string> option, string kind) =>
        arguments.GetValue(option) is { } text ? RuleOptions.ParseLength(text, kind, null) : null;

    private static ImmutableArray<string>? Values(ParseResult arguments, Option<string[]> option) =>
        arguments.GetValue(option) is [_, ..] values ? [.. values] : null;

    private static ImmutableArray<SidRange>? Ranges(ParseResult arguments, Option<string[]> option) =>
        Values(arguments, option) is { } lists ? SidRange.ParseList(string.Join(',', lists), null) : null;
}
