namespace RuleFab.Traffic.Frames;

/// <summary>Opens the tunnels that IP carries.</summary>
internal static class Tunnels
{
    [Flags]
    private enum GreFlags
    {
        Acknowledgment = 0x0080,
        Sequence = 0x1000,
        Key = 0x2000,
        Routing = 0x4000,
        Checksum = 0x8000,
    }

    /// <summary>The IP packet inside, or null if there is none.</summary>
    public static Datagram? Open(Datagram outer) => outer.Protocol switch
    {
        _ when outer.IsLaterFragment => null,
        IpProtocol.Udp => UdpTunnels.Open(outer),
        IpProtocol.Ipv4 or IpProtocol.Ipv6 => Behind(Layer.Ip(new Octets(outer.Payload))),
        IpProtocol.Mpls => Behind(new Layer(EtherType.Mpls, new Octets(outer.Payload))),
        IpProtocol.Gre => Behind(AfterGre(new Octets(outer.Payload))),
        _ => null,
    };

    private static Datagram? Behind(Layer layer) => IpLayer.Decode(LinkLayer.Open(layer).IpPacket);

    private static Layer AfterGre(Octets header)
    {
        var flags = (GreFlags)header.UInt16(0);
        var optionalWords = flags & (GreFlags.Checksum | GreFlags.Key | GreFlags.Sequence | GreFlags.Acknowledgment);
        var inner = Layer.After(header, 4 + (4 * int.PopCount((int)optionalWords)), typeAt: 2);
        return inner.Type switch
        {
            _ when flags.HasFlag(GreFlags.Routing) => Layer.None,

            // ERSPAN type I has no header and no sequence number. Type III's last flag adds a subheader.
            EtherType.Erspan => Mirrored(inner.Octets, flags.HasFlag(GreFlags.Sequence) ? 8 : 0),
            EtherType.Erspan3 => Mirrored(inner.Octets, (inner.Octets.Byte(11) & 1) != 0 ? 20 : 12),
            _ => inner,
        };
    }

    private static Layer Mirrored(Octets header, int length) => Layer.Ethernet(header.Skip(length));
}
