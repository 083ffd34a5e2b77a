using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Stages.Flows;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.RtlTests.Stages;

public class FlowTests
{
    private static readonly PatternSet Patterns = Notation.Patterns(StreamCases.Text);
    private static readonly Transfer Reset = new(default, Ending.Reset);

    private static readonly string[] OpenedTunnels =
    [
        "MPLS", "two MPLS labels", "PPPoE", "IP in IP", "IPv6 in IPv4", "MPLS in IP", "GRE",
        "GRE with checksum, key and sequence", "Ethernet over GRE", "ERSPAN type I", "ERSPAN type II",
        "ERSPAN type III", "ERSPAN type III with a subheader", "VXLAN", "VXLAN with a tag", "Geneve with an option",
        "Geneve around IP",
    ];

    /// <summary>A reset before each case, and so an empty table in the cycle after it.</summary>
    [Theory]
    [InlineData("shift-or 1 tunnels=off ip_extensions=0", "icarus")]
    [InlineData("bcam 3 tunnels=off ip_extensions=0 results=per-packet", "ghdl")]
    [InlineData("cam 4 tunnels=off ip_extensions=0 records=on", "icarus")]
    [InlineData("dcam 16 replicas=2 replica_buffer=256", "ghdl")]
    [InlineData("nfa 8 tunnels=off ip_extensions=0", "icarus")]
    [InlineData("bit-split 2 tunnels=off ip_extensions=0", "icarus")]
    [InlineData("bitmap-ac 4 tunnels=off ip_extensions=0 memory=external", "icarus")]
    [InlineData("bitmap-ac 4 tunnels=off ip_extensions=0 compress=off engines=2", "icarus")]
    [InlineData("hashed 8 tunnels=off ip_extensions=0", "icarus")]
    public async Task Every_engine_gives_each_case(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync($"{variant} frames=on flows=16 hole_buffer=2048", simulator, Patterns);
        var cases = StreamCases.All.Select(one => (one.Key, Case: one.Value, Packets: one.Value.Packets())).ToList();

        var (verdict, reported) =
            await bench.PassAsync(cases.SelectMany(one => one.Packets.Select(Transfer.Of).Prepend(Reset)), 0);

        var (first, flags) = (0, verdict.Flagged.ToLookup(one => one.Packet, one => one.Reason));
        foreach (var (name, expected, packets) in cases)
        {
            string Listed<T>(Func<long, IEnumerable<T>> of) => string.Join(
                ' ',
                packets.SelectMany(packet => of(first + packet.Number), (packet, one) => $"{packet.Number}:{one}"));
            Assert.Equal(
                (name, expected.Matches, expected.Flags),
                (name, Listed(packet => reported[packet].Select(match => match.End)), Listed(packet => flags[packet])));
            first += packets.Count;
        }
    }

    /// <summary>A ring shorter than the bus and longer; a bus with gaps in its circle; and lost frames.</summary>
    [Theory]
    [InlineData("hashed --width 64 --set carry=26 --set flows=64 --set hole_buffer=2048")]
    [InlineData("dcam --width 6 --set carry=70 --set holes=3 --input-fifo --set input_buffer=1024 --records")]
    public async Task Generated_disorder_passes(string options)
    {
        using var core = await ExampleCore.OfListAsync(["--frames", "--arch", .. options.Split(' ')]);

        var run = await CliRun.Of("verify", core.Root, "--simulator", "verilator", "--stall", "--json");

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.Equal(
            NamedReason.In(FlowLabel.ReasonBits).Select(one => one.Name).Order(),
            run.Json["unparsed_reasons"]!.AsObject().Select(one => one.Key));
    }

