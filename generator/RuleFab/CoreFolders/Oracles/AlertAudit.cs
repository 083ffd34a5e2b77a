using RuleFab.Diagnostics;
using RuleFab.Golden.Flows;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;
using Ends = (System.UInt128? Client, ushort? From, System.UInt128? Server, ushort? To, long LonePacket);

namespace RuleFab.CoreFolders.Oracles;

/// <summary>
/// Holds the table model against the golden model, which shares no code with it past the reading of rules. In a flow
/// that is not flagged, each alert must be named, and each exact result must be an alert.
/// </summary>
internal sealed class AlertAudit
{
    private readonly Dictionary<int, FlowRule> rules;
    private readonly FlowScan golden;
    private readonly Dictionary<int, Flow> open = [];
    private readonly Dictionary<long, Flow> ofPacket = [];

    /// <summary>A connection that is sent again is a new flow to the core, and retransmissions to an IDS.</summary>
    private readonly HashSet<(Ends, SourceLocation)> alerted = [];

    public AlertAudit(TablePlan plan, AlertModel model)
    {
        rules = plan.Rules.ToDictionary(rule => rule.Code, rule => rule.Rule);
        golden = new(model, _ => { });
    }

    /// <summary>It takes long to build, and any number of audits may share it.</summary>
    public static AlertModel GoldenOf(TablePlan plan) => new([.. plan.Rules.Select(rule => rule.Rule)], plan.Settings);

    /// <param name="number">The packet's, for messages.</param>
    /// <param name="frame">As it was sent.</param>
    /// <param name="outcome">What the table model made of it.</param>
    public void Add(long number, Frame frame, Outcome outcome)
    {
        var label = outcome.Label;
        var flow = ofPacket[number] = !label.Followed ? new Flow()
            : label.Opens ? open[label.Number] = new Flow()
            : open[label.Number];
        flow.IsFlagged |= label.Reason != FlowReason.None;
        var own = label.Followed ? outcome.Job.Packet.Header : null;
        own = label.ToClient ? own?.Reversed() : own;
        flow.Ends = (own?.Source, own?.SourcePort, own?.Destination, own?.DestinationPort, own is null ? number : 0);
        foreach (var (code, isCandidate) in outcome.Results)
        {
            flow.Named.Add(rules[code].Written);
            if (!isCandidate && AlwaysAlerts(rules[code]))
            {
                flow.Exact.TryAdd(rules[code].Written, number);
            }
        }

        Note(golden.Add(frame.Decode() is { } ip ? Packet.Of(number, frame, ip) : new Packet(number, default, frame)));
    }

    /// <summary>Ends the traffic, and gives each difference.</summary>
    public List<string> Finish()
    {
        Note(golden.Finish());
        return
        [
            .. ofPacket.Values.Distinct().Where(flow => !flow.IsFlagged).SelectMany(flow =>
                flow.Alerts.Where(alert => !flow.Named.Contains(alert.Key))
                    .Select(alert => Fault(alert, "lose"))
                    .Concat(flow.Exact.Where(result => !alerted.Contains((flow.Ends, result.Key.Location)))
                        .Select(result => Fault(result, "invent")))),
        ];
    }

    private static string Fault(KeyValuePair<Rule, long> alert, string verb) =>
        $"packet {alert.Value}: the rule tables {verb} an alert of sid {alert.Key.Sid}";

    /// <summary>A threshold is the host's, and neither <c>pass</c> nor <c>noalert</c> gives an alert.</summary>
    private static bool AlwaysAlerts(FlowRule rule) => rule.Written is { IsSilent: false, Action: not "pass" }
        && !rule.State.Any(option => option is StateOption.Threshold);

    private void Note(List<Golden.Alert> alerts)
    {
        foreach (var alert in alerts)
        {
            var flow = ofPacket[alert.Packet.Number];
            flow.Alerts.TryAdd(alert.Rule, alert.Packet.Number);
            alerted.Add((flow.Ends, alert.Rule.Location));
        }
    }

    /// <summary>A connection, or a packet that belongs to none. Each rule has the number of its first packet.</summary>
    private sealed class Flow
    {
        public bool IsFlagged { get; set; }

        public Ends Ends { get; set; }

        public HashSet<Rule> Named { get; } = new(ReferenceEqualityComparer.Instance);

        public Dictionary<Rule, long> Exact { get; } = new(ReferenceEqualityComparer.Instance);

        public Dictionary<Rule, long> Alerts { get; } = new(ReferenceEqualityComparer.Instance);
    }
}
