using System.Text;
using System.Text.Json.Nodes;
using RuleFab.Rtl;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Bench.Suites.Engines;

/// <summary>ET Open in rule tables, at 64 bytes a beat.</summary>
internal static class RuleTableSuite
{
    private const int WorstBytes = 4 << 20;

    private static readonly string[] Dropped = ["games", "p2p", "chat"];
    private static readonly string[] Unnamed = ["reorder", "fragments", "http-bodies"];

    private static string EtOpen => Repository.Data("rules/et-open");

    private static string Variables => Path.Combine(FlowCase.Shared, "vars.conf");

    private static string[] Options =>
        ["--vars", Variables, "--match", "rules", "--arch", "hashed", "--frames", "--reloadable"];

    /// <summary>By the table model.</summary>
    public static async Task<Table[]> RunAlertsAsync()
    {
        var table = new Table(["Measure", "Measured", .. Target.Headings]);
        var core = TableScore.CoreOf(EtOpen, Variables, ("flows", "131072"));
        var scores = "peer streams et-open mix".Split(' ').ToDictionary(set => set, set => CasesOf(set).ToDictionary(
            one => Path.GetFileName(one.Folder),
            one => TableScore.Modelled(
                one,
                File.Exists(one["rules.rules"]) ? TableScore.CoreOf(one["rules.rules"], one["vars.conf"]) : core)));
        var all = TableScore.Sum(scores.Values.SelectMany(set => set.Values));
        all.Lost.Concat(all.Faults).ToList().ForEach(Console.Error.WriteLine);
        Add(table, $"Of Suricata's {all.Expected:N0} alerts, those neither named nor flagged", all.Lost.Length, None);
        Add(table, "Differences from the golden model in flows that are not flagged", all.Faults.Length, None);
        var named = scores["streams"].ExceptBy(Unnamed, one => one.Key)
            .Select(one => ($"streams/{one.Key}", one.Value, 1.0));
        foreach (var (name, score, goal) in named.Prepend(("et-open", TableScore.Sum(scores["et-open"].Values), 0.98)))
        {
            Add(table, $"Named in `{name}`", (double)score.Named / score.Expected, Share(0.8, goal));
        }

        var mix = TableScore.Sum(scores["mix"].Values);
        Add(table, "Bytes of `mix` in flows with a flag or a result", (double)mix.HotBytes / mix.Bytes, Hot);
        var figures = core.Figures.ToDictionary(one => one.Key, one => one.Value);
        Add(table, "Exact rules of ET Open", ExactShare(figures), Share(0.7, 0.95));
        using var community = await Sample.GenerateAsync(
            Repository.Data("rules/snort3-community.rules"), "--match rules --arch hashed --frames");
        Add(table, "Exact community rules", ExactShare(community.Manifest.Figures), Share(0.6, 0.9));
        var bits = core.Built.CostOn(Fabric.Usual).SelectMany(part => part.Rams).Sum(ram => ram.Bits);
        Add(table, "Mbit of RAM, for one bank and 131,072 flows", bits / 1e6, new(160, 80, "0.0"));
        return [table];
    }

    /// <summary>By the packed tool, and in Verilator.</summary>
    public static async Task<Table[]> RunRateAsync()
    {
        var table = new Table(["Measure", "Measured", .. Target.Headings]);
        using var folder = new ScratchFolder();
        var generated = await Tool.TimeOnceAsync(null, ["generate", EtOpen, .. Options, "-o", folder["core"]]);
        var cases = CasesOf("mix");
        var capture = MadeCaptures.WriteFrames(folder["mix.pcap"], cases.SelectMany(FramesOf));
        var run = await Tool.RunAsync(
            "verify", folder["core"], "--input", capture,
            "--matches", folder["named"], "--unparsed", folder["flagged"]);
        var (cycles, mix) = ((double)run.Json["cycles"]!, Scored(cases, folder["named"], folder["flagged"]));
        Add(table, "Frame bytes a cycle on `mix`", mix.Bytes / cycles, Rate(32, 50));
        Add(table, "Alerts of `mix` neither named nor flagged", mix.Lost.Length, None);
        Add(table, "Bytes of `mix` with a flag or a result, at full load", (double)mix.HotBytes / mix.Bytes, Hot);
        var error = Math.Abs((ModelledCycles(cases) / cycles) - 1);
        Add(table, "The table model's error in cycles", error, new(0.03, null, Target.Share));
        foreach (var (name, payload) in Hostile())
        {
            var frames = Stream(payload).ToList();
            var hostile = await Tool.RunAsync(
                "verify", folder["core"], "--input", MadeCaptures.WriteFrames(folder["bad.pcap"], frames));
            var rate = frames.Sum(one => one.Length) / (double)hostile.Json["cycles"]!;
            Add(table, $"Frame bytes a cycle on {name}", rate, Rate(4, 16));
        }

        var kept = Directory.GetFiles(EtOpen, "*.rules").Order(StringComparer.Ordinal)
            .Where(path => !Dropped.Any(name => path.EndsWith($"-{name}.rules", StringComparison.Ordinal)));
        var added = Path.Combine(FlowCase.Shared, "streams", "http", "rules.rules");
        var updated = await Tool.TimeOnceAsync(
            null, ["update", folder["core"], .. kept, added, "--vars", Variables, "-o", folder["next"]]);
        Add(table, "Seconds to generate", generated.Seconds, new(30, 8, "0.0"));
        Add(table, "Peak MB to generate", generated.PeakMegabytes, new(3000, 1000, Target.Whole));
        Add(table, "Seconds to make an update", updated.Seconds, new(15, 4, "0.0"));
        return [table];
    }