    [Fact]
    public async Task A_regex_is_found_across_segments()
    {
        var patterns = new PatternSet([], [RegexPattern.Parse("a[0-9]{2,6}z"), RegexPattern.Parse("[5-9]z")]);
        using var bench = await Bench.BuildAsync("nfa 2 frames=on tunnels=off ip_extensions=0", "icarus", patterns);

        var ends = await bench.ReportedAsync(
            Sent(new Wire().Connect().Ask("-a123456z-a1z", 2, 5, 9, 11).Wire), stallSeed: 3);

        Assert.Equal(
            ["8 /[5-9]z/ 4", "8 /a[0-9]{2,6}z/ 4"],
            ends.Select(one => $"{one.Key.Packet} {one.Key.Pattern} {one.Single()}")
            .Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("ghdl")]
    public async Task Inline_a_drop_holds_for_its_flow_but_that_of_an_early_segment_does_not(string simulator)
    {
        using var bench = await Bench.BuildAsync(
            "dcam 8 frames=on tunnels=off ip_extensions=0 inline=on on_match=drop", simulator, Patterns);
        async Task<long> DroppedAsync(Func<Wire, Connection> send) =>
            (await bench.VerdictAsync(Sent(send(new Wire()).Wire), stallSeed: 2)).Frames!.Dropped;

        // The second half, its ACK, the half again, and the answer.
        Assert.Equal(4, await DroppedAsync(wire =>
            wire.Connect().Ask("attack!!", 4).Segment(Side.Client, 4, "ck!!").Ack(Side.Server)));
        Assert.Equal(1, await DroppedAsync(wire =>
            wire.Connect().Segment(Side.Client, 4, "attack!!").Ask("fine").Ask("too")));
        Assert.Equal(3, await DroppedAsync(wire => wire.Connect().Segment(Side.Client, 4, "ck!!").Ask("attack!!", 4)));
        Assert.Equal(0, await DroppedAsync(wire => wire.Midway().Ask("fine").Answer("too")));
        Assert.Equal(2, await DroppedAsync(wire =>
            wire.Connect(clientPort: 5000).Ask("attack!!").Wire.Connect(clientPort: 5000).Ask("fine")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_flood_hides_no_match_and_new_flows_are_followed_at_once(bool floodHasData)
    {
        using var bench = await Bench.BuildAsync(
            "dcam 8 frames=on tunnels=off ip_extensions=0 flows=16", "icarus", Patterns);
        var wire = new Wire();
        var victim = wire.Connect().Ask("atta");
        foreach (var _ in Enumerable.Range(0, 160))
        {
            wire.Midway().Segment(Side.Client, -1, floodHasData ? "x" : "", TcpFlags.Syn);
        }

        victim.Segment(Side.Client, 4, "ck!!").Wire.Connect().Ask("attack!!", 4);

        var (verdict, reported) = await bench.PassAsync(Sent(wire), stallSeed: 0);

        // Handshakes alone put out only each other.
        Assert.Equal(floodHasData ? [172] : [166, 172], reported.Select(packet => packet.Key));
        Assert.Equal(floodHasData ? [new(166, "no_room")] : [], verdict.Flagged.ToList());
    }

    /// <summary>The model knows no time, so <c>verify</c> fails where an entry ages out. Its files tell.</summary>
    [Theory]
    [InlineData(0, "evicted no_room")]
    [InlineData(1200, "")]
    public async Task Entries_and_scars_age_out(int idleFrames, string reasons)
    {
        using var core = await ExampleCore.OfListAsync(
            "--frames --arch dcam --width 8 --set flows=16 --set tunnels=off --set ip_extensions=0".Split(' '));
        core.Edit("rtl/rulefab.v", ".TICK_BITS(32)", ".TICK_BITS(6)");
        var wire = new Wire();
        var header = Wire.Header(Transport.Other, 0, 0) with { Protocol = 253 };
        Array.ForEach(new int[40], _ => wire.Midway().Segment(Side.Client, -1, "x", TcpFlags.Syn));
        Array.ForEach(new int[idleFrames], _ => wire.Add(header, ""));
        wire.Connect(clientPort: 5000).Ask("/etc/shadow").Close();
        Array.ForEach(
            [5001, 5002, 5003, 5004, 5005, 5006], port => wire.Midway(clientPort: port).Segment(Side.Client, 0, "y"));
        File.WriteAllBytes(core["in.pcap"], wire.Pcap());

        var run = await CliRun.Of(
            "verify", core.Root, "--input", core["in.pcap"], "--unparsed", core["flags"], "--json");

        var flagged = File.ReadLines(core["flags"]).Select(line => (string)JsonNode.Parse(line)!["reason"]!);
        Assert.Equal((idleFrames == 0, reasons), (run.ExitCode == 0, string.Join(' ', flagged.Distinct().Order())));
    }

    [Fact]
    public async Task The_shortest_frames_take_a_cycle_each_whether_of_new_flows_or_of_one()
    {
        using var bench = await Bench.BuildAsync(
            "hashed 64 frames=on flows=1024 hole_buffer=2048 confirm=off", "verilator", Patterns);
        var (opening, one) = (new Wire(), new Wire().Midway());
        foreach (var place in Enumerable.Range(0, 600))
        {
            opening.Midway().Segment(Side.Client, -1, "0123456789", TcpFlags.Syn);
            one.Segment(Side.Client, 10 * place, "ck!!--atta");
        }

        foreach (var (wire, matches) in new[] { (opening, 0), (one.Wire, 599) })
        {
            var verdict = await bench.VerdictAsync(Sent(wire));

            Assert.Equal(
                (matches, 0, 600L + bench.Core.Latency), (verdict.Matches, verdict.StallCycles, verdict.Cycles));
        }
    }

    [Theory]
    [InlineData("dcam 1")]
    [InlineData("dcam 5 holes=0 tunnels=off ip_extensions=0")]
    [InlineData("dcam 8 holes=3 carry=2048 inline=off records=on")]
    [InlineData("dcam 2 inline=on vlan_tags=0 ip_extensions=0")]
    [InlineData("hashed 64 holes=1 carry=7 flows=1048576")]
    public async Task The_linters_print_nothing(string variant)
    {
        foreach (var language in CoreSpec.Languages)
        {
            await LintTests.Lint(Patterns, EngineVariants.Spec($"{variant} frames=on", language));
        }
    }

    [Theory]
    [InlineData("dcam 1", "icarus")]
    [InlineData("dcam 7", "ghdl")]
    [InlineData("dcam 12 replicas=2 replica_buffer=256", "icarus")]
    public async Task A_tunnel_gives_the_payload_of_the_decoder_or_is_flagged(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(
            $"{variant} frames=on holes=0", simulator, Notation.Patterns(FrameCases.Text));
        var cases = FrameCases.All
            .Where(one => one.Value.Packet == FrameCases.Text && one.Value.Bytes.Length < 1000)
            .ToList();
        var frames = cases.Select(one => new Frame((LinkType)one.Value.Link, one.Value.Bytes));

        var (verdict, reported) = await bench.PassAsync(
            frames.SelectMany(one => new[] { Reset, new(default) { Frame = one } }), stallSeed: 0);

        var flagged = verdict.Flagged.Select(one => one.Packet).ToHashSet();
        var opened = cases.Index().Where(one => !flagged.Contains(one.Index + 1)).ToList();
        Assert.All(opened, one => Assert.Equal(FrameCases.Text.Length, reported[one.Index + 1].First().End));
        var names = opened.Select(one => one.Item.Key).ToHashSet();
        Assert.Empty(OpenedTunnels.Except(names));
        Assert.Empty(
            names.Intersect(["GRE within GRE", "GRE within VXLAN", "Teredo", "PPTP", "a pseudowire without one"]));
    }

    private static IEnumerable<Transfer> Sent(Wire wire) => wire.Packets().Select(Transfer.Of);
}
