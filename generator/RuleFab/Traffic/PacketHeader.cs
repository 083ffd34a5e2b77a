using System.Buffers.Binary;
using RuleFab.Rules.Model;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic;

/// <summary>
/// The headers of an IP packet as rules see them. <see cref="PacketField"/> describes the fields, and one that the
/// packet lacks is zero. An IPv4 address is in the low 32 bits.
/// </summary>
internal sealed record PacketHeader
{
    public bool IsIpv6 { get; init; }

    public UInt128 Source { get; init; }

    public UInt128 Destination { get; init; }

    public byte Protocol { get; init; }

    public byte Ttl { get; init; }

    public byte Tos { get; init; }

    public ushort IpId { get; init; }

    public byte FragmentBits { get; init; }

    /// <summary>In bytes.</summary>
    public ushort FragmentOffset { get; init; }

    public IpOptions IpOptions { get; init; }

    public Transport Transport { get; init; } = Transport.Other;

    public ushort SourcePort { get; init; }

    public ushort DestinationPort { get; init; }

    public byte TcpFlags { get; init; }

    public uint TcpSequence { get; init; }

    public uint TcpAcknowledgment { get; init; }

    public ushort TcpWindow { get; init; }

    public byte IcmpType { get; init; }

    public byte IcmpCode { get; init; }

    public ushort IcmpId { get; init; }

    public ushort IcmpSequence { get; init; }

    public FlowState Flow { get; init; }

    public bool HasPorts => Transport is Transport.Tcp or Transport.Udp;

    /// <summary>Whether it is an ICMP echo or the reply to one.</summary>
    public bool IsEcho => Transport == Transport.Icmp
        && ((IpProtocol)Protocol == IpProtocol.Icmp ? IcmpType is 0 or 8 : IcmpType is 128 or 129);

    /// <summary>Null if the packet lacks the field.</summary>
    public uint? this[PacketField field] => field switch
    {
        PacketField.Protocol => Protocol,
        PacketField.Ttl => Ttl,
        PacketField.Tos => Tos,
        PacketField.IpId => IpId,
        PacketField.FragmentBits => FragmentBits,
        PacketField.FragmentOffset => FragmentOffset / 8u,
        PacketField.IpOptions => (uint)IpOptions,
        PacketField.Flow => (uint)Flow,
        PacketField.TcpFlags when Transport == Transport.Tcp => TcpFlags,
        PacketField.TcpSequence when Transport == Transport.Tcp => TcpSequence,
        PacketField.TcpAcknowledgment when Transport == Transport.Tcp => TcpAcknowledgment,
        PacketField.TcpWindow when Transport == Transport.Tcp => TcpWindow,
        PacketField.IcmpType when Transport == Transport.Icmp => IcmpType,
        PacketField.IcmpCode when Transport == Transport.Icmp => IcmpCode,
        PacketField.IcmpId when IsEcho => IcmpId,
        PacketField.IcmpSequence when IsEcho => IcmpSequence,
        _ => null,
    };

    /// <summary>That of an answer.</summary>
    public PacketHeader Reversed() => this with
    {
        Source = Destination,
        Destination = Source,
        SourcePort = DestinationPort,
        DestinationPort = SourcePort,
    };

    /// <summary>All but the flow, which takes a <see cref="Flows.FlowTracker"/>.</summary>
    public static PacketHeader Of(Datagram datagram)
    {
        var (ip, next) = (new Octets(datagram.IpHeaders), new Octets(datagram.TransportHeader));
        var (isIpv6, transport) = (ip.HighNibble(0) == 6, TransportOf(datagram.Protocol, next));
        var ports = transport is Transport.Tcp or Transport.Udp ? next : default;
        var tcp = transport == Transport.Tcp ? next : default;
        var icmp = transport == Transport.Icmp ? next : default;
        var header = new PacketHeader
        {
            IsIpv6 = isIpv6,
            Source = isIpv6 ? BinaryPrimitives.ReadUInt128BigEndian(ip.Bytes.Span[8..]) : (uint)ip.UInt32(12),
            Destination = isIpv6 ? BinaryPrimitives.ReadUInt128BigEndian(ip.Bytes.Span[24..]) : (uint)ip.UInt32(16),
            Protocol = (byte)datagram.Protocol,
            Ttl = (byte)ip.Byte(isIpv6 ? 7 : 8),
            Tos = (byte)(isIpv6 ? ip.UInt16(0) >> 4 : ip.Byte(1)),
            IpId = (ushort)(isIpv6 ? 0 : ip.UInt16(4)),
            FragmentBits = (byte)(isIpv6 ? 0 : ip.Byte(6) >> 5),
            FragmentOffset = (ushort)datagram.FragmentOffset,
            IpOptions = isIpv6 ? IpOptions.None : OptionsIn(ip.Take((ip.Byte(0) & 0x0f) * 4).Skip(20)),
            Transport = transport,
            SourcePort = (ushort)ports.UInt16(0),
            DestinationPort = (ushort)ports.UInt16(2),
            TcpFlags = (byte)tcp.Byte(13),
            TcpSequence = (uint)tcp.UInt32(4),
            TcpAcknowledgment = (uint)tcp.UInt32(8),
            TcpWindow = (ushort)tcp.UInt16(14),
            IcmpType = (byte)icmp.Byte(0),
            IcmpCode = (byte)icmp.Byte(1),
        };
        return header.IsEcho ? header with { IcmpId = (ushort)icmp.UInt16(4), IcmpSequence = (ushort)icmp.UInt16(6) }
            : header;
    }

    /// <summary>The fixed part of the header must be there.</summary>
    private static Transport TransportOf(IpProtocol protocol, Octets header) => (protocol, header.Length) switch
    {
        (IpProtocol.Tcp, >= 20) => Transport.Tcp,
        (IpProtocol.Udp, >= 8) => Transport.Udp,
        (IpProtocol.Icmp or IpProtocol.Icmpv6, >= 4) => Transport.Icmp,
        _ => Transport.Other,
    };

    private static IpOptions OptionsIn(Octets options)
    {
        var found = IpOptions.None;
        while (options.Length > 0 && !found.HasFlag(IpOptions.EndOfList))
        {
            found |= options.Byte(0) switch
            {
                0 => IpOptions.EndOfList,
                1 => IpOptions.NoOperation,
                7 => IpOptions.RecordRoute,
                68 => IpOptions.Timestamp,
                130 => IpOptions.Security,
                131 => IpOptions.LooseRoute,
                132 => IpOptions.LooseRouteVariant,
                133 => IpOptions.ExtendedSecurity,
                136 => IpOptions.StreamId,
                137 => IpOptions.StrictRoute,
                _ => IpOptions.Other,
            };
            options = options.Skip(options.Byte(0) <= 1 ? 1 : Math.Max(options.Byte(1), 2));
        }

        return found;
    }
}
