using System.Text.Json.Nodes;
using RuleFab.Rules.Loading;
using RuleFab.Tests.Rules;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Regexes;

public sealed class RegexCommandTests : IDisposable
{
    private static readonly RuleOptions AsList = new() { Dialect = "list" };

    private readonly TempFolder folder = new();

    [Fact]
    public async Task Scan_gives_every_end_of_a_regex_among_those_of_the_literals()
    {
        var list = folder.Write("a.txt", "regex /A\\\"b+/i\nbb\n");

        var run = await CliRun.WithInput([.. "a\"bb"u8], "scan", list, "--input", "-", "--json");

        Assert.Equal(
            [
                """{"packet":1,"end":3,"regex":"/A\\\"b+/i"}""",
                """{"packet":1,"end":4,"pattern":"6262","nocase":false}""",
                """{"packet":1,"end":4,"regex":"/A\\\"b+/i"}""",
            ],
            run.Lines);
    }

    [Fact]
    public async Task A_search_that_runs_out_of_steps_is_named()
    {
        var list = folder.Write("a.txt", @"regex /(a*)(a*)(a*)(a*)\1\2\3\4[bc]/");

        var run = await CliRun.Of("scan", list, "--input", folder.Write("in", new string('a', 500)), "--count");

        Assert.Contains("ran out of steps in packet 1", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Listed_patterns_are_a_list_of_the_same_regexes()
    {
        var project = folder.Write("p.yaml", """
            patterns:
              - { regex: '^GET /\w+', nocase: true }
              - { regex: '/a/b+$/mE', name: two }
              - { regex: "é+\t" }
            """);
        string[] expected = [@"regex /\xc3\xa9+\x09/", @"regex /^GET /\w+/i", "regex /a/b+$/mE"];

        var first = await CliRun.Of("inspect", "--config", project, "--patterns");
        var second = await CliRun.Of("inspect", folder.Write("again.txt", first.Output), "--patterns");

        Assert.Equal(expected, first.Lines);
        Assert.Equal(expected, second.Lines);
    }

    [Theory]
    [InlineData("  regex /ab(c/i", "bad-regex", 12)]
    [InlineData("regex /abc/iR", "bad-regex", 13)]
    [InlineData("regex /abc", "bad-regex", 7)]
    [InlineData("regex /a{70000}/", "regex-too-large", 9)]
    public void A_fault_in_a_list_has_its_column(string line, string kind, int column) =>
        Assert.Equal((kind, 2, column), Load.Error(() => Load.Text($"ok\n{line}\n", AsList)).Place());

    [Theory]
    [InlineData(@"/ab+c\d/i", "taken-literally")]
    [InlineData("pcre:\"/abc/\"", "taken-literally")]
    [InlineData("regex /a*/", "empty-match")]
    [InlineData("/cgi-bin/admin/", null)]
    [InlineData("regexes", null)]
    public void A_line_that_may_not_do_what_was_meant_has_a_warning(string line, string? kind) =>
        Assert.Equal(kind, Load.Text(line, AsList).Kinds().SingleOrDefault());

    [Fact]
    public void Match_regexes_takes_those_of_snort_rules_and_no_literal()
    {
        var loaded = Load.Text(
            $"{Load.Header}(content:\"x\"; pcre:\"/^a+/Ri\"; pcre:!\"/b/\"; sid:1;)\n{Load.Rule("y", sid: 2)}",
            Load.AsSnort with { Match = MatchMode.Regexes });

        Assert.Equal(["/^a+/i", "/b/"], loaded.Selection.Patterns.Regexes.Select(regex => $"{regex}"));
        Assert.Empty(loaded.Patterns());
        Assert.Equal(2, Assert.Single(loaded.Selection.RulesWithoutPattern).Sid);
        Assert.Equal(["no-pattern", "regex-out-of-place"], loaded.Kinds());
    }

    [Fact]
    public void A_bad_regex_of_a_rule_names_the_rule_and_can_be_skipped()
    {
        var text = $"{Load.Header}(pcre:\"/a(/\"; sid:7;)\n{Load.Header}(pcre:\"/b/\"; sid:8;)\n";
        var options = Load.AsSnort with { Match = MatchMode.Regexes };

        var error = Load.Error(() => Load.Text(text, options));

        Assert.Equal(("bad-regex", 1, 39), error.Place());
        Assert.StartsWith("in sid 7,", error.Cause, StringComparison.Ordinal);
        Assert.Equal([8], Load.Text(text, options with { SkipInvalid = true }).Sids());
    }

    [Fact]
    public async Task The_manifest_marks_what_was_over_approximated_and_a_damaged_one_is_refused()
    {
        var list = folder.Write("a.txt", "regex /<(\\d)\\1>/\nregex /a+/\nab\n");
        await CliRun.Of("generate", list, "--arch", "nfa", "-o", folder["core"]);
        var text = File.ReadAllText(folder["core/manifest.json"]);

        var manifest = JsonNode.Parse(text)!;
        folder.Write("core/manifest.json", text.Replace("/a\\u002B/", "/a(/", StringComparison.Ordinal));

        Assert.Equal(("regex", 3), ((string?)manifest["output"]!["record"], (int)manifest["codes"]![0]!["code"]!));
        Assert.Equal(
            [(1, false, "back-reference", "/<[0-9][0-9]>/"), (2, true, null, null)],
            manifest["regexes"]!.AsArray().Select(one =>
                ((int)one!["code"]!, (bool)one["exact"]!, (string?)one["widened"], (string?)one["built"])));
        var damaged = await CliRun.Of("verify", folder["core"]);
        Assert.Contains("damaged-manifest", damaged.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_regex_stays_text_in_the_hdl()
    {
        var list = folder.Write("a.txt", @"regex /a*/ synthesis translate_off `define x\\/");

        var matcher = RuleBook.Load([list]).Compile(new CoreOptions { Arch = "nfa" }).Files["rtl/rulefab_matcher.v"];

        Assert.DoesNotMatch(@"(?m)\*/|synthesis t|translate_off|`define|\\$", matcher);
    }

    [Fact]
    public void The_library_scans_for_regexes()
    {
        var book = RuleBook.Load([folder.Write("a.txt", "regex /a.c/\nb\n")]);

        var matches = book.Scan("abc"u8);

        Assert.Equal([(2, null), (3, "/a.c/")], matches.Select(match => (match.End, match.Pattern.Regex)));
    }

    public void Dispose() => folder.Dispose();
}
