using RuleFab.Rules.Model;

namespace RuleFab.Traffic.Flows;

/// <summary>
/// Tells each packet's direction and whether its flow is established, as the design in front of a core would. When it
/// is full, it forgets the flow that has been idle longest.
/// </summary>
internal sealed class FlowTracker(int capacity = TrafficLimits.TrackedFlows)
{
    private const int Syn = 0x02, Reset = 0x04, Ack = 0x10;

    private readonly RecentFlows<Key, Flow> flows = new();

    private enum Phase
    {
        Asked,
        Answered,
        Established,
        Closed,
    }

    /// <summary>The header with its <see cref="PacketHeader.Flow"/>. Packets come in the order of capture.</summary>
    public PacketHeader Follow(PacketHeader header)
    {
        var (from, to) = ((header.Source, header.SourcePort), (header.Destination, header.DestinationPort));
        var fromLow = from.CompareTo(to) <= 0;
        var key = new Key(header.IsIpv6, header.Protocol, fromLow ? from : to, fromLow ? to : from);
        var isTcp = header.Transport == Transport.Tcp;
        var control = header.TcpFlags & (Syn | Reset | Ack);

        if (!flows.Remove(key, out var flow) || (isTcp && control == Syn))
        {
            flow = Open(header, fromLow);
        }

        var toServer = flow.ClientIsLow == fromLow;
        var phase = (flow.Phase, toServer) switch
        {
            (Phase.Asked, false) when !isTcp => Phase.Established,
            (Phase.Asked, false) when control == (Syn | Ack) => Phase.Answered,

            // A capture of one direction shows no answer, but the client's acknowledgment proves it.
            (Phase.Asked or Phase.Answered, _) when control == Ack => Phase.Established,
            _ => flow.Phase,
        };

        if (flows.Count == capacity)
        {
            flows.RemoveIdlest();
        }

        flows.Add(key, flow with { Phase = (control & Reset) != 0 ? Phase.Closed : phase });
        var direction = toServer ? FlowState.ToServer : FlowState.ToClient;
        return header with { Flow = phase == Phase.Established ? direction | FlowState.Established : direction };
    }

    /// <summary>The client speaks first. In a TCP connection that is already open, it has the higher port.</summary>
    private static Flow Open(PacketHeader header, bool fromLow)
    {
        var fromClient = header.Transport != Transport.Tcp || (header.TcpFlags & (Syn | Ack)) switch
        {
            Syn => true,
            Syn | Ack => false,
            _ => header.SourcePort >= header.DestinationPort,
        };
        return new Flow(ClientIsLow: fromClient == fromLow, Phase.Asked);
    }

    private readonly record struct Key(bool IsIpv6, byte Protocol, (UInt128, ushort) Low, (UInt128, ushort) High);

    private readonly record struct Flow(bool ClientIsLow, Phase Phase);
}
