using RuleFab.Cores;
using RuleFab.Stages.Parser;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;
using RuleFab.Verification.Simulations;

namespace RuleFab.RtlTests.Stages;

/// <summary>The input FIFO, the inline wrapper and the record adapter, alone and together.</summary>
public class AdapterTests
{
    private const string All = "frames=on per_packet=on inline=on input_fifo=on records=on";
    private const string SmallFifo = "dcam 4 input_fifo=on input_buffer=64";

    public static TheoryData<string> Simulators => ["icarus", "ghdl"];

    [Theory]
    [InlineData("shift-or 1 frames=on per_packet=on vlan_tags=0 ip_extensions=0")]
    [InlineData("dcam 3 inline=on inline_buffer=64 bad_frames=on per_packet=on")]
    [InlineData("dcam 2 frames=on per_packet=on flag_unknown_types=off flag_fragments=off flag_udp_tunnels=off")]
    [InlineData("bitmap-ac 2 flows=4 input_fifo=on input_buffer=64")]
    [InlineData("shift-or 2 records=on offset_bits=48 tag_bits=32")]
    [InlineData("shift-or 4 input_fifo=on")]
    [InlineData($"dcam 64 replicas=8 tag_bits=32 {All}")]
    [InlineData($"bitmap-ac 4 memory=external {All}")]
    public async Task The_linters_print_nothing(string variant)
    {
        foreach (var language in CoreSpec.Languages)
        {
            await LintTests.Lint(Notation.Patterns("ab", "c/i"), EngineVariants.Spec(variant, language));
        }
    }

    [Theory]
    [InlineData($"shift-or 8 results=per-packet input_buffer=256 on_match=drop {All}", "icarus")]
    [InlineData($"dcam 8 input_buffer=256 inline_buffer=128 on_unparsed=drop {All}", "ghdl")]
    [InlineData("bit-split 2 frames=on per_packet=on inline=on ip_extensions=0", "icarus")]
    [InlineData("bitmap-ac 4 frames=on per_packet=on records=on flows=4", "icarus")]
    public async Task Any_engine_passes_generated_stimulus_with_them(string variant, string simulator)
    {
        var patterns = Notation.Patterns("he", "she", "HERS/i");
        using var bench = await Bench.BuildAsync(variant, simulator, patterns);
        var generated = Stimulus.Short(patterns, bench.Core.Spec.Width);
        var traffic = new FrameStimulus(bench.Core.Spec.Stage<ParserStage>().Reach).WithOddFrames(generated);

        var (verdict, _) = await bench.PassAsync(traffic, stallSeed: 5);

        Assert.True(verdict is { Matches: > 20, Frames.Unparsed: > 5 }, $"{verdict}");
    }

    [Fact]
    public async Task Records_of_one_end_may_come_in_any_order_also_where_the_offset_wraps()
    {
        using var bench = await Bench.BuildAsync(
            "nfa 1 records=on offset_bits=8", "icarus", Notation.Patterns("iia", "a/i", "z"));
        Transfer[] traffic = [new("iia"u8.ToArray()), new((byte[])[(byte)'z', .. new byte[255], (byte)'a'])];

        var (verdict, _) = await bench.PassAsync(traffic, stallSeed: 0);

        Assert.Equal(4, verdict.Matches);
    }

