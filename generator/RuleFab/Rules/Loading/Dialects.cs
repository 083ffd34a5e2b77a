using RuleFab.Diagnostics;
using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Files;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Snort;
using RuleFab.Rules.Snort.Variables;
using RuleFab.Rules.Text;
using RuleFab.Rules.Yara;

namespace RuleFab.Rules.Loading;

/// <summary>The dialects of one run, and which of them a file is in.</summary>
internal sealed class Dialects
{
    /// <summary>It only answers questions of names.</summary>
    private static readonly Dialects Unused =
        new(new SnortDialect(new SnortVariables([]), false), new PlainListDialect(null, false), null);

    private readonly ImmutableArray<IDialect> all;
    private readonly IDialect? forced;

    public Dialects(SnortDialect snort, IDialect list, string? forcedName)
    {
        (Snort, List) = (snort, list);

        // Where several recognise a text and its name favours none, the first wins. Snort's test is the loosest.
        all =
        [
            new YaraDialect(),
            new ClamAvDialect(),
            snort,
            .. ToolSets.Each.Select(tool => new ToolDialect(snort, tool)),
            List,
        ];
        forced = forcedName is null ? null : Named(forcedName);
    }

    public static ImmutableArray<string> Names => [.. Unused.all.Select(dialect => dialect.Name)];

    public SnortDialect Snort { get; }

    public IDialect List { get; }

    /// <summary>That of the rule files which a configuration loads.</summary>
    public IDialect OfConfiguration => forced as ToolDialect ?? (IDialect)Snort;

    public static string CheckName(string name, SourceLocation? location) => Names.Contains(name)
        ? name
        : throw new BadInputException(
            "unknown-dialect", location, $"{Wording.Quote(name)} is not a dialect", Misspelling.Suggest(name, Names));

    public IDialect Named(string name) => all.First(dialect => dialect.Name == CheckName(name, null));

    /// <summary>Whether the name is one that only rule files have.</summary>
    public static bool IsRuleFileName(string name) =>
        IgnoreList.IsNameOfOne(name) || (Unused.ByExtension(name) is { } dialect && dialect != Unused.List);

    /// <summary>Content comes first, since YARA files are called x.rules too. Null where nothing tells.</summary>
    public IDialect? Of(SourceText text)
    {
        var named = ByExtension(text.Name);
        return forced ?? all.OrderBy(dialect => dialect != named).FirstOrDefault(d => d.Recognises(text)) ?? named;
    }

    private IDialect? ByExtension(string name) =>
        all.FirstOrDefault(dialect => dialect.Extensions.Contains(FileNames.Extension(name)));
}
