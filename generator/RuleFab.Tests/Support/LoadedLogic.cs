using System.Text;
using RuleFab.Golden;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Support;

/// <summary>Short ways to read whole rules from text, and to evaluate them.</summary>
internal static class LoadedLogic
{
    public static PacketHeader Udp { get; } = new() { Protocol = 17, Transport = Transport.Udp };

    public static ImmutableArray<RuleLogic> Of(string dialect, string text) => RuleLoader.Load(["-"], new RuleOptions
    {
        Match = MatchMode.Rules,
        Dialect = dialect,
        StandardInput = new MemoryStream(Encoding.Latin1.GetBytes(text)),
    }).Logic;

    /// <summary>A Snort rule for any IP packet.</summary>
    public static RuleLogic Options(string options, string dialect = "snort3") =>
        Of(dialect, $"alert ip any any -> any any ({options})").Single();

    public static List<Firing> Evaluate(this RuleLogic rule, string payload) =>
        new RuleModel([rule]).Evaluate(PacketOf(payload, header: null));

    public static bool Fires(this RuleLogic rule, string payload, PacketHeader header) =>
        rule.FiresOn([payload], header).Count > 0;

    /// <summary>The payloads on which the rule fires, none of them undecided.</summary>
    public static List<string> FiresOn(this RuleLogic rule, IEnumerable<string> payloads, PacketHeader? header = null)
    {
        var model = new RuleModel([rule]);
        var evaluated = payloads
            .Select(payload => (payload, Firings: model.Evaluate(PacketOf(payload, header)))).ToList();
        Assert.DoesNotContain(evaluated.SelectMany(x => x.Firings), firing => firing.Undecided);
        return [.. evaluated.Where(x => x.Firings.Count > 0).Select(x => x.payload)];
    }

    /// <summary>In the form of <see cref="ConformanceGroup.Expected"/>.</summary>
    public static HashSet<(long Packet, string Rule)> Verdicts(
        ImmutableArray<RuleLogic> rules, IEnumerable<Packet> packets) =>
    [
        .. packets.SelectMany(new RuleModel(rules).Alerts)
            .Select(alert => (alert.Packet.Number, ConformanceGroup.KeyOf(alert.Rule))),
    ];

    private static Packet PacketOf(string payload, PacketHeader? header) =>
        new(1, Encoding.Latin1.GetBytes(payload)) { Header = header ?? Udp };
}
