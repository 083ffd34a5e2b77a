using System.Numerics;
using RuleFab.Rules.Model;

namespace RuleFab.Traffic.Flows;

/// <summary>A packet's flow, and whether what that flow held before is forgotten first.</summary>
internal readonly record struct FlowTag(int Id, bool Clears);

/// <summary>
/// Gives packets their flows, as the design in front of a core would. Each direction of a TCP connection is a flow, in
/// the order of capture; a new one takes the number that has been idle longest. All else stands alone, in flow 0.
/// </summary>
/// <param name="flows">Rounded up to a power of two, from 2.</param>
internal sealed class FlowTable(int flows)
{
    private const int Syn = 0x02;

    private readonly int count = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(flows, 2, 1 << 30));
    private readonly RecentFlows<Key, int> ids = new();

    /// <summary>Spreads stimulus over a few flows, with runs in one flow, returns to another, and clears.</summary>
    public IEnumerable<Transfer> Mix(IEnumerable<Transfer> traffic)
    {
        var random = new SplitMix(1);
        int[] used = [0, 1, count - 1, count / 2];
        var id = 0;
        foreach (var transfer in traffic)
        {
            id = random.Below(3) == 0 ? used[random.Below(used.Length)] : id;
            yield return transfer with { Flow = new FlowTag(id, Clears: random.Below(8) == 0) };
        }
    }

    public FlowTag Assign(Packet packet)
    {
        if (packet.Header is not { Transport: Transport.Tcp } tcp)
        {
            return new FlowTag(0, Clears: true);
        }

        var key = new Key(tcp.IsIpv6, (tcp.Source, tcp.SourcePort), (tcp.Destination, tcp.DestinationPort));
        var isKnown = ids.Remove(key, out var id);
        if (!isKnown)
        {
            id = ids.Count == count - 1 ? ids.RemoveIdlest() : ids.Count + 1;
        }

        ids.Add(key, id);
        return new FlowTag(id, Clears: !isKnown || (tcp.TcpFlags & Syn) != 0);
    }

    private readonly record struct Key(bool IsIpv6, (UInt128, ushort) From, (UInt128, ushort) To);
}
