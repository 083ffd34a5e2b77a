using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic;

/// <summary>Between a packet's header and what a core is told of it.</summary>
internal static class BusFields
{
    public static UInt128 Read(this PacketHeader? header, BusField field) => header is null ? 0 : field switch
    {
        BusField.Ipv4 => Flag(!header.IsIpv6),
        BusField.Ipv6 => Flag(header.IsIpv6),
        BusField.Transport => Flag(header.Transport != Transport.Other),
        BusField.ToServer => Flag(header.Flow.HasFlag(FlowState.ToServer)),
        BusField.ToClient => Flag(header.Flow.HasFlag(FlowState.ToClient)),
        BusField.Established => Flag(header.Flow.HasFlag(FlowState.Established)),
        BusField.Protocol => header.Protocol,
        BusField.Ttl => header.Ttl,
        BusField.Tos => header.Tos,
        BusField.IpId => header.IpId,
        BusField.FragmentOffset => (uint)header.FragmentOffset / 8,
        BusField.FragmentBits => header.FragmentBits,
        BusField.SourcePort => header.SourcePort,
        BusField.DestinationPort => header.DestinationPort,
        BusField.TcpFlags => header.TcpFlags,
        BusField.IcmpType => header.IcmpType,
        BusField.IcmpCode => header.IcmpCode,
        BusField.Source => header.Source,
        BusField.Destination => header.Destination,
        BusField.TcpSeq => header.TcpSequence,
        BusField.TcpAck => header.TcpAcknowledgment,
        BusField.TcpWindow => header.TcpWindow,
        BusField.IcmpId => header.IcmpId,
        _ => header.IcmpSequence,
    };

    /// <summary>The header with these fields, as far as one packet can have them. Null if it is not IP.</summary>
    public static PacketHeader? ToHeader(Func<BusField, UInt128> value)
    {
        var isIpv6 = value(BusField.Ipv6) != 0;
        var transport = (value(BusField.Transport) == 0 ? default : (IpProtocol)(int)value(BusField.Protocol)) switch
        {
            IpProtocol.Tcp => Transport.Tcp,
            IpProtocol.Udp => Transport.Udp,
            IpProtocol.Icmp or IpProtocol.Icmpv6 => Transport.Icmp,
            _ => Transport.Other,
        };
        var header = new PacketHeader
        {
            IsIpv6 = isIpv6,
            Source = isIpv6 ? value(BusField.Source) : (uint)value(BusField.Source),
            Destination = isIpv6 ? value(BusField.Destination) : (uint)value(BusField.Destination),
            Protocol = (byte)value(BusField.Protocol),
            Ttl = (byte)value(BusField.Ttl),
            Tos = (byte)value(BusField.Tos),
            IpId = (ushort)(isIpv6 ? 0 : value(BusField.IpId)),
            FragmentBits = (byte)(isIpv6 ? 0 : value(BusField.FragmentBits) & 7),
            FragmentOffset = (ushort)(8 * Of(Transport.Other, BusField.FragmentOffset)),
            Transport = transport,
            SourcePort = (ushort)Of(Transport.Tcp | Transport.Udp, BusField.SourcePort),
            DestinationPort = (ushort)Of(Transport.Tcp | Transport.Udp, BusField.DestinationPort),
            TcpFlags = (byte)Of(Transport.Tcp, BusField.TcpFlags),
            TcpSequence = (uint)Of(Transport.Tcp, BusField.TcpSeq),
            TcpAcknowledgment = (uint)Of(Transport.Tcp, BusField.TcpAck),
            TcpWindow = (ushort)Of(Transport.Tcp, BusField.TcpWindow),
            IcmpType = (byte)Of(Transport.Icmp, BusField.IcmpType),
            IcmpCode = (byte)Of(Transport.Icmp, BusField.IcmpCode),
            Flow = If(BusField.ToServer, FlowState.ToServer)
                | If(BusField.ToClient, FlowState.ToClient)
                | If(BusField.Established, FlowState.Established),
        };
        return !isIpv6 && value(BusField.Ipv4) == 0 ? null
            : !header.IsEcho ? header
            : header with { IcmpId = (ushort)value(BusField.IcmpId), IcmpSequence = (ushort)value(BusField.IcmpSeq) };

        UInt128 Of(Transport owners, BusField field) => owners.HasFlag(transport) ? value(field) : 0;

        FlowState If(BusField field, FlowState state) => value(field) != 0 ? state : FlowState.None;
    }

    private static UInt128 Flag(bool value) => value ? 1u : 0;
}
