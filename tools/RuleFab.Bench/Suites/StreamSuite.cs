using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.Bench.Suites;

/// <summary>Cores that follow flows, in Verilator, against the golden model of streams.</summary>
internal static class StreamSuite
{
    private const int Flows = 131_072, Floods = 10, ShortFrames = 20_000;
    private const string Wide = "--frames --arch hashed --width 64", Text = "attack!!";

    public static async Task<Table[]> RunLossAsync()
    {
        using var folder = new TempFolder();
        var groups = FlowCase.AllIn(Path.Combine(FlowCase.Shared, "streams")).ToList();
        var patterns = LoadedRules.Load([.. groups.Select(one => one["rules.rules"])], new()).Selection.Patterns;
        var list = folder.Write("all.txt", string.Join('\n', [Text, .. patterns.Patterns.Select(one => $"{one}")]));
        using var core = await Sample.GenerateAsync(list, $"{Wide} --set flows={Flows}");
        var table = new Table("Capture", "Flows", "Flagged", "Matches", "Lost with no flag", "Invented");
        async Task AddAsync(string name, string capture)
        {
            var loss = (await FollowAsync(core, capture)).Loss;
            table.Add(name, loss.Flows, loss.FlaggedFlows, loss.Matches, loss.Lost.Count, loss.Invented.Count);
        }

        foreach (var group in groups)
        {
            await AddAsync($"`streams/{Path.GetFileName(group.Folder)}`", group.Capture);
        }

        await AddAsync("A flood of SYNs", MadeCaptures.WriteFlood(folder["a"], Floods * Flows, TcpFlags.Syn, "", Text));
        await AddAsync(
            "A flood of data", MadeCaptures.WriteFlood(folder["a"], Floods * Flows, TcpFlags.Ack, "x", Text));
        return [table];
    }

    public static async Task<Table[]> RunRateAsync()
    {
        using var folder = new TempFolder();
        var mix = MadeCaptures.WriteMix(folder["mix.pcap"], rounds: 1);
        var table = new Table(
            ["Options", "Flows", "Carry", "Flagged bytes", "Lost", "Frame bytes a cycle", .. Target.Headings]);
        foreach (var options in new[] { "", $"--max-length 33 --set flows={Flows}" })
        {
            using var core = await Sample.GenerateAsync("rules/et-open", $"{Wide} --match fast-patterns {options}");
            var (shape, (json, packets, loss)) = (core.Manifest.Flows!, await FollowAsync(core, mix));
            double bytes = packets.Sum(packet => packet.Frame!.Bytes.Length);
            table.Add(
            [
                options == "" ? "The default" : $"`{options}`", shape.Entries, shape.Carry,
                $"{loss.FlaggedBytes / bytes:0.0%}", loss.Lost.Count,
                .. new Target(40, 52) { IsFloor = true }.Cells(bytes / (long)json["cycles"]!),
            ]);
        }

        return [table];
    }

    public static async Task<Table[]> RunSizeAsync()
    {
        const int Most = 1 << 20;
        using var folder = new TempFolder();
        using var core = await Sample.GenerateAsync(folder.Write("a.txt", Text), $"{Wide} --set flows={Most}");
        var (opening, one, matching) = (new Wire(), new Wire().Midway(), new Wire().Midway());
        foreach (var place in Enumerable.Range(0, ShortFrames))
        {
            opening.Midway().Segment(Side.Client, -1, "0123456789", TcpFlags.Syn);
            one.Segment(Side.Client, 10 * place, "0123456789");
            matching.Segment(Side.Client, 10 * place, "ck!!--atta");
        }

        var (table, shape) = (new Table(["Measure", "Measured", .. Target.Headings]), core.Manifest.Flows!);
        table.Add(["Flows", .. new Target(Flows, Most, Target.Whole) { IsFloor = true }.Cells(shape.Entries)]);
        table.Add(["Bits a flow, without the carry", .. new Target(256, 160, Target.Whole).Cells(shape.BitsAFlow)]);
        (string, Wire)[] wires =
            [("new flows", opening), ("one flow", one.Wire), ("one flow, with a cut match in each", matching.Wire)];
        foreach (var (name, wire) in wires)
        {
            var json = (await FollowAsync(core, folder.Write("a.pcap", wire.Pcap()))).Json;
            var cycles = 1 + ((double)(long)json["stall_cycles"]! / ShortFrames);
            table.Add([$"Cycles for a 64-byte frame: {name}", .. new Target(2, 1).Cells(cycles)]);
        }

        return [table];
    }

