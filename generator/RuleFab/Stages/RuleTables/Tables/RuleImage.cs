using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Stages.WholeRules.Planning;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>The rule table and the table of ports for a plan, and the keys that the filters must pass.</summary>
internal sealed class RuleImage
{
    /// <summary>The bits of a word of the table of ports.</summary>
    public const int ReadsHeader = 1, ReadsPayload = 2;

    /// <summary>A guess at the share of packets that are on one port, and on that of DNS or the web.</summary>
    private const double PortShare = 0.005, BusyPortShare = 2;

    private readonly TableWriter table = new();
    private Needs needs;
    private Hints hints;

    /// <param name="plan">The rules.</param>
    /// <param name="banned">Keys that must not be used.</param>
    public RuleImage(TablePlan plan, IReadOnlySet<Key> banned)
    {
        needs = plan.Needs;
        var variants = plan.Rules.SelectMany(rule => rule.Variants, (rule, variant) => (rule, variant)).ToList();
        var choice = new KeyChoice(variants.Select(one => one.variant), banned);
        var triggers = variants.AsParallel().AsOrdered()
            .Select(one => Worthwhile(choice.For(one.variant), one.variant));
        foreach (var ((rule, variant), trigger) in variants.Zip(triggers.ToList()))
        {
            Add(rule, variant, trigger);
        }

        AddProtocols(plan, variants.Exists(one => one.variant.Guard.Protocols != AppProtocols.Any));
        NeedsFlows = needs.HasFlag(Needs.Streams) || plan.Flowbits.Length > 0 || variants.Exists(one =>
            one.variant.Guard.Takes(Facts.Tcp) && one.variant.Guard.Protocols != AppProtocols.Any);
    }

    public List<uint> Words => table.Words;

    public int[] Ports { get; } = new int[2 << TableMap.PortIndexBits];

    public HashSet<Key> Keys { get; } = [];

    /// <summary>Some rule reads no payload, and so may fire on the outer headers of a tunnel.</summary>
    public bool ReadsOuterHeaders { get; private set; }

    /// <summary>Some rule cannot be evaluated on a connection whose handshake is missing.</summary>
    public bool NeedsFlows { get; }

    /// <summary>
    /// A common key costs more than a few ports do. But with no key, each segment of a stream is a candidate until the
    /// place of some literal is gone.
    /// </summary>
    private static Trigger? Worthwhile(Trigger? trigger, Variant variant)
    {
        if (trigger is not { Hits: > PortShare } || variant.Views == 0)
        {
            return trigger;
        }

        var guard = variant.Guard;
        var share = !guard.Takes(Facts.Tcp | Facts.Udp) ? PortShare : Listings.PortsOf(guard)?.Sum(port =>
            port is 80 or 443 || (port == 53 && guard.Takes(Facts.Udp)) ? BusyPortShare : PortShare);
        var isPrecise = variant.Views == 1 << (int)Buffer.Packet || GoneAt(variant) < TableMap.Unbounded;
        return share < trigger.Hits && (isPrecise || (trigger.Hits > 1 && share < BusyPortShare)) ? null : trigger;
    }

    /// <summary>Once a literal's place is gone, an earlier segment has given a candidate or nothing can.</summary>
    private static int GoneAt(Variant variant) => (int)variant.Tests.SelectMany(test => test.Checks)
        .Where(check => check.IsWantedLiteral)
        .Select(check => Math.Max(check.Places.Last + check.Size, 0))
        .Append(TableMap.Unbounded)
        .Min();

