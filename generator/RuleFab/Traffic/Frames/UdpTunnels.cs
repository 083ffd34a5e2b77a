namespace RuleFab.Traffic.Frames;

/// <summary>
/// Opens Teredo, Geneve and VXLAN on the ports and terms of Suricata's default configuration. Anyone may send to these
/// ports, and opening a tunnel takes its headers out of the match, so it stays closed on any flaw.
/// </summary>
internal static class UdpTunnels
{
    public const int TeredoPort = 3544, VxlanPort = 4789, GenevePort = 6081;
    private const int UdpHeaderLength = 8, Ipv6HeaderLength = 40;

    public static ImmutableArray<int> Ports { get; } = [TeredoPort, VxlanPort, GenevePort];

    public static bool Uses(Datagram udp, int port) =>
        new Octets(udp.TransportHeader) is var header && (header.UInt16(0) == port || header.UInt16(2) == port);

    /// <summary>The IP packet inside, or null if there is none.</summary>
    public static Datagram? Open(Datagram outer)
    {
        var udp = new Octets(outer.TransportHeader);
        bool Uses(int port) => UdpTunnels.Uses(outer, port);
        if (!Ports.Any(Uses))
        {
            return null;
        }

        // UDP's length also counts what a snap length has cut off, or what later fragments hold.
        var length = udp.UInt16(4) == 0 ? outer.Payload.Length : Math.Max(udp.UInt16(4) - UdpHeaderLength, 0);
        var payload = new Octets(outer.Payload).Take(length);
        var missing = length - payload.Length;
        return (Uses(TeredoPort) ? Sound(AfterTeredo(payload, missing), missing) : null)
            ?? (Uses(GenevePort) ? Sound(AfterGeneve(payload), missing) : null)
            ?? (Uses(VxlanPort) ? Sound(AfterVxlan(payload), missing) : null);
    }

    /// <summary>Teredo has no header of its own, so IPv6 must fill the datagram. Its origin may come first.</summary>
    private static Layer AfterTeredo(Octets payload, int missing)
    {
        var packet = payload.UInt16(0) == 0 ? payload.Skip(8) : payload;
        var (length, next, hopLimit) = (packet.UInt16(4), (IpProtocol)packet.Byte(6), packet.Byte(7));
        var isUdpTooLong = next == IpProtocol.Udp && packet.UInt16(Ipv6HeaderLength + 4) > length;
        return Ipv6HeaderLength + length == packet.Length + missing && hopLimit != 0 && !isUdpTooLong
            ? new Layer(EtherType.Ipv6, packet)
            : Layer.None;
    }

    /// <summary>Version 0, with its reserved bits clear and options that add up to its length.</summary>
    private static Layer AfterGeneve(Octets header)
    {
        var (length, at) = (8 + (4 * (header.Byte(0) & 0x3f)), 8);
        while (at < length)
        {
            at += 4 + (4 * (header.Byte(at + 3) & 0x1f));
        }

        var inner = Layer.After(header, length, typeAt: 2);
        return inner.Type switch
        {
            _ when (header.UInt16(0) & 0xc03f) != 0 || header.Byte(7) != 0 || at != length => Layer.None,
            EtherType.Ipv4 or EtherType.Ipv6 => inner,
            EtherType.Ethernet => AfterEthernet(inner.Octets),
            _ => Layer.None,
        };
    }

    private static Layer AfterVxlan(Octets header)
    {
        const int HasNetworkId = 0x08;
        return (header.Byte(0) & HasNetworkId) != 0 && header.Byte(7) == 0 ? AfterEthernet(header.Skip(8)) : Layer.None;
    }

    private static Layer AfterEthernet(Octets frame) => Layer.AfterTag(frame, 14) is var inner
        && (inner.Type is EtherType.Ipv4 or EtherType.Ipv6 || inner.Type.IsVlan()) ? inner : Layer.None;

    /// <summary>The packet, if it has the version announced, a length that fits, and valid headers.</summary>
    private static Datagram? Sound(Layer layer, int missing)
    {
        var ip = LinkLayer.Open(layer).IpPacket;
        var isIpv6 = ip.HighNibble(0) == 6;
        var length = isIpv6 ? Ipv6HeaderLength + ip.UInt16(4) : ip.UInt16(2);
        if (layer.Type == (isIpv6 ? EtherType.Ipv4 : EtherType.Ipv6) || length > ip.Length + missing)
        {
            return null;
        }

        return IpLayer.Decode(ip.Take(length)) is { } inner && HasSoundHeaders(inner) ? inner : null;
    }

    /// <summary>Headers that claim more than there is leave no payload, and would hide all that they cover.</summary>
    private static bool HasSoundHeaders(Datagram inner)
    {
        var header = new Octets(inner.TransportHeader);
        return inner.IsLaterFragment || inner.Protocol switch
        {
            IpProtocol.Tcp => header.Length >= 20 && header.Length == header.HighNibble(12) * 4,
            IpProtocol.Udp => header.UInt16(4) >= UdpHeaderLength && header.Length == UdpHeaderLength,
            IpProtocol.NoNextHeader => true,
            _ => header.Length + inner.Payload.Length > 0,
        };
    }
}
