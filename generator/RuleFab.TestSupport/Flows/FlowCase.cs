using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using RuleFab.Golden;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab.TestSupport.Flows;

/// <summary>How the alerts of some cases compare with Suricata's. Each counts once for its flow and sid.</summary>
/// <param name="Expected">Suricata's.</param>
/// <param name="Missed">Those of Suricata that are not ours.</param>
/// <param name="Extra">Ours that are not Suricata's, each with whether all its alerts have a caveat.</param>
internal sealed record FlowScore(
    int Expected,
    ImmutableArray<(string Flow, long Sid)> Missed,
    ImmutableArray<(string Flow, long Sid, bool HasCaveat)> Extra)
{
    public static FlowScore Sum(IEnumerable<FlowScore> scores) => scores.Aggregate((all, one) =>
        new(all.Expected + one.Expected, [.. all.Missed, .. one.Missed], [.. all.Extra, .. one.Extra]));
}

/// <summary>A capture with the alerts that Suricata gave on it. See rtl-tests/conformance.</summary>
internal sealed record FlowCase(string Folder)
{
    public static string Shared { get; } = Path.Combine(Repository.Shared, "suricata");

    public string Capture => Directory.GetFiles(Folder, "packets.pcap*").Single();

    public static IEnumerable<FlowCase> AllIn(string folder) =>
        Directory.GetDirectories(folder).Order(StringComparer.Ordinal).Select(one => new FlowCase(one));

    /// <summary>Of a set of the public data. A case with no rules of its own is for ET Open.</summary>
    public static FlowScore ScoreOf(string set)
    {
        var variables = Path.Combine(Shared, "vars.conf");
        var etOpen = new Lazy<WholeRuleModel>(() => ModelOf(Repository.Data("rules/et-open"), variables));
        return FlowScore.Sum(AllIn(Path.Combine(Shared, set)).Select(one =>
            one.Score(File.Exists(one["rules.rules"]) ? ModelOf(one["rules.rules"], one["vars.conf"]) : etOpen.Value)));
    }

    public static WholeRuleModel ModelOf(string rules, string? variables = null) => new(RuleLoader.Load(
        [rules],
        new() { Match = MatchMode.Rules, CanFollowFlows = true, Dialect = "suricata", VariablesFile = variables }));

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>The rows of a table, without its heading.</summary>
    public IEnumerable<string[]> Rows(string name) =>
        File.ReadLines(this[name]).Skip(1).Select(line => line.Split('\t'));

    public FlowScore Score(WholeRuleModel model)
    {
        var expected = Rows("expected.tsv").Select(row => (row[0], long.Parse(row[1], CultureInfo.InvariantCulture)))
            .ToHashSet();
        var packets = TrafficFiles.Read([Capture], _ => { }).ToList();

        // An alert on a tunnel's header counts for the flow inside.
        var found = model.Alerts(packets, _ => { }).ToLookup(alert => (
            Flow: NameOf(
                packets[(int)alert.Packet.Number - 1] is { OuterHeaders.IsEmpty: false } inner ? inner : alert.Packet),
            Sid: alert.Rule.Sid ?? 0));
        return new FlowScore(
            expected.Count,
            [.. expected.Where(pair => !found.Contains(pair))],
            [
                .. found.Where(alerts => !expected.Contains(alerts.Key))
                    .Select(alerts => (alerts.Key.Flow, alerts.Key.Sid, alerts.All(alert => alert.Caveats.Any()))),
            ]);
    }

    /// <summary>Such as <c>tcp 192.0.2.1:1025 192.0.2.2:80</c>, whichever way the packet goes.</summary>
    public static string NameOf(Packet packet)
    {
        var header = packet.Header!;
        var kind = header.Transport == Transport.Other ? "ip" : $"{header.Transport}".ToLowerInvariant();
        string[] ends = [End(header.Source, header.SourcePort), End(header.Destination, header.DestinationPort)];
        return string.Join(' ', [kind, .. ends.Order(StringComparer.Ordinal)]);

        string End(UInt128 number, int port)
        {
            var bytes = new byte[16];
            BinaryPrimitives.WriteUInt128BigEndian(bytes, number);
            var address = header.IsIpv6 ? $"[{new IPAddress(bytes)}]" : $"{new IPAddress(bytes[12..])}";
            return header.HasPorts ? $"{address}:{port}" : address;
        }
    }
}