    private void Add(TableRule rule, Variant variant, Trigger? trigger)
    {
        var flags = RuleFlags.Of(rule.Reasons.IsEmpty ? Coverage.Exact : Coverage.Candidate, rule.Rule.Written.Action);
        var form = (flags.Confirm || variant.IsInDoubt ? ReportForm.Doubt : 0) | (flags.Drop ? ReportForm.Drop : 0)
            | (flags.Pass ? ReportForm.Pass : 0);
        var program = (uint)table.Add(variant, trigger, (uint)((rule.Code << 8) | (int)form | (int)Report.Rule)) << 8;
        var (guard, excluded) = ((uint)table.Add(variant.Guard, rule.Actions) << 8, variant.Guard.Excluded);
        ReadsOuterHeaders |= variant is { Messages: AppProtocols.None, NeedsPayload: false };
        if (trigger is not null)
        {
            var isRaw = trigger.Test.Buffer < Buffer.Name;
            var views = !isRaw ? 0 : variant.Views != 0 ? variant.Views : 1 << (int)trigger.Test.Buffer;
            var bound = (int)Math.Clamp(trigger.Check.Places.Last, 0, TableMap.Unbounded);
            Keys.UnionWith(trigger.Keys);
            hints |= (variant.Messages, trigger.Test.Buffer) == (AppProtocols.Tls, Buffer.Ja3) ? Hints.HasJa3Keys : 0;
            needs |= isRaw && variant.Guard.Takes(Facts.Tcp) && trigger.Keys is [{ Kind: KeyKind.Short }, ..]
                ? Needs.Positions
                : 0;
            trigger.Keys.ForEach(key =>
                table.AddEntry(key.Hash, bound, excluded, program | (uint)trigger.End, guard | (uint)views));
            return;
        }

        var gone = GoneAt(variant);
        foreach (var (listing, number) in Listings.Of(variant))
        {
            var hash = Key.HashOf(0, (int)listing, (uint)number);
            table.AddEntry(hash, gone, excluded, program, guard | (uint)variant.Views);
            needs |= (listing, number) == (Listing.ByEvent, (int)Occasion.OnProtocol) ? Needs.Protocol : 0;
            if (listing is Listing.ByPort or Listing.ByPortWithPayload)
            {
                var ports = number == TableMap.AnyNumber
                    ? ValueSet.All(TableMap.PortIndexBits)
                    : ValueSet.Only((uint)number);
                Mark(ports, ~excluded, listing == Listing.ByPort ? ReadsHeader : ReadsPayload);
            }
            else if (listing == Listing.ByEvent && (variant.Guard.Protocols & TableMap.OverUdp) != 0)
            {
                Mark(ValueSet.All(TableMap.PortIndexBits), ~excluded & Facts.Udp, ReadsPayload);
            }
        }
    }

    private void AddProtocols(TablePlan plan, bool asksForProtocols)
    {
        var settings = plan.Settings;
        var dnsPorts = ValueSet.Of([.. settings.DnsUdpPorts.Ranges, .. settings.DnsTcpPorts.Ranges]);
        Mark(asksForProtocols ? dnsPorts : ValueSet.Empty, Facts.Udp, ReadsPayload);
        var quicPorts = plan.Undecoded.HasFlag(AppProtocols.Quic) ? ValueSet.Only(80, 443) : ValueSet.Empty;
        Mark(quicPorts, Facts.Udp, ReadsPayload);
        FixedTables.AddNames(table, needs);
        int[] directory =
            [table.Add(FixedTables.ClientSignatures), table.Add(FixedTables.ServerSignatures), table.Add(dnsPorts)];
        var (slots, mask) = table.WriteEntries();
        var bodyLimit = Math.Min(Math.Min(settings.RequestBodyBytes, settings.ResponseBodyBytes), ushort.MaxValue - 1);
        int[] head = [(int)needs | (int)hints, (int)plan.Undecoded, bodyLimit, mask, slots, .. directory];
        foreach (var (at, word) in head.Index())
        {
            Words[TableMap.Configuration + at] = (uint)word;
        }
    }

    private void Mark(ValueSet ports, Facts transports, int bit)
    {
        var all = ports.Ranges.SelectMany(one => Enumerable.Range((int)one.First, (int)(one.Last - one.First) + 1));
        foreach (var port in all)
        {
            Ports[TableMap.IndexOf(port, isUdp: false)] |= transports.HasFlag(Facts.Tcp) ? bit : 0;
            Ports[TableMap.IndexOf(port, isUdp: true)] |= transports.HasFlag(Facts.Udp) ? bit : 0;
        }
    }
}
