namespace RuleFab.Traffic.Frames;

/// <summary>What follows a tunnel's header, as the hardware's parser reads it.</summary>
/// <param name="Inner">IP, Ethernet, or else <see cref="EtherType.None"/> and the bytes that it goes on from.</param>
/// <param name="IsHarmless">Bytes that are neither hold no packet.</param>
internal readonly record struct TunnelContent(Layer Inner, bool IsHarmless = false);

/// <summary>The tunnels that the hardware's parser opens. It reads less than <see cref="Tunnels"/>.</summary>
internal static class ParserTunnels
{
    private const int Labels = 4;

    /// <summary>Null if the frame's link header names no tunnel.</summary>
    public static TunnelContent? Open(Layer link) => link.Type switch
    {
        EtherType.Mpls or EtherType.MplsMulticast => AfterLabels(link.Octets),
        EtherType.PppoeSession => AfterPppoe(link.Octets),
        _ => null,
    };

    /// <summary>Null if the packet, whose headers the parser has read, holds no tunnel.</summary>
    public static TunnelContent? Open(Datagram outer)
    {
        var rest = new Octets(outer.Payload);
        var isUdp = outer.Protocol == IpProtocol.Udp && new Octets(outer.TransportHeader).UInt16(4) is 0 or > 8;
        return outer.Protocol switch
        {
            _ when outer.IsFragment => null,
            IpProtocol.Ipv4 or IpProtocol.Ipv6 => new(Layer.Ip(rest)),
            IpProtocol.Gre => AfterGre(rest),
            IpProtocol.Mpls => AfterLabels(rest),
            _ when isUdp && UdpTunnels.Uses(outer, UdpTunnels.GenevePort) => AfterGeneve(rest),
            _ when isUdp && UdpTunnels.Uses(outer, UdpTunnels.VxlanPort) =>
                After(rest, 8, (rest.Byte(0) & 0x08) != 0 && rest.Byte(7) == 0 ? EtherType.Ethernet : EtherType.None),
            _ => null,
        };
    }

    private static TunnelContent After(Octets header, int length, EtherType type) => new(new Layer(
        type is EtherType.Ipv4 or EtherType.Ipv6 or EtherType.Ethernet ? type : EtherType.None, header.Skip(length)));

    private static TunnelContent AfterLabels(Octets stack)
    {
        var labels = Enumerable.Range(1, Labels).FirstOrDefault(count => (stack.Byte((4 * count) - 2) & 1) != 0);
        return labels == 0
            ? After(stack, 4 * Labels, EtherType.None)
            : After(stack, 4 * labels, stack.HighNibble(4 * labels) is 4 or 6 ? EtherType.Ipv4 : EtherType.None);
    }

    private static TunnelContent AfterPppoe(Octets header) =>
        After(header, 8, header.UInt16(6) is 0x0021 or 0x0057 ? EtherType.Ipv4 : EtherType.None) with
        {
            IsHarmless = header.Length >= 8 && header.Byte(6) >= 0x40 && int.IsEvenInteger(header.Byte(6)),
        };

    private static TunnelContent AfterGeneve(Octets header) => (header.UInt16(0) & 0xc03f) == 0 && header.Byte(7) == 0
        ? After(header, 8 + (4 * header.Byte(0)), (EtherType)header.UInt16(2))
        : After(header, 8, EtherType.None);

    private static TunnelContent AfterGre(Octets header)
    {
        const int Checksum = 0x80, Routing = 0x40, Key = 0x20, Sequence = 0x10;
        var flags = header.Byte(0);
        var length = 4 + (4 * int.PopCount(flags & (Checksum | Key | Sequence)));
        var (type, mirror) = (EtherType)header.UInt16(2) switch
        {
            EtherType.Erspan => (EtherType.Ethernet, (flags & Sequence) != 0 ? 8 : 0),
            EtherType.Erspan3 when (flags & (Checksum | Key)) == 0 =>
                (EtherType.Ethernet, (header.Byte(length + 11) & 1) != 0 ? 20 : 12),
            var other => (other, 0),
        };
        return After(header, length + mirror, (flags & Routing) == 0 && header.Byte(1) == 0 ? type : EtherType.None);
    }
}
