using RuleFab.Engines;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Cores.Choosing;

/// <summary>A core's bytes a cycle, while its sink is ready.</summary>
/// <param name="Guaranteed">On any input of whole beats.</param>
/// <param name="OnSample">On the sample traffic, where a packet's last beat may be partly empty.</param>
internal sealed record Rate(double Guaranteed, double OnSample)
{
    public static Rate Of(Core core, SampleTraffic traffic)
    {
        var waits = core.Regexes is null ? 0 : traffic.RegexWaits(core.Patterns);
        var records = core.Spec.Adapters.Records && core.Rules is null ? traffic.Codes(core.Patterns) : 0;
        var cycles = Math.Max(Cycles(core, traffic.Packets) + waits, records);
        return new(GuaranteedBy(core), (double)traffic.Bytes / cycles);
    }

    public static double GuaranteedBy(Core core)
    {
        // With replicas, one long packet goes to one of them.
        var ofMatcher = core.Design.Cost?.WorstRate ?? core.Regexes?.WorstRate ?? core.Spec.MatcherWidth;

        // A packet of one beat may fire every rule, and every byte may give a record for each of its slots.
        return core.Design is RuleDesign rules ? ofMatcher / Math.Max(rules.PacketCycles, rules.Plan.Coded.Length)
            : core.Spec.Adapters.Records ? Math.Min(ofMatcher, 1.0 / Math.Max(core.Design.LaneSlots, 1))
            : ofMatcher;
    }

    /// <summary>The matcher's. A rule stage needs a lane after the last byte, and is taken to fire rarely.</summary>
    public static long Cycles(Core core, IReadOnlyList<ReadOnlyMemory<byte>> packets)
    {
        var spec = core.Spec;
        return core.Design is RuleDesign { PacketCycles: var fewest }
            ? packets.Sum(packet => Math.Max((packet.Length / spec.Width) + 1L, fewest))
            : spec.Shell.Replicas > 1 ? DealtCycles(spec, packets)
            : core.Design.Cost?.Cycles(packets) ?? packets.Sum(packet => MatcherCost.Beats(packet, spec.Width));
    }

    /// <summary>
    /// Each packet goes to the replica that is free first. The bus waits while that one's FIFO is full, and a replica
    /// waits while its codes have no room, as they leave in order.
    /// </summary>
    private static long DealtCycles(CoreSpec spec, IReadOnlyList<ReadOnlyMemory<byte>> packets)
    {
        var free = new long[spec.Shell.Replicas];
        var room = spec.Shell.ReplicaBuffer / spec.MatcherWidth;
        var (sent, collected) = (0L, 0L);
        foreach (var packet in packets)
        {
            var beats = MatcherCost.Beats(packet, spec.Width);
            var steps = MatcherCost.Beats(packet, spec.MatcherWidth);
            var replica = Array.IndexOf(free, free.Min());
            free[replica] = Math.Max(Math.Max(free[replica], sent) + steps, collected + steps - room);
            sent = Math.Max(sent + beats, free[replica] - room);
            collected = Math.Max(collected + beats, free[replica]);
        }

        return collected;
    }
}
