using System.Globalization;
using RuleFab.CoreFolders.Oracles;
using RuleFab.Cores;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Stages.Parser;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;

namespace RuleFab.TestSupport.Flows;

/// <summary>What a core said of a packet.</summary>
/// <param name="Packet">As it was read.</param>
/// <param name="Sids">Of its results.</param>
/// <param name="IsFlagged">On its last result.</param>
internal sealed record PacketVerdict(Packet Packet, IEnumerable<long> Sids, bool IsFlagged);

/// <summary>The results of rule tables, beside Suricata's alerts. Each counts once for its flow and sid.</summary>
/// <param name="Expected">Suricata's.</param>
/// <param name="Named">Those that the core gave too.</param>
/// <param name="Lost">The others, unless their flow is flagged.</param>
/// <param name="Bytes">Of all frames.</param>
/// <param name="HotBytes">Those in flows that are flagged or have a result.</param>
internal sealed record TableScore(int Expected, int Named, ImmutableArray<string> Lost, long Bytes, long HotBytes)
{
    /// <summary>Where the table model differs from the golden model.</summary>
    public ImmutableArray<string> Faults { get; init; } = [];

    public static TableScore Sum(IEnumerable<TableScore> scores) => scores.Aggregate((all, one) => new(
        all.Expected + one.Expected,
        all.Named + one.Named,
        [.. all.Lost, .. one.Lost],
        all.Bytes + one.Bytes,
        all.HotBytes + one.HotBytes)
    { Faults = [.. all.Faults, .. one.Faults] });

    /// <summary>A core of 64 bytes a beat, with the default settings but for these.</summary>
    public static Core CoreOf(string rules, string? variables = null, params (string Key, string Value)[] settings)
    {
        var options = new RuleOptions
        {
            Match = MatchMode.Rules,
            CanFollowFlows = true,
            Dialect = "suricata",
            VariablesFile = variables,
        };
        var request = new CoreRequest
        {
            Arch = new("hashed"),
            Settings = [("frames", new("on")), .. settings.Select(one => (one.Key, new Choice(one.Value)))],
        };
        return new CoreSource(LoadedRules.Load([rules], options)).Compile(CoreSpec.From(request));
    }

    /// <summary>By the table model, which sheds no packet.</summary>
    /// <param name="one">The capture, and Suricata's alerts.</param>
    /// <param name="core">A core of rule tables, with frames.</param>
    /// <param name="cycles">Is given each packet.</param>
    public static TableScore Modelled(FlowCase one, Core core, CycleModel? cycles = null)
    {
        var (set, width) = (((RuleTableDesign)core.Design).Set, core.Spec.Width);
        var (flows, model) =
            (new FlowStageModel(core.Built.Flows!), new RuleTableModel(set.Shape, core.Built.Flows!, width));
        var sids = set.Plan.Rules.ToDictionary(rule => rule.Code, rule => rule.Rule.Written.Sid ?? 0);
        var audit = new AlertAudit(set.Plan, AlertAudit.GoldenOf(set.Plan));
        var score = Of(one, TrafficFiles.Read([one.Capture], _ => { }).Select(packet =>
        {
            var frame = FrameBuilder.AsEthernet(packet.Frame!);
            var parsed = core.Spec.Stage<ParserStage>().Reach.Read(frame);
            var (text, label, _) = flows.Follow(parsed);
            var header = parsed.Packet is { } ip ? PacketHeader.Of(ip) : null;
            var outcome = model.Inspect(
                new Arrival(header, text, parsed.Payload.Length, label) { IsTunnelled = parsed.IsTunnelled }, set, 0);
            cycles?.Add((frame.Length + width - 1) / width, outcome);
            audit.Add(packet.Number, packet.Frame!, outcome);
            return new PacketVerdict(
                packet, outcome.Results.Select(result => sids[result.Code]), outcome.Label.Reason != FlowReason.None);
        }));
        return score with { Faults = [.. audit.Finish().Select(fault => $"{Path.GetFileName(one.Folder)}, {fault}")] };
    }

    public static TableScore Of(FlowCase one, IEnumerable<PacketVerdict> verdicts)
    {
        var flows = verdicts.ToLookup(verdict => verdict.Packet.Header is null ? "" : FlowCase.NameOf(verdict.Packet));
        var expected = one.Rows("expected.tsv")
            .Select(row => (Flow: row[0], Sid: long.Parse(row[1], CultureInfo.InvariantCulture)))
            .ToHashSet();
        var unnamed =
            expected.Where(pair => !flows[pair.Flow].Any(verdict => verdict.Sids.Contains(pair.Sid))).ToList();

        // A fragment has no ports, and its flag holds for all flows between its two hosts.
        bool IsFlagged(string flow) => flows[flow].Concat(flows[HostsOf(flow)]).Any(verdict => verdict.IsFlagged);
        long BytesOf(IEnumerable<PacketVerdict> some) => some.Sum(verdict => (long)verdict.Packet.Frame!.Bytes.Length);
        var hot =
            flows.Where(flow => flow.Key.Length > 0 && flow.Any(verdict => verdict.IsFlagged || verdict.Sids.Any()));
        return new(
            expected.Count,
            expected.Count - unnamed.Count,
            [.. unnamed.Where(pair => !IsFlagged(pair.Flow)).Select(pair => $"{Path.GetFileName(one.Folder)}: {pair}")],
            flows.Sum(BytesOf),
            hot.Sum(BytesOf) + BytesOf(flows[""].Where(verdict => verdict.IsFlagged)));
    }

    private static string HostsOf(string flow) => flow.Split(' ') is ["tcp" or "udp", .. var ends]
        ? string.Join(' ', ["ip", .. ends.Select(end => end[..end.LastIndexOf(':')]).Order(StringComparer.Ordinal)])
        : flow;
}
