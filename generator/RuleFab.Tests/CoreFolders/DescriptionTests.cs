using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RuleFab.CoreFolders;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.CoreFolders;

/// <summary>What a core's folder says of the core.</summary>
public partial class DescriptionTests
{
    [Theory]
    [InlineData(1, 0, "finds 1 pattern in")]
    [InlineData(0, 2, "finds 2 regular expressions in")]
    [InlineData(2, 1, "finds 2 patterns and 1 regular expression in")]
    public void The_top_unit_counts_all_that_it_finds(int literals, int regexes, string words)
    {
        var core = Snapshot.Render(Patterns(literals, regexes), EngineVariants.Spec("nfa 1"));

        Assert.StartsWith($"// Core rulefab: {words} a stream", Text(core, "rtl/rulefab.v"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("dcam 2 records=on", 0)]
    [InlineData("nfa 2 records=on", 1)]
    [InlineData("hashed 8 confirm=off records=on", 0)]
    public void The_readme_says_that_records_slow_a_beat_of_several_codes(string variant, int regexes)
    {
        var core = Snapshot.Render(Patterns(literals: 2, regexes), EngineVariants.Spec(variant));

        Assert.Contains("and no beat has several codes |", Text(core, "README.md"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_readme_promises_no_fixed_latency_behind_a_fifo_of_whole_frames()
    {
        var core = Snapshot.Render(Patterns(literals: 1, regexes: 0), EngineVariants.Spec("dcam 1 input_fifo=on"));

        Assert.Matches(@"\| Latency \| \d+ cycles or more \|", Text(core, "README.md"));
    }

    [Fact]
    public void A_name_that_looks_like_the_end_of_a_row_stays_whole_in_the_report()
    {
        var patterns = new PatternSet([(Notation.Pattern("ab"), new RuleReference("],[x", 7))]);

        var page = Text(Snapshot.Render(patterns, EngineVariants.Spec("dcam 1")), "report.html");

        Assert.Equal("],[x", (string?)JsonNode.Parse(ReportData().Match(page).Groups[1].Value)![0]![3]);
    }

    [Fact]
    public void No_comment_of_a_template_starts_a_directive_by_accident() => Assert.All(
        Directory.GetFiles(Repository.File("templates"), "*.v*.sbn", SearchOption.AllDirectories),
        path => Assert.DoesNotMatch(
            "(?i)(//|--)(?! pragma translate_o(ff|n)\n).*(synthesis|synopsys|pragma|altera|cadence)",
            File.ReadAllText(path)));

    private static PatternSet Patterns(int literals, int regexes) => new(
        Enumerable.Range(0, literals).Select(number => Notation.Pattern($"literal {number}")),
        Enumerable.Range(0, regexes).Select(number => RegexPattern.ParseSlashed($"/a+{number}/")));

    private static string Text(RenderedCore core, string path) => core.Files.Single(file => file.Path == path).Text;

    [GeneratedRegex("""<script id="data" type="application/json">(.*?)</script>""", RegexOptions.Singleline)]
    private static partial Regex ReportData();
}
