using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;

namespace RuleFab.Tests.Stages.Flows;

public sealed class FlowOptionTests : IDisposable
{
    private const string Long = "/cgi-bin/ one two three four five six |de ad be ef ca fe 01 02| seven";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--arch dcam --width 8", 8192, 7, 4)]
    [InlineData("--arch dcam --width 1", 1024, 7, 4)]
    [InlineData("--arch dcam --width 1 --set carry=200", 512, 200, 4)]
    [InlineData("--arch hashed --width 64", 32768, 32, 4)]
    [InlineData("--arch dcam --width 8 --device lfe5u-25f", 512, 7, 4)]
    [InlineData("--arch dcam --width 1 --device hx8k", 64, 7, 0)]
    [InlineData("--arch dcam --width 8 --inline", 8192, 7, 0)]
    [InlineData("--arch bitmap-ac --set flows=1000 --set carry=9 --set holes=1", 1024, 9, 1)]
    [InlineData("--arch hashed --width 64 --set flows=1048576", 1048576, 32, 4)]
    public async Task The_sizes_suit_the_patterns_the_width_and_the_device(
        string options, int flows, int carry, int holes)
    {
        await GenerateAsync("attack!!", options);

        var shape = CoreFolder.Open(folder["core"]).Core.Flows!;
        Assert.Equal((flows, carry, holes), (shape.Entries, shape.Carry, shape.Holes));
        Assert.InRange(shape.BitsAFlow, 64 + 64, 256);
    }