    public static async Task<Table[]> RunAreaAsync()
    {
        using var folder = new TempFolder();
        var list = folder.Write("a.txt", Text);
        using var plain = await Sample.GenerateAsync(list, $"{Wide} --per-packet");
        using var core = await Sample.GenerateAsync(list, $"{Wide} --set flows={Flows}");
        var (without, with) = (await plain.SynthAsync("xcup"), await core.SynthAsync("xcup"));
        var table = new Table(["Measure", "Measured", .. Target.Headings]);
        table.Add(["LUTs more", .. new Target(25_000, 10_000, Target.Whole).Cells(with.Luts - without.Luts)]);
        table.Add("Flip-flops more", with.Ffs - without.Ffs);
        table.Add("RAMB18 more", with.BlockRams - without.BlockRams);
        table.Add(["LUT levels of the whole core", .. new Target(6, 4, Target.Whole).Cells(with.LutLevels)]);
        return [table];
    }

    public static async Task<Table[]> RunCutAsync()
    {
        using var folder = new TempFolder();
        using var core = await Sample.GenerateAsync(Workloads.CommunityRules, Wide);
        var capture = Workloads.PathOf("mixed-web");
        var whole = await FollowAsync(core, capture);
        var cut = await FollowAsync(core, MadeCaptures.WriteCut(folder["cut.pcap"], capture, mostBytes: 24));
        var table = new Table(
            "`mixed-web`", "Frames", "Flows", "Flagged", "Pairs", "Only here", "Of those, with no flag");
        foreach (var (name, one, other) in new[] { ("As it is", whole, cut), ("Cut", cut, whole) })
        {
            var own = one.Pairs.Except(other.Pairs).ToList();
            table.Add(
                name, one.Packets.Count, one.Loss.Flows, one.Loss.FlaggedFlows, one.Pairs.Count, own.Count,
                own.Count(pair => !other.Flagged.Contains(pair.Flow)));
        }

        return [table];
    }

    /// <summary>Runs <c>verify</c>, which must pass, and reads what the hardware reported.</summary>
    private static async Task<Followed> FollowAsync(Sample core, string capture)
    {
        using var folder = new TempFolder();
        var run = await Tool.RunAsync(
            "verify", core.Root, "--input", capture, "--simulator", "verilator",
            "--matches", folder["matches"], "--unparsed", folder["flags"]);
        var (json, patterns) = (run.Json, new PatternSet(CoreFolder.Open(core.Root).Core.Patterns));
        var indexes = patterns.Patterns.Index().ToDictionary(one => (one.Item.Hex, one.Item.NoCase), one => one.Index);
        IEnumerable<JsonNode> Lines(string name) => File.ReadLines(folder[name]).Select(line => JsonNode.Parse(line)!);
        List<Packet> packets = [.. TrafficFiles.Read([capture], _ => { }, Stream.Null)];
        List<long> flagged = [.. Lines("flags").Select(line => (long)line["packet"]!)];
        var matches = Lines("matches").Select(line => (
            Packet: (long)line["packet"]!,
            Match: new Match((int)line["end"]!, indexes[((string)line["pattern"]!, (bool)line["nocase"]!)]))).ToList();
        string FlowOf(long packet) => MatchPlace.FlowOf(packets[(int)packet - 1]);
        return new(json, packets, FlowLoss.Of(patterns, packets, matches, flagged))
        {
            Pairs = [.. matches.Select(one => (FlowOf(one.Packet), one.Match.Pattern))],
            Flagged = [.. flagged.Select(FlowOf)],
        };
    }

    private sealed record Followed(JsonNode Json, List<Packet> Packets, FlowLoss Loss)
    {
        public required HashSet<(string Flow, int Pattern)> Pairs { get; init; }

        public required HashSet<string> Flagged { get; init; }
    }
}
