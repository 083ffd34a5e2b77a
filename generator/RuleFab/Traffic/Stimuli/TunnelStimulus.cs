using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Puts IP packets into the tunnels that the hardware's parser opens, in all their forms.</summary>
internal sealed class TunnelStimulus(ParserReach reach, SplitMix random)
{
    public const int Kinds = 9;

    /// <param name="kind">Below <see cref="Kinds"/>.</param>
    /// <param name="packet">IPv4 or IPv6.</param>
    public byte[] Around(int kind, byte[] packet)
    {
        var type = packet[0] >> 4 == 6 ? EtherType.Ipv6 : EtherType.Ipv4;
        var (named, inner) = random.Below(2) == 0 ? (type, packet) : (EtherType.Ethernet, Bridged(type, packet));
        var (subheader, options) = (random.Below(2), random.Below(4));
        return kind switch
        {
            0 => FrameBuilder.Ethernet(Tags(), EtherType.Mpls, [.. Labels(), .. packet]),
            1 => FrameBuilder.Ethernet(
                Tags(),
                EtherType.PppoeSession,
                [
                    0x11, 0, 0, 1, .. Short(packet.Length + 2), 0, (byte)(type == EtherType.Ipv6 ? 0x57 : 0x21),
                    .. packet,
                ]),
            2 => Over(type == EtherType.Ipv6 ? IpProtocol.Ipv6 : IpProtocol.Ipv4, packet),
            3 => Over(IpProtocol.Mpls, [.. Labels(), .. packet]),
            4 => Gre(random.Below(16) << 4 & 0xb0, named, inner),
            5 => Gre(subheader << 4, EtherType.Erspan, [.. new byte[8 * subheader], .. Bridged(type, packet)]),
            6 => Gre(
                random.Below(2) << 4,
                EtherType.Erspan3,
                [0x20, .. new byte[10], (byte)subheader, .. new byte[8 * subheader], .. Bridged(type, packet)]),
            7 => Udp(UdpTunnels.VxlanPort, [8, 0, 0, 0, 0, 0, 7, 0, .. Bridged(type, packet)]),
            _ => Udp(
                UdpTunnels.GenevePort,
                [(byte)options, 0, .. Short((int)named), 0, 0, 7, 0, .. new byte[4 * options], .. inner]),
        };
    }

    private static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    private EtherType[] Tags() => [.. Enumerable.Repeat(EtherType.Vlan, random.Below(reach.VlanTags + 1))];

    private byte[] Labels() =>
        [.. Enumerable.Range(0, random.Below(4)).SelectMany(_ => new byte[] { 0, 1, 0, 64 }), 0, 2, 1, 64];

    /// <summary>With padding of its own.</summary>
    private byte[] Bridged(EtherType type, byte[] packet) =>
        [.. FrameBuilder.Ethernet(Tags(), type, packet), .. random.Noise(random.Below(2) * random.Below(8))];

    private byte[] Gre(int flags, EtherType type, byte[] inner) => Over(
        IpProtocol.Gre, [(byte)flags, 0, .. Short((int)type), .. random.Noise(4 * int.PopCount(flags)), .. inner]);

    private byte[] Udp(int port, byte[] inner) =>
        Over(IpProtocol.Udp, [0xc3, 0x50, .. Short(port), .. Short(8 + inner.Length), 0, 0, .. inner]);

    private byte[] Over(IpProtocol protocol, byte[] inner)
    {
        var outer =
            new PacketHeader { IsIpv6 = random.Below(3) == 0, Source = 1, Destination = 2, Protocol = (byte)protocol };
        var type = outer.IsIpv6 ? EtherType.Ipv6 : EtherType.Ipv4;
        return FrameBuilder.Ethernet(Tags(), type, FrameBuilder.Ip(outer, [], [], inner));
    }
}
