using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Stages;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Cli;

public sealed class GenerateTests : IDisposable
{
    private static readonly string Example = Repository.File("rules/example.rules");

    private readonly TempFolder folder = new();

    private JsonNode Manifest => JsonNode.Parse(File.ReadAllText(folder["core/manifest.json"]))!;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_json_says_what_was_built()
    {
        var run = await Generate("--arch", "shift-or", "--width", "4", "--json");

        // 30 distinct symbols in a ROM of 256 words, with a copy for each two lanes.
        Assert.StartsWith(
            $$"""{"arch":"shift-or","width":4,"patterns":8,"pattern_bytes":65,"table_bits":{{30 * 256 * 2}},""",
            run.Output,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_text_tells_of_rules_that_the_core_cannot_report_and_of_adapters()
    {
        const string Head = "alert tcp any any -> any any";
        var rules = folder.Write("r.rules", $"{Head} (content:\"abc\"; sid:1;)\n{Head} (dsize:0; sid:2;)\n");

        var run = await CliRun.Of(
            "generate", rules, "--frames", "--per-packet", "--records", "--device=hx8k", "-o", folder["core"]);

        Assert.Contains("  rules     2, of which 1 with no pattern, which a host must always check", run.Lines);
        Assert.Contains("  adapters  frames, records", run.Lines);
        Assert.Contains("--family ice40", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "fast-patterns")]
    [InlineData("match: contents", "contents")]
    public async Task An_update_takes_patterns_as_its_core_did_unless_the_project_file_says(string key, string match)
    {
        var project = folder.Write("p.yaml", $"patterns: [abc]\narch: bit-split\n{key}");
        await CliRun.Of("generate", "--config", project, "--match", "fast-patterns", "-o", folder["old"]);

        await CliRun.Of("update", folder["old"], "--config", project, "-o", folder["core"]);

        Assert.Equal(match, (string)Manifest["match"]!);
    }

    [Fact]
    public async Task Flags_win_over_the_project_file_and_settings_over_the_preset()
    {
        var project = folder.Write(
            "p.yaml",
            "patterns: [abc]\noutput: core\nwidth: 2\nlang: vhdl\npreset: paper\n"
            + "set: { tail: 2, share: true, tag_bits: 3 }");

        var run = await CliRun.Of("generate", "--config", project, "--width", "4", "--set", "tag_bits=9");

        Assert.Equal((0, 4, "vhdl"), (run.ExitCode, (int)Manifest["width"]!, (string)Manifest["lang"]!));
        Assert.Equal(
            ["beat", "2", "on", "9"],
            new[] { "symbol", "tail", "share", "tag_bits" }.Select(key => (string)Manifest["settings"]![key]!));
    }

    [Fact]
    public async Task A_wrong_setting_in_the_project_file_is_refused_by_line()
    {
        var project = folder.Write("p.yaml", "patterns: [abc]\noutput: core\nset:\n  tial: 2\n");

        var run = await CliRun.Of("generate", "--config", project);

        Assert.Equal(
            $"{project}:4:3: error: shift-or has no setting 'tial' [unknown-setting]\n  help: did you mean 'tail'?\n",
            run.Error);
    }

    [Theory]
    [InlineData("--arch shiftor", "did you mean 'shift-or'?")]
    [InlineData("--arch shift-or --width 3", "use 1, 2, 4, 8 bytes a beat")]
    [InlineData("--width wide", "has no width 'wide'")]
    [InlineData("--lang systemc", "use one of verilog, vhdl")]
    [InlineData("--preset fast", "has no preset 'fast'")]
    [InlineData("--set tail", "'tail' has no value")]
    [InlineData("--set tail=17", "it takes 1 to 16")]
    [InlineData("--set encoder=1", "it takes none, private, shared")]
    [InlineData("--name module", "Verilog tools reserve that word")]
    [InlineData("--name Signal", "VHDL reserves that word")]
    [InlineData("--name s_axis_tdata", "the top unit uses that word itself")]
    [InlineData("--name a__b", "single underscores")]
    [InlineData("--name ../x", "a name is a letter")]
    [InlineData("--width 4 --preset paper --set encoder=none", "bits of tables; the limit is 67,108,864")]
    [InlineData("--width", "Required argument missing")]
    public async Task A_wrong_option_is_explained_and_leaves_the_earlier_core_whole(string options, string message)
    {
        await Generate();
        var before = Manifest.ToJsonString();

        var run = await Generate(options.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(before, Manifest.ToJsonString());
    }

    [Fact]
    public async Task Errors_of_the_options_and_of_the_rules_are_shown_together()
    {
        var rules = folder.Write("bad.rules", "alert ip any any -> any any (content:\"|0g|\"; sid:1;)");

        var run = await CliRun.Of("generate", rules, "-o", folder["core"], "--width", "99", "--name", "end");

        Assert.Equal(3, run.Error.Split(": error: ").Length - 1);
        Assert.False(Path.Exists(folder["core"]));
    }

    [Fact]
    public async Task A_message_reaches_the_manifest_whole_and_no_source_file()
    {
        const string Message = "*/ </script> $(shell id) synthesis translate_off";
        var rules = folder.Write(
            "odd.rules", $"alert ip any any -> any any (msg:\"{Message}\"; content:\"x\"; sid:1;)");

        await CliRun.Of("generate", rules, "-o", folder["core"]);

        Assert.Equal(Message, (string)Manifest["patterns"]![0]!["rules"]![0]!["rule"]!);
        Assert.Equal(
            [folder["core/driver/codes.txt"], folder["core/manifest.json"], folder["core/report.html"]],
            Directory.GetFiles(folder["core"], "*", SearchOption.AllDirectories)
                .Where(file => File.ReadAllText(file).Contains("shell id", StringComparison.Ordinal))
                .Order());
    }

    [Theory]
    [InlineData("genrate", "did you mean 'generate'?")]
    [InlineData("verify", "Required argument missing")]
    [InlineData("verify DIR/none", "there is no such folder")]
    [InlineData("verify DIR/rtl", "the folder has no manifest.json")]
    [InlineData("verify DIR --stal", "did you mean '--stall'?")]
    [InlineData("verify DIR --packets 0", "--packets takes a whole number")]
    [InlineData("verify DIR --simulator ghdl", "use --simulator icarus or verilator")]
    [InlineData("synth DIR", "'--family' is required")]
    [InlineData("synth DIR --family virtex", "use one of ice40, ecp5")]
    public async Task Wrong_usage_exits_with_2(string line, string message)
    {
        await Generate();

        var run = await CliRun.Of(
            [.. line.Split(' ').Select(word => word.Replace("DIR", folder["core"], StringComparison.Ordinal))]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Engines_lists_each_setting_with_its_default_and_its_published_value()
    {
        var run = await CliRun.Of("engines", "--json");

        var tail = run.Json["engines"]![0]!["settings"]!.AsArray()
            .Single(setting => (string)setting!["key"]! == "tail")!;
        Assert.Equal(
            ("6", "1", "1 to 16"), ((string)tail["default"]!, (string)tail["paper"]!, (string)tail["values"]!));
    }

    [Fact]
    public void The_manual_has_every_setting_with_its_default()
    {
        var pages = EngineList.All.Select(engine => ($"engines/{engine.Name}.md", (object)engine.Tuned))
            .Concat(StageList.Defaults().Where(stage => stage is not Adapter)
                .Select(stage => (PageOf(stage), (object)stage)));

        Assert.All(pages, page => Assert.All(Setting.Of(page.Item2), setting => Assert.Contains(
            $"| `{setting.Key}` | `{setting.ValueIn(page.Item2)}` |",
            File.ReadAllText(Repository.File($"docs/{page.Item1}")),
            StringComparison.Ordinal)));
    }

    private static string PageOf(Stage stage) =>
        stage switch { FlowStage => "streams.md", RuleTableStage => "rule-tables.md", _ => "core.md" };

    private Task<CliRun> Generate(params string[] options) =>
        CliRun.Of(["generate", Example, "-o", folder["core"], .. options]);
}