    private static Target None { get; } = new(0, null, Target.Whole);

    private static Target Hot { get; } = new(0.35, 0.12, Target.Share);

    private static Target Share(double bound, double goal) => new(bound, goal, Target.Share) { IsFloor = true };

    private static Target Rate(double bound, double goal) => new(bound, goal, "0.0") { IsFloor = true };

    private static void Add(Table table, string measure, double figure, Target target) =>
        table.Add([measure, .. target.Cells(figure)]);

    private static List<FlowCase> CasesOf(string set) => [.. FlowCase.AllIn(Path.Combine(FlowCase.Shared, set))];

    private static IEnumerable<byte[]> FramesOf(FlowCase one) =>
        TrafficFiles.Read([one.Capture], _ => { }).Select(packet => FrameBuilder.AsEthernet(packet.Frame!).ToArray());

    private static double ExactShare(IReadOnlyDictionary<string, long> figures) =>
        (double)figures["exact_rules"] / (figures["exact_rules"] + figures["candidate_rules"]);

    private static double ModelledCycles(List<FlowCase> cases)
    {
        var core = TableScore.CoreOf(EtOpen, Variables, ("banks", "2"));
        var cycles = new CycleModel(((RuleTableDesign)core.Design).Set.Shape, core.Spec.Width);
        cases.ForEach(one => TableScore.Modelled(one, core, cycles));
        return cycles.Cycles;
    }

    private static TableScore Scored(List<FlowCase> cases, string matches, string unparsed)
    {
        static IEnumerable<JsonNode> Lines(string path) => File.ReadLines(path).Select(line => JsonNode.Parse(line)!);
        var sids = Lines(matches).ToLookup(line => (long)line["packet"]!, line => (long)line["sid"]!);
        var (flagged, number) = (Lines(unparsed).Select(line => (long)line["packet"]!).ToHashSet(), 0L);
        return TableScore.Sum(cases.Select(one => TableScore.Of(
            one,
            TrafficFiles.Read([one.Capture], _ => { })
                .Select(packet => new PacketVerdict(packet, sids[++number], flagged.Contains(number))))));
    }

    /// <summary>Model-written. All of a connection goes to one processor, so one alone is the worst.</summary>
    private static IEnumerable<(string Name, byte[] Payload)> Hostile() =>
    [
        ("one connection of the shortest requests, 6 bytes a frame", "GET / HTTP/1.1\r\n\r\n"u8.ToArray()),
        ("one connection of such requests in full frames",
            [.. Enumerable.Repeat("GET / HTTP/1.1\r\n\r\n", 80).SelectMany(Encoding.ASCII.GetBytes)]),
    ];

    private static IEnumerable<byte[]> Stream(byte[] payload)
    {
        var header = new PacketHeader
        {
            Source = 0xc0a80001,
            Destination = 0xcb007101,
            SourcePort = 40000,
            DestinationPort = 80,
            Protocol = (byte)IpProtocol.Tcp,
            Transport = Transport.Tcp,
            Ttl = 64,
        };
        var talk = new GeneratedConnection(
            header, new(1, 1), ip => FrameBuilder.Ethernet([], EtherType.Ipv4, ip));
        var pieces = payload.Chunk(payload.Length < 60 ? 6 : payload.Length).ToList();
        var count = WorstBytes / (54 + pieces[0].Length);
        return talk.Handshake().Concat(
            Enumerable.Range(0, count).Select(index => talk.Send(Side.Client, pieces[index % pieces.Count])));
    }
}