    [Theory]
    [InlineData("--per-packet")]
    [InlineData("--set per_packet=on")]
    [InlineData("--config")]
    [InlineData("--match rules")]
    public async Task A_core_of_single_packets_has_the_ports_that_it_had(string options)
    {
        var project = options == "--config" ? $" {folder.Write("p.yaml", "per_packet: true")}" : "";
        await GenerateAsync("attack!!", $"--arch dcam {options}{project}");

        var core = CoreFolder.Open(folder["core"]).Core;
        Assert.Equal((null, core.Layout.TuserBits - 1), (core.Flows, core.Layout.Unparsed!.Lsb));
        Assert.False(core.Reach!.OpensTunnels);
        Assert.DoesNotContain("flows_", File.ReadAllText(folder["core/rtl/rulefab.v"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_flows_of_frames_the_setting_is_still_that_of_bitmap_ac()
    {
        await GenerateAsync("attack!!", "--arch bitmap-ac --per-packet --set flows=8");

        var core = CoreFolder.Open(folder["core"]).Core;
        Assert.Equal((null, 3), (core.Flows, core.Layout.Flow!.Bits));
    }

    [Theory]
    [InlineData("attack!!", "--set carry=6", "needs a carry of 7 bytes, and the core keeps 6", "--max-length 7")]
    [InlineData("attack!!", "--set carry=1000 --set flows=1048576", "the most is 2,147,483,648", "lower flows")]
    [InlineData("regex /^GET/", "", "no carry covers 1 regular expression", "--per-packet")]
    [InlineData("regex /a.*b/", "", "'/a.*b/'", "--per-packet")]
    [InlineData("regex /ab\\b/", "", "an anchor", "--per-packet")]
    [InlineData("attack!!", "--max-length 4", "only fast patterns can be cut", "--match fast-patterns")]
    [InlineData("attack!!", "--match fast-patterns --max-length 0", "no maximum length", "1 or more")]
    [InlineData("attack!!", "--match rules --set flows=64", "see single packets", "leave flows out")]
    [InlineData("attack!!", "--match rules --set per_packet=off", "see single packets", "leave per_packet out")]
    [InlineData(
        "attack!!", "--match fast-patterns --max-length 4 --inline --set on_match=drop", "is cut", "on_candidate=drop")]
    public async Task What_would_miss_or_misjudge_is_refused(string list, string options, string cause, string remedy)
    {
        var run = await RunAsync(list, $"--arch nfa {options}");

        Assert.Equal(2, run.ExitCode);
        Assert.All([cause, remedy], text => Assert.Contains(text, run.Error, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("regex /ab{2,5}c/", 6)]
    [InlineData("regex /x+yz|q/", 2)]
    public async Task A_regex_whose_matches_are_bounded_sets_the_carry(string regex, int carry)
    {
        await GenerateAsync(regex, "--arch nfa");

        Assert.Equal(carry, CoreFolder.Open(folder["core"]).Core.Flows!.Carry);
    }

    [Theory]
    [InlineData(129, 0, "")]
    [InlineData(130, 0, "warning: the longest pattern needs a carry of 129 bytes")]
    [InlineData(2050, 2, "the most is 2,049")]
    public async Task A_long_pattern_is_told_with_the_way_to_cut_it(int length, int exitCode, string message)
    {
        var run = await RunAsync(new string('q', length), "--arch dcam");

        Assert.Equal(
            (exitCode, message.Length > 0),
            (run.ExitCode, run.Error.Contains("--max-length", StringComparison.Ordinal)));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_fast_pattern_is_cut_to_its_rarest_part()
    {
        var rules = folder.Write("a.rules", $"alert tcp any any -> any any (content:\"{Long}\"; sid:1;)");
        var project = folder.Write("p.yaml", "match: fast-patterns\nmax_length: 6");

        var run = await CliRun.Of(
            "scan", rules, "--config", project, "--input", folder.Write("in", Notation.Bytes(Long)), "--json");

        Assert.Equal("deadbeefcafe", (string)run.Json["pattern"]!);
        var book = RuleBook.Load([rules], new() { Match = "fast-patterns", MaxLength = 6 });
        Assert.Equal("\"|de ad be ef ca fe|\"", $"{Assert.Single(book.Patterns)}");
    }

    [Theory]
    [InlineData(33, 0)]
    [InlineData(34, 2)]
    public async Task An_update_keeps_the_carry_and_refuses_a_pattern_that_needs_more(int length, int exitCode)
    {
        await GenerateAsync("attack!!", "--arch bitmap-ac --set spare=1000");

        var run = await CliRun.Of(
            "update", folder["core"], folder.Write("b.txt", new string('q', length)), "-o", folder["next"]);

        Assert.True(run.ExitCode == exitCode, run.Error);
        Assert.True(exitCode == 0
            ? CoreFolder.Open(folder["core"]).Core.Flows == CoreFolder.Open(folder["next"]).Core.Flows
            : run.Error.Contains("--set carry=33", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "", 0)]
    [InlineData("--frames", "", 1)]
    [InlineData("--frames --flows 16", "", 1)]
    [InlineData("--frames --per-packet", "", 0)]
    [InlineData("", "frames: true", 1)]
    [InlineData("", "frames: true\nper_packet: true", 0)]
    public async Task Scan_follows_flows_where_the_core_of_the_same_options_does(
        string options, string project, int matches)
    {
        var input = folder.Write("a.pcap", new Wire().Connect().Ask("attack!!", 4).Wire.Pcap());
        var config = folder.Write("p.yaml", $"patterns: ['attack!!']\n{project}");

        var run = await CliRun.Of(
            ["scan", "--config", config, "--input", input, "--count", "--json", .. Words(options)]);

        Assert.Equal(matches, (int)run.Json["matches"]!);
    }

    [Fact]
    public void A_record_has_its_flow_in_the_bytes_that_the_manual_gives()
    {
        var book = RuleBook.Load([folder.Write("a.txt", "attack!!")]);
        var decoder = book.Compile(new CoreOptions { Arch = "dcam", Frames = true, Records = true }).CreateDecoder();

        var results = decoder.DecodeRecords(Convert.FromHexString(
            "000000000000" + "0000" + "000000" + "09" + "07000000"
            + "23010000" + "03" + "01" + "01" + "00" + new string('0', 16)
            + "000000000000" + "0000" + "000000" + "01" + "07000000" + new string('0', 32)));

        Assert.Equal((true, "gap"), (results[0].IsUnparsed, results[0].UnparsedReason));
        Assert.Equal(
            (0x123, true, false), (results[0].Flow!.Number, results[0].Flow!.IsToClient, results[0].Flow!.IsNew));
        Assert.Equal((null, null), (results[1].Flow, results[1].UnparsedReason));
    }

    [Theory]
    [InlineData("entries", 3)]
    [InlineData("entries", 64)]
    [InlineData("carry", 0)]
    [InlineData("holes", -1)]
    [InlineData("run_bytes", 1 << 30)]
    public async Task A_manifest_with_sizes_that_no_core_has_is_damaged(string key, int value)
    {
        await GenerateAsync("attack!!", "--arch dcam");
        var manifest = JsonNode.Parse(File.ReadAllText(folder["core/manifest.json"]))!;
        manifest["flows"]![key] = value;
        folder.Write("core/manifest.json", manifest.ToJsonString());

        var error = Assert.Throws<BadInputException>(() => CoreFolder.Open(folder["core"]));

        Assert.Contains("its flows are out of range", error.Message, StringComparison.Ordinal);
    }

    private static string[] Words(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private Task<CliRun> RunAsync(string list, string options) =>
        CliRun.Of(["generate", folder.Write("a.txt", list), "--frames", "-o", folder["core"], .. Words(options)]);

    private async Task GenerateAsync(string list, string options)
    {
        var run = await RunAsync(list, options);
        Assert.True(run.ExitCode == 0, run.Error);
    }
}
