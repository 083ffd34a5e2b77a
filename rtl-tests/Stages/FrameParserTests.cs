using System.Text.Json.Nodes;
using RuleFab.Patterns;
using RuleFab.Stages.Parser;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.RtlTests.Stages;

public class FrameParserTests
{
    /// <summary>They show both ends of a payload, and any zero of a header or of padding that is let through.</summary>
    private static readonly PatternSet Patterns = Notation.Patterns(FrameCases.Text, "t", "d", "|00|");

    /// <summary>Widths of every grain, and with and without a gap in the ring of lanes.</summary>
    [Theory]
    [InlineData("dcam 1", "icarus")]
    [InlineData("dcam 2 vlan_tags=0 ip_extensions=0", "ghdl")]
    [InlineData("dcam 3", "ghdl")]
    [InlineData("dcam 4 vlan_tags=8 ip_extensions=1", "icarus")]
    [InlineData("dcam 6", "icarus")]
    [InlineData("dcam 5 flow_control=elastic", "ghdl")]
    [InlineData("dcam 21 replicas=3 replica_buffer=256", "icarus")]
    [InlineData("dcam 24 replicas=3 replica_buffer=256", "ghdl")]
    [InlineData("dcam 64 replicas=8 replica_buffer=256", "icarus")]
    [InlineData("dcam 64 replicas=8 replica_buffer=256", "ghdl")]
    public async Task Any_frame_gives_the_payload_of_the_decoder_or_is_flagged(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync($"{variant} frames=on per_packet=on", simulator, Patterns);
        var generated = new FrameStimulus(bench.Core.Spec.Stage<ParserStage>().Reach);
        var payload = Notation.Bytes(FrameCases.Text).ToArray();
        var rounds = Math.Min(bench.Core.Spec.Width, 3);
        List<Transfer> traffic =
        [
            .. FrameCases.All.Values.Where(one => one.Bytes.Length < 1000).Select(Send),
            .. Enumerable.Range(0, rounds).SelectMany(_ => generated.Odd(payload)).Select(Send),
            .. Enumerable.Range(0, 12 * rounds).Select(length => Send(generated.Around(Text(length * 5)))),
        ];

        var (verdict, _) = await bench.PassAsync(traffic, stallSeed: 0);
        await bench.PassAsync(traffic.TakeLast(traffic.Count / 3), stallSeed: 3);

        Assert.True(verdict.StallCycles == 0 || bench.Core.Spec.Replicas > 1, "The parser stalled.");
        Assert.InRange(verdict.Frames!.Unparsed, 30, traffic.Count - 40);
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("ghdl")]
    public async Task Offsets_count_from_the_payload_and_a_flagged_frame_still_gives_its_match(string simulator)
    {
        using var bench = await Bench.BuildAsync(
            "dcam 8 frames=on per_packet=on flag_fragments=off", simulator, Notation.Patterns(FrameCases.Text));
        var cases = FrameCases.All.Where(one => one.Value.Packet == FrameCases.Text)
            .ExceptBy(FrameCases.TagsUnknownToTheParser.Union(FrameCases.TunnelsUnknownToTheParser), one => one.Key)
            .ToList();

        var (verdict, reported) = await bench.PassAsync(cases.Select(one => Send(one.Value)), stallSeed: 0);

        Assert.Equal(cases.Count(one => FrameCases.PastTheParser.Contains(one.Key)), verdict.Frames!.Unparsed);
        Assert.All(cases.Index(), one => Assert.Equal(
            FrameCases.PastTheParser.Contains(one.Item.Key),
            Assert.Single(reported[one.Index + 1]).End != FrameCases.Text.Length));
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task Verify_warns_where_the_parser_is_set_not_to_flag_what_scan_opens(string lang)
    {
        using var folder = new TempFolder();
        string[] tunnels = [.. FrameCases.TunnelsUnknownToTheParser], tags = [.. FrameCases.TagsUnknownToTheParser];
        string[] names = ["NFLOG", .. tunnels, .. tags];
        var input = folder.Write("in.pcapng", FrameCases.Capture(names.Select(name => FrameCases.All[name])));
        var options = $"--frames --per-packet --arch dcam --width 8 --lang {lang} --set flag_unknown_types=off "
            + "--set flag_udp_tunnels=off";
        var list = folder.Write("list.txt", "the pay\n");
        await CliRun.Of(["generate", list, "-o", folder["core"], .. options.Split(' ')]);

        var run = await CliRun.Of("verify", folder["core"], "--input", input, "--json", "--matches", folder["found"]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(0, (int)run.Json["frames"]!["unparsed"]!);
        Assert.Contains($"in {names.Length - 1} frames, first in packet 2,", run.Error, StringComparison.Ordinal);
        var found = File.ReadLines(folder["found"]).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(Enumerable.Range(1, 1 + tunnels.Length), found.Select(match => (int)match["packet"]!));
        Assert.Equal(1, found.Count(match => (int)match["end"]! == "the pay".Length));
    }

    [Theory]
    [InlineData("dcam 7", "icarus")]
    [InlineData("dcam 8", "ghdl")]
    public async Task A_frame_is_flagged_if_it_is_cut_anywhere_in_its_headers(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync($"{variant} frames=on per_packet=on", simulator, Patterns);
        var ip = FrameCases.All["IPv6 extension headers"].Bytes;
        var frame = Headers.Ethernet("88a8 0001 8100 0002 86dd", ip);
        var cuts = Enumerable.Range(0, frame.Length + 1).Select(length => Send(frame[..length]) with
        {
            Ending = length % 3 == 0 ? Ending.EmptyBeat : Ending.WithLastByte,
        });

        var (verdict, _) = await bench.PassAsync(cuts, stallSeed: 0);

        Assert.Equal((frame.Length - FrameCases.Text.Length, 0), (verdict.Frames!.Unparsed, verdict.StallCycles));
    }

    [Fact]
    public async Task The_longest_headers_and_packets_are_read()
    {
        using var bench = await Bench.BuildAsync(
            "dcam 8 frames=on per_packet=on offset_bits=20", "icarus", Notation.Patterns("end"));
        byte[] Ending(int length) => [.. new byte[length - 3], .. "end"u8];
        byte[] options = [60, 0xff, .. new byte[2046], 17, 0xff, .. new byte[2046], .. Headers.Udp(Ending(3))];
        byte[][] frames =
        [
            Headers.Ethernet("86dd", Headers.Ipv6(0, options)),
            Headers.Ethernet("86dd", [.. Headers.Ipv6(17, Headers.Udp(Ending(65_527))), .. "end"u8]),
        ];

        var (verdict, reported) = await bench.PassAsync(frames.Select(Send), stallSeed: 0);

        Assert.Equal(0, verdict.Frames!.Unparsed);
        Assert.Equal([3, 65_527], reported.Select(packet => Assert.Single(packet).End));
    }

    [SharedDataTheory]
    [InlineData("vlan-qinq-http.pcap", "vhdl", 42, 15_429)]
    [InlineData("ethernet-smtp.pcap", "verilog", 125, null)]
    public async Task Verify_feeds_it_the_frames_of_a_capture(string capture, string lang, int frames, int? bytes)
    {
        using var core = await ExampleCore.GenerateAsync(
            "--frames", "--per-packet", "--arch", "dcam", "--width", "8", "--lang", lang);
        var input = Repository.Data($"captures/{capture}");

        var run = await CliRun.Of("verify", core.Root, "--input", input, "--json", "--matches", core["matches"]);

        var verdict = JsonNode.Parse(run.Output)!;
        Assert.Equal((0, frames, 0), (run.ExitCode, (int)verdict["packets"]!, (int)verdict["frames"]!["unparsed"]!));
        Assert.True(bytes is null || bytes == (int)verdict["bytes"]!);
        var scan = await CliRun.Of("scan", ExampleCore.Rules, "--input", input, "--json");
        Assert.Equal(scan.Output, await File.ReadAllTextAsync(core["matches"]));
    }

    [Fact]
    public async Task The_matches_of_a_folder_name_their_files_as_those_of_scan_do()
    {
        using var core = await ExampleCore.GenerateAsync("--frames", "--per-packet", "--arch", "dcam", "--width", "8");
        using var input = new TempFolder();
        input.Write("a.pcap", CaptureBuilder.Pcap("", "passwd"));
        input.Write("b.pcap", CaptureBuilder.Pcap());
        var text = input.Write("c.txt", "cmd.exe");

        var run = await CliRun.Of("verify", core.Root, "--input", input.Root, "--matches", core["matches"]);
        var overwriting = await CliRun.Of("verify", core.Root, "--input", input.Root, "--matches", text);

        Assert.Equal((0, "", 2), (run.ExitCode, run.Error, overwriting.ExitCode));
        var scan = await CliRun.Of("scan", ExampleCore.Rules, "--input", input.Root, "--json");
        Assert.Equal(2, scan.Lines.Length);
        Assert.Equal(scan.Output, await File.ReadAllTextAsync(core["matches"]));
    }

    private static byte[] Text(int length) =>
        [.. Enumerable.Range(0, length).Select(at => (byte)FrameCases.Text[at % FrameCases.Text.Length])];

    private static Transfer Send(FrameCase one) => new(default) { Frame = new Frame((LinkType)one.Link, one.Bytes) };

    private static Transfer Send(byte[] frame) => new(default) { Frame = new Frame(LinkType.Ethernet, frame) };
}
