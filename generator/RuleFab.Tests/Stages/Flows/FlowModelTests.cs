using System.Text.Json.Nodes;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Stages.Flows;

public class FlowModelTests
{
    private static readonly PatternSet Patterns = Notation.Patterns(StreamCases.Text);
    private static readonly ParserReach Reach = new(VlanTags: 2, IpExtensions: 4, OpensTunnels: true);
    private static readonly FlowShape Small = new(Entries: 16, Carry: 7, Holes: 4, RunBytes: 2048, DropsEarly: false);

    public static TheoryData<string> Cases => [.. StreamCases.All.Keys];

    /// <summary>The test vector of the Keccak team's XKCP for six rounds on a state of zeros.</summary>
    [Fact]
    public void The_digest_is_made_of_Xoodoo()
    {
        var state = new uint[12];

        FlowDigest.Permute(state, rounds: 6);

        Assert.Equal([0x28c9cea3u, 0xad204f60, 0x2ec3d0d6, 0xf050c7c5, 0x08dc1225, 0x61992304], state[..6]);
    }

    [Fact]
    public void A_digest_is_that_of_both_directions_and_of_no_other_protocol_or_seed()
    {
        var header = Wire.Header(Transport.Tcp, 1025, 80);
        var digest = FlowDigest.Of(header);

        Assert.Equal(digest with { FromLow = !digest.FromLow }, FlowDigest.Of(Wire.Reversed(header)));
        Assert.NotEqual(digest.Stored, FlowDigest.Of(Wire.Header(Transport.Udp, 1025, 80)).Stored);
        Assert.NotEqual(digest.Stored, FlowDigest.Of(header with { IsIpv6 = true }).Stored);
        Assert.NotEqual(digest.Spread, FlowDigest.Of(header, seed: 1).Spread);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_model_of_the_stage_gives_each_case(string name)
    {
        var (reported, flagged) = Follow(Small, Patterns, StreamCases.All[name].Packets());

        Assert.Equal(
            StreamCases.All[name].Matches, string.Join(' ', reported.Select(one => $"{one.Packet}:{one.Match.End}")));
        Assert.Equal(
            StreamCases.All[name].Flags, string.Join(' ', flagged.Select(one => $"{one.Packet}:{one.Reason}")));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Scan_gives_each_case(string name)
    {
        using var folder = new TempFolder();
        var wire = new Wire();
        StreamCases.All[name].Send(wire);

        var run = await CliRun.Of(
            "scan", folder.Write("a.txt", StreamCases.Text), "--frames",
            "--input", folder.Write("a.pcap", wire.Pcap()), "--json");

        var found = run.Lines.Select(line => JsonNode.Parse(line)!)
            .Select(match => $"{match["packet"]}:{match["end"]}");
        Assert.Equal((0, StreamCases.All[name].Scanned), (run.ExitCode, string.Join(' ', found)));
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(2049, 0)]
    public async Task Scan_keeps_a_stream_through_a_flood_or_says_that_it_did_not(int longest, int matches)
    {
        using var folder = new TempFolder();
        var victim = new Wire().Connect().Ask("atta");
        foreach (var client in Enumerable.Range(1, 120_000))
        {
            victim.Wire.Add(Wire.Header(Transport.Tcp, 1025, 80, (uint)client), "x");
        }

        var list = folder.Write("a.txt", $"{StreamCases.Text}\n{new string('q', longest)}");
        var input = folder.Write("a.pcap", victim.Ask("ck!!").Wire.Pcap());

        var run = await CliRun.Of("scan", list, "--frames", "--input", input, "--count", "--json");

        var isTold = run.Error.Contains("too-many-streams", StringComparison.Ordinal);
        Assert.Equal((matches, matches == 0), ((int)run.Json["matches"]!, isTold));
    }

    /// <summary>The golden model of streams shares nothing with that of the stage.</summary>
    [Theory]
    [InlineData(16, 4, 1)]
    [InlineData(64, 0, 2)]
    [InlineData(4096, 1, 3)]
    [InlineData(4096, 8, 4)]
    [InlineData(4096, 4, 7)]
    public void In_any_disorder_a_flow_is_flagged_or_loses_no_match(int entries, int holes, int seed)
    {
        var patterns = Notation.Patterns("attack!!", "a longer one/i", "xy");
        var shape = Small with { Entries = entries, Holes = holes, Carry = CarryLength.Of(patterns) };
        var ingress = new FlowIngress(Reach with { OpensTunnels = false }, shape);
        var packets = Decoded(ingress.Flows(patterns.Patterns, seed).Scattered().Take(30_000));

        var (reported, flagged) = Follow(shape, patterns, packets);

        var loss = FlowLoss.Of(patterns, packets, reported, flagged.Select(one => one.Packet));
        Assert.Empty(loss.Lost.Concat(loss.Invented));
        Assert.InRange(loss.FlaggedFlows, loss.Flows / 10, loss.Flows * 3 / 4);
    }

    [Theory]
    [InlineData("segments")]
    [InlineData("tunnels")]
    [InlineData("reorder")]
    [InlineData("fragments")]
    public void Recorded_streams_lose_no_match_and_those_in_order_are_not_flagged(string group)
    {
        var one = new FlowCase(Repository.File($"rtl-tests/conformance/flows/{group}"));
        var patterns = LoadedRules.Load([one["rules.rules"]], new()).Selection.Patterns;
        List<Packet> packets = [.. TrafficFiles.Read([one.Capture], _ => { })];

        var (reported, flagged) =
            Follow(Small with { Entries = 1024, Carry = CarryLength.Of(patterns) }, patterns, packets);

        var loss = FlowLoss.Of(patterns, packets, reported, flagged.Select(packet => packet.Packet));
        Assert.Empty(loss.Lost.Concat(loss.Invented));
        Assert.Equal(group is "segments" or "tunnels", loss.FlaggedFlows == 0);
        Assert.True(loss.Matches > 100);
    }

    [Fact]
    public void The_parser_finds_the_decoders_payload_in_every_tunnel()
    {
        var tunnels = new TunnelStimulus(Reach, new SplitMix(1));
        var header = Wire.Header(Transport.Tcp, 1025, 80);
        foreach (var round in Enumerable.Range(0, 40 * TunnelStimulus.Kinds))
        {
            var inner = header with { IsIpv6 = round % 2 == 0 };
            var packet = FrameBuilder.Ip(inner, [], [], FrameBuilder.Transport(inner, [], "text"u8));
            var frame = tunnels.Around(round % TunnelStimulus.Kinds, packet);

            var (parsed, decoded) = (Reach.Read(frame), new Frame(LinkType.Ethernet, frame).Decode()!);

            Assert.Equal((false, 4), (parsed.IsFlagged, parsed.AnnouncedLength));
            Assert.Equal([inner, inner], new[] { parsed.Packet!, decoded }.Select(PacketHeader.Of));
            Assert.Equal("text"u8, parsed.Payload.Span);
        }
    }

    private static List<Packet> Decoded(IEnumerable<Transfer> transfers) =>
    [
        .. transfers.Select((one, index) => one.Frame!.Decode() is { } datagram
            ? Packet.Of(index + 1, one.Frame, datagram)
            : new Packet(index + 1, default, one.Frame)),
    ];

    private static (List<(long Packet, Match Match)>, List<(long Packet, string Reason)>) Follow(
        FlowShape shape, PatternSet patterns, List<Packet> packets)
    {
        var (model, literals) = (new FlowStageModel(shape), new LiteralModel(patterns));
        var outcomes =
            packets.ConvertAll(packet => (packet.Number, Outcome: model.Follow(Reach.Read(packet.Frame!.Bytes))));
        return (
            [
                .. from one in outcomes
                   from match in one.Outcome.Text.Reported(literals.Matches(one.Outcome.Text.Bytes.Span))
                   select (one.Number, match),
            ],
            [
                .. from one in outcomes
                   where one.Outcome.Label.Reason != FlowReason.None
                   select (one.Number, NamedReason.NameOf(one.Outcome.Label.Reason)),
            ]);
    }
}