    [Theory]
    [InlineData("frames=on per_packet=on ip_extensions=1")]
    [InlineData("frames=on per_packet=on ip_extensions=1 flow_control=elastic")]
    [InlineData("inline=on input_fifo=on records=on")]
    public async Task One_beat_takes_the_stated_latency(string adapters)
    {
        using var bench = await Bench.BuildAsync($"dcam 4 {adapters}", "icarus", Notation.Patterns("a"));

        var (verdict, _) = await bench.PassAsync([Framed([1, 2, 3])], stallSeed: 0);

        Assert.Equal(1 + bench.Core.Latency, verdict.Cycles);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task The_fifo_loses_a_frame_that_is_one_beat_too_long_and_no_other(string simulator)
    {
        using var bench = await Bench.BuildAsync(SmallFifo, simulator, Notation.Patterns("a"));
        int[] lengths = [64, 4, 65, 1, 200, 0, 64];

        var (verdict, reported) = await bench.PassAsync(lengths.Select(length => Letters('a', length)), stallSeed: 0);

        // The second finds the FIFO full of the first.
        Assert.Equal(new FrameCounts(Unparsed: 0, Lost: 3, Marked: 0, Dropped: 0), verdict.Frames);
        Assert.Equal([64, 0, 0, 1, 0, 0, 64], lengths.Select((_, index) => reported[index + 1].Count()));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task The_fifo_loses_nothing_at_full_rate_and_whole_frames_when_the_sink_pauses(string simulator)
    {
        using var bench = await Bench.BuildAsync(SmallFifo, simulator, Notation.Patterns("a"));
        var lengths = Enumerable.Range(0, 300).Select(index => 1 + (index * 7 % 28)).ToList();
        var traffic = lengths.ConvertAll(length => Letters('a', length));

        var (steady, _) = await bench.PassAsync(traffic, stallSeed: 0);
        var (paused, reported) = await bench.PassAsync(traffic, stallSeed: 2);

        Assert.Equal(0, steady.Frames!.Lost);
        Assert.InRange(paused.Frames!.Lost, 10, 200);
        Assert.Equal(lengths.Count - paused.Frames.Lost, reported.Count);
        Assert.All(reported, packet => Assert.Equal(lengths[(int)packet.Key - 1], packet.Count()));
    }

    [Theory]
    [InlineData("icarus", "", 3, 1)]
    [InlineData("ghdl", "on_match=drop on_unparsed=mark", 1, 3)]
    [InlineData("icarus", "on_match=drop", 0, 4)]
    [InlineData("icarus", "on_match=pass on_unparsed=drop", 0, 3)]
    [InlineData("ghdl", "on_unparsed=pass records=on", 2, 1)]
    public async Task A_frame_is_passed_marked_or_dropped(string simulator, string settings, int marked, int dropped)
    {
        using var bench = await Bench.BuildAsync(
            $"dcam 8 frames=on per_packet=on inline=on inline_buffer=128 {settings}",
            simulator,
            Notation.Patterns("evil"));
        byte[][] frames =
        [
            Headers.UdpFrame("good"),
            Headers.UdpFrame("evil, evil"),
            Headers.UdpFrame(new string('.', 128 - 42)),
            Headers.UdpFrame(new string('.', 129 - 42)),
            Headers.Ethernet("8847", "good"u8.ToArray()),
            Headers.Ethernet("8847", "evil"u8.ToArray()),
            [.. Headers.UdpFrame("ev"), .. "il, in a trailer that outlasts the verdict: ......................"u8],
        ];

        foreach (var stallSeed in new[] { 0, 4 })
        {
            var (verdict, _) = await bench.PassAsync(frames.Select(Framed), stallSeed);

            Assert.Equal(new FrameCounts(Unparsed: 2, Lost: 0, marked, dropped), verdict.Frames);
        }
    }

    [Theory]
    [InlineData("icarus", "input_fifo=on")]
    [InlineData("ghdl", "frames=on per_packet=on")]
    public async Task A_frame_that_the_mac_marks_as_bad_is_dropped(string simulator, string settings)
    {
        using var bench = await Bench.BuildAsync(
            $"dcam 8 inline=on bad_frames=on per_packet=on {settings}", simulator, Notation.Patterns("evil"));
        string[] texts = ["good", "evil", "evil too"];
        var frames = texts.Select(text => Framed(Headers.UdpFrame(text)));

        var (verdict, _) = await bench.PassAsync([.. frames.Select(one => one with { IsBad = true }), .. frames], 3);

        Assert.Equal(new FrameCounts(Unparsed: 0, Lost: 0, Marked: 2, Dropped: 3), verdict.Frames);
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task A_pre_filters_false_positives_mark_their_frames(string lang)
    {
        using var folder = new TempFolder();
        const string Long = "a pattern that is far longer than any window of the filter";
        var nearMiss = new FrameCase(1, Headers.UdpFrame($"!{Long[1..]}, {Long[..^1]}!"));
        await File.WriteAllBytesAsync(folder["near.pcapng"], FrameCases.Capture([nearMiss, nearMiss]));
        var options =
            $"--lang {lang} --arch hashed --width 8 --set confirm=off --frames --per-packet --inline --records";
        await CliRun.Of(["generate", folder.Write("list.txt", Long), "-o", folder["core"], .. options.Split(' ')]);

        var run = await CliRun.Of("verify", folder["core"], "--input", folder["near.pcapng"], "--json", "--stall");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal((0, 2), ((int)run.Json["matches"]!, (int)run.Json["frames"]!["marked"]!));
    }

    [Fact]
    public async Task The_inline_wrapper_costs_no_cycle_on_short_frames_behind_a_long_one()
    {
        using var bench = await Bench.BuildAsync(
            "dcam 8 frames=on per_packet=on inline=on inline_buffer=2048", "icarus", Notation.Patterns("evil"));
        var lengths = Enumerable.Range(0, 120).Select(index => index % 40 == 0 ? 1514 : 60);

        var (verdict, _) = await bench.PassAsync(
            lengths.Select(length => Framed(Headers.UdpFrame("evil".PadRight(length - 42)))), stallSeed: 0);

        Assert.Equal((0, 120), (verdict.StallCycles, verdict.Frames!.Marked));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task The_adapter_gives_a_record_in_every_cycle(string simulator)
    {
        using var bench = await Bench.BuildAsync("shift-or 4 records=on", simulator, Notation.Patterns("a", "A/i"));

        var (dense, _) = await bench.PassAsync([Letters('a', 100)], stallSeed: 0);
        var (sparse, _) = await bench.PassAsync([new(Notation.Bytes("A....A....A....A"))], stallSeed: 0);

        Assert.Equal((200, 200 + bench.Core.Latency), (dense.Matches, dense.Cycles));
        Assert.Equal((4, 0), (sparse.Matches, sparse.StallCycles));
    }

    [Theory]
    [InlineData("verilog", "rtl/rulefab_inline.v", "oldest_action[1] ||", "", "no verdict to pass")]
    [InlineData("verilog", "rtl/rulefab_inline.v", "dropped + 32'd1", "dropped", "a counter of frames is wrong")]
    [InlineData("verilog", "rtl/rulefab_input_fifo.v", "&& !losing", "&& !losing && in_tag != 3", "was room")]
    [InlineData("vhdl", "rtl/rulefab_inline.vhd", "oldest_action(0) & oldest", "'0' & oldest", "wrong beat or mark")]
    [InlineData("vhdl", "rtl/rulefab_frame_link.vhd", "x\"8100\"", "x\"8101\"", "FAIL")]
    public async Task The_testbench_finds_a_broken_adapter(
        string lang, string file, string before, string after, string fault)
    {
        var options = $"--lang {lang} --arch dcam --width 8 --frames --per-packet --inline --input-fifo "
            + "--set on_match=drop --set on_unparsed=mark --set input_buffer=512 --set inline_buffer=512 "
            + "--set ip_extensions=0";
        using var core = await ExampleCore.OfListAsync(options.Split(' '));
        core.Edit(file, before, after);

        var (exitCode, output) = await Programs.RunAsync(core.Root, "make");

        Assert.NotEqual(0, exitCode);
        Assert.Contains(fault, output, StringComparison.Ordinal);
    }

    private static Transfer Letters(char letter, int count) => new(Notation.Bytes(new string(letter, count)));

    private static Transfer Framed(byte[] frame) => new(frame) { Frame = new Frame(LinkType.Ethernet, frame) };
}
