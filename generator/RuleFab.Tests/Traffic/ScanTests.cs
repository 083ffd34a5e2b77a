using System.Text.Json.Nodes;
using RuleFab.TestSupport;
using static RuleFab.TestSupport.CaptureBuilder;

namespace RuleFab.Tests.Traffic;

public sealed class ScanTests : IDisposable
{
    private const string Rules = """
        alert tcp any any -> any any (msg:"request"; content:"GET"; sid:1;)
        alert tcp any any -> any any (msg:"another request"; content:"GET"; sid:2;)
        alert tcp any any -> any any (msg:"tail"; content:"eT"; nocase; sid:3;)
        """;

    private readonly TempFolder folder = new();
    private readonly string rules;
    private readonly string capture;

    public ScanTests()
    {
        rules = folder.Write("a.rules", Rules);
        capture = folder.Write("a.pcap", Pcap("GET /", "", "GE", "T set"));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Json_is_a_line_for_each_match()
    {
        var run = await CliRun.Of("scan", rules, "--input", capture, "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(
            [
                """{"packet":1,"end":3,"pattern":"474554","nocase":false}""",
                """{"packet":1,"end":3,"pattern":"6574","nocase":true}""",
                """{"packet":4,"end":5,"pattern":"6574","nocase":true}""",
            ],
            run.Lines);
    }

    [Theory]
    [InlineData("contents")]
    [InlineData("rules")]
    public async Task Of_several_inputs_a_result_names_its_file_and_its_frame_there(string match)
    {
        var (list, text) = (folder.Write("list.txt", "set\n"), folder.Write("a \u00e9&.txt", "reset"));
        string[] scan = ["scan", list, "--match", match, "--input", text, "--input", capture, "--input", "-"];

        var json = await CliRun.WithInput([.. "set"u8], [.. scan, "--json"]);
        var table = await CliRun.WithInput([.. "set"u8], scan);

        Assert.Equal(
            [(1, text, null), (5, capture, 4), (6, "<stdin>", null)],
            json.Lines.Select(line => JsonNode.Parse(line)!)
                .Select(line => ((int)line["packet"]!, (string)line["file"]!, (int?)line["frame"])));
        Assert.Equal([text, $"{capture}, frame 4", "<stdin>"], table.Lines[1..^1].Select(row => row.Split("  in ")[1]));
    }

    [Fact]
    public async Task A_lone_file_that_is_no_capture_is_named_too()
    {
        var text = folder.Write("a.txt", "set");

        Assert.Equal(text, (string?)(await CliRun.Of("scan", rules, "--input", text, "--json")).Json["file"]);
    }

    [Fact]
    public async Task Text_names_the_rules_and_ends_with_the_totals() => Assert.Equal(
        [
            """  packet      end  pattern                   rule""",
            """       1        3  "GET"                     [1] request (and 1 more)""",
            """       1        3  "et" nocase               [3] tail""",
            """       4        5  "et" nocase               [3] tail""",
            "3 matches in 4 packets, 12 bytes",
        ],
        (await CliRun.Of("scan", rules, "--input", capture)).Lines);

    [Fact]
    public async Task Count_gives_only_the_totals() => Assert.Equal(
        ["""{"packets":4,"bytes":12,"matches":3}"""],
        (await CliRun.Of("scan", rules, "--input", capture, "--count", "--json")).Lines);

    [Fact]
    public async Task No_match_is_a_success()
    {
        var run = await CliRun.Of("scan", rules, "--input", folder.Write("empty", ""));

        Assert.Equal((0, "0 matches in 1 packet, 0 bytes\n"), (run.ExitCode, run.Output));
    }

    [Fact]
    public async Task A_rules_message_cannot_control_the_terminal()
    {
        var rule = "alert ip any any -> any any (msg:\"a\u001b[2J\"; content:\"/\"; sid:1;)";

        var run = await CliRun.Of("scan", folder.Write("b.rules", rule), "--input", capture);

        Assert.EndsWith(@"[1] a\u001b[2J", run.Lines[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cut_capture_gives_its_matches_and_a_warning()
    {
        var run = await CliRun.WithInput(Pcap("set", "set")[..^1], "scan", rules, "--input", "-", "--json");

        Assert.Equal((0, 1), (run.ExitCode, run.Json["packet"]!.GetValue<int>()));
        Assert.StartsWith("<stdin>: warning: the capture is cut off", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Damage_behind_some_matches_still_fails_the_run_and_gives_no_totals()
    {
        var run = await CliRun.WithInput([.. PcapNg("set"), .. new byte[20]], "scan", rules, "--input", "-");

        Assert.Equal((2, 2), (run.ExitCode, run.Lines.Length));
        Assert.Contains("[damaged-capture]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Errors_of_the_rules_and_of_the_traffic_are_shown_together()
    {
        var run = await CliRun.Of("scan", folder["no.rules"], "--input", folder["no.pcap"]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("no.rules: error", run.Error, StringComparison.Ordinal);
        Assert.Contains("no.pcap: error", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--input", "-")]
    [InlineData("standard input can be read only once", "-", "--input", "-")]
    public async Task Wrong_usage_is_refused(string message, params string[] args)
    {
        var run = await CliRun.Of(["scan", .. args]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
