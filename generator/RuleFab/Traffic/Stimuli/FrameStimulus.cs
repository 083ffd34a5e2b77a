using RuleFab.Rules.Model;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Frames that aim at the faults of a parser: the same for the same reach, seed and packets.</summary>
internal sealed class FrameStimulus(ParserReach reach, int seed = 1)
{
    /// <summary>Without its check sequence.</summary>
    private const int ShortestFrame = 60;

    /// <summary>Leaves room for all headers in an IP length.</summary>
    private const int LongestPayload = 60_000;

    private static readonly EtherType[] Tags =
        [EtherType.Vlan, EtherType.ServiceVlan, EtherType.OldServiceVlan, EtherType.OldServiceVlan2];

    private static readonly EtherType[] Wrappers =
    [
        EtherType.Mpls, EtherType.MplsMulticast, EtherType.PppoeSession, EtherType.Ppp, EtherType.BackboneTag,
        EtherType.VnTag, EtherType.Ethernet, EtherType.Nsh,
    ];

    private static readonly IpProtocol[] Extensions =
    [
        IpProtocol.Authentication, IpProtocol.HopByHopOptions, IpProtocol.Routing, IpProtocol.Fragment,
        IpProtocol.DestinationOptions, IpProtocol.Shim6,
    ];

    private static readonly IpProtocol[] Tunnels = [IpProtocol.Ipv4, IpProtocol.Ipv6, IpProtocol.Gre, IpProtocol.Mpls];

    private static readonly byte[] IcmpTypes = [0, 1, 2, 3, 4, 5, 8, 11, 12, 13, 128, 129, 135];

    private readonly SplitMix random = new((ulong)seed);

    /// <summary>A frame within the reach that has this payload, behind varied tags, options and extensions.</summary>
    /// <param name="payload">The packet.</param>
    /// <param name="header">The fields that it must have, or null for any.</param>
    /// <param name="trailer">May follow the IP packet. A core must ignore it.</param>
    public byte[] Around(ReadOnlySpan<byte> payload, PacketHeader? header = null, ReadOnlySpan<byte> trailer = default)
    {
        if (payload.Length > LongestPayload)
        {
            header ??= Whole(isIpv6: false);
            return Link(0, header, FrameBuilder.Ip(header, [], [], FrameBuilder.Transport(header, [], payload)));
        }

        header ??= AnyHeader();
        var frame = reach.OpensTunnels && random.Below(8) == 0
            ? Tunnelled(Packet(header, 0, payload))
            : Link(Few(reach.VlanTags), header, Packet(header, Few(reach.IpExtensions), payload));
        var padding = random.Below(4) == 0 ? 0 : Math.Max(ShortestFrame - frame.Length - trailer.Length, 0);
        return [.. frame, .. random.Below(2) == 0 ? trailer : [], .. random.Noise(padding)];
    }

    /// <summary>Generated stimulus, and then frames that are past the reach, not IP, damaged or cut.</summary>
    public IEnumerable<Transfer> WithOddFrames(IEnumerable<Transfer> generated)
    {
        ReadOnlyMemory<byte> sample = default;
        foreach (var transfer in generated)
        {
            sample = transfer.Bytes.IsEmpty ? sample : transfer.Bytes[..Math.Min(transfer.Bytes.Length, 24)];
            yield return transfer;
        }

        foreach (var frame in Odd(sample.ToArray()))
        {
            yield return new Transfer(default) { Frame = new Frame(LinkType.Ethernet, frame) };
        }
    }

    /// <summary>Generated stimulus of any length, with as many odd frames as packets.</summary>
    public IEnumerable<Transfer> AmongOddFrames(IEnumerable<Transfer> generated) =>
        generated.Chunk(32).SelectMany(WithOddFrames);

    public IEnumerable<byte[]> Odd(byte[] payload)
    {
        var (ipv4, ipv6) = (Whole(isIpv6: false), Whole(isIpv6: true));
        var inner = Packet(ipv4, 0, payload);
        byte[][] llcHeaders = [[0xaa, 0xaa, 3, 0, 0, 0, 8, 0], [0xaa, 0xaa, 3, 0, 0, 0x0c, 0x20, 0], [6, 6, 3]];
        return
        [
            Link(reach.VlanTags + 1, ipv4, inner),
            Link(0, ipv6, Packet(ipv6, reach.IpExtensions + 1, payload)),
            .. Wrappers.Select(type => FrameBuilder.Ethernet([], type, [0, 6, 0x41, 0x40, .. inner])),
            .. Near(EtherTypes.WithoutIp).Select(type => FrameBuilder.Ethernet([], (EtherType)type, inner)),
            .. Near(UdpTunnels.Ports).Select(port => Around(payload, ipv4 with { SourcePort = port })),
            .. Near(UdpTunnels.Ports).Select(port => Around(payload, ipv6 with { DestinationPort = port })),
            .. llcHeaders.Select(llc => FrameBuilder.Ethernet([], (EtherType)inner.Length, [.. llc, .. inner])),
            .. from tunnel in Tunnels
               select Around(inner, ipv4 with { Protocol = (byte)tunnel, Transport = Transport.Other }),
            .. Enumerable.Range(0, 12).Select(_ => Damaged(payload)),
            .. reach.OpensTunnels ? OddTunnels(payload) : [],
        ];
    }

    /// <summary>A frame that is cut short, or has header bytes changed to values that a parser looks for.</summary>
    public byte[] Damaged(byte[] payload) => Spoiled(Around(payload, trailer: random.Noise(4)));

    /// <summary>Each kind of tunnel: sound, around too many headers or another tunnel, and damaged.</summary>
    private IEnumerable<byte[]> OddTunnels(byte[] payload)
    {
        var (tunnels, header) = (new TunnelStimulus(reach, random), Whole(isIpv6: true));
        var nested = header with { Protocol = (byte)IpProtocol.Gre, Transport = Transport.Other };
        for (var kind = 0; kind < TunnelStimulus.Kinds; kind++)
        {
            yield return tunnels.Around(kind, Packet(AnyHeader(), 0, payload));
            yield return tunnels.Around(kind, Packet(random.Below(2) == 0 ? nested : header, random.Below(3), payload));
            yield return Spoiled(tunnels.Around(kind, Packet(AnyHeader(), 0, payload)));
            yield return Spoiled(tunnels.Around(kind, Packet(header, 0, payload)));
        }

        const byte LinkControl = 0xc0;
        yield return FrameBuilder.Ethernet(
            [], EtherType.PppoeSession, [0x11, 0, 0, 1, 0, 2, LinkControl, 0x21, .. payload]);
    }

    private byte[] Tunnelled(byte[] packet) =>
        new TunnelStimulus(reach, random).Around(random.Below(TunnelStimulus.Kinds), packet);

    private byte[] Spoiled(byte[] frame)
    {
        byte[] telling = [0, 0, 0, 1, 4, 6, 7, 8, 17, 20, 44, 0x44, 0x46, 51, 0x60, 0x81, 0xff];
        for (var changes = random.Below(4); changes > 0; changes--)
        {
            var at = 12 + random.Below(Math.Min(frame.Length - 13, random.Below(2) == 0 ? 12 : 100));
            frame.AsSpan(at, 1 + random.Below(2)).Fill(telling[random.Below(telling.Length)]);
        }

        return random.Below(2) == 0 ? frame : frame[..random.Below(frame.Length)];
    }

    /// <summary>One of some numbers, and that with one bit changed.</summary>
    private ushort[] Near(ImmutableArray<int> numbers)
    {
        var number = numbers[random.Below(numbers.Length)];
        return [(ushort)number, (ushort)(number ^ (1 << random.Below(16)))];
    }

    private byte[] Link(int tags, PacketHeader header, byte[] packet) => FrameBuilder.Ethernet(
        [.. Enumerable.Range(0, tags).Select(_ => Tags[random.Below(Tags.Length)])],
        header.IsIpv6 ? EtherType.Ipv6 : EtherType.Ipv4,
        packet);

    private byte[] Packet(PacketHeader header, int extensions, ReadOnlySpan<byte> payload)
    {
        // A later fragment's headers end with the one that says so.
        var isLater = header.FragmentOffset != 0;
        var choices = header.IsIpv6 ? Extensions.Length : 1;
        IEnumerable<IpProtocol> kinds = isLater
            ? header.IsIpv6 ? [IpProtocol.Fragment] : []
            : Enumerable.Range(0, extensions).Select(_ => Extensions[random.Below(choices)]);
        int Words(IpProtocol kind) => kind == IpProtocol.Fragment ? 0 : Few(3) * (kind == Extensions[0] ? 1 : 2);
        return FrameBuilder.Ip(
            header,
            header.IpOptions == IpOptions.None ? [] : [.. Enumerable.Repeat((byte)1, 4 + (4 * Few(9)))],
            [.. kinds.Select(kind => (kind, Words(kind)))],
            FrameBuilder.Transport(header, random.Noise(4 * Few(10)), payload));
    }

    private PacketHeader Whole(bool isIpv6) => AnyHeader() with
    {
        IsIpv6 = isIpv6,
        FragmentBits = 0,
        FragmentOffset = 0,
        Protocol = (byte)IpProtocol.Udp,
        Transport = Transport.Udp,
    };

    private PacketHeader AnyHeader()
    {
        var isIpv6 = random.Below(3) == 0;
        var isLaterFragment = random.Below(16) == 0 && (!isIpv6 || reach.IpExtensions > 0);
        var (protocol, transport) = random.Below(8) switch
        {
            < 3 => (IpProtocol.Tcp, Transport.Tcp),
            < 6 => (IpProtocol.Udp, Transport.Udp),
            6 => (isIpv6 ? IpProtocol.Icmpv6 : IpProtocol.Icmp, Transport.Icmp),
            _ => ((IpProtocol)253, Transport.Other),
        };
        UInt128 Any(int bytes) =>
            random.Noise(bytes).Aggregate(UInt128.Zero, (value, next) => (value << 8) | next);
        return new PacketHeader
        {
            IsIpv6 = isIpv6,
            Source = Any(16),
            Destination = Any(16),
            Protocol = (byte)protocol,
            Ttl = (byte)Any(1),
            Tos = (byte)Any(1),
            IpId = (ushort)Any(2),
            FragmentBits = (byte)((2 * random.Below(4)) + (random.Below(8) == 0 ? 1 : 0)),
            FragmentOffset = (ushort)(isLaterFragment ? 8 << random.Below(13) : 0),
            IpOptions = random.Below(4) == 0 ? IpOptions.NoOperation : IpOptions.None,
            Transport = isLaterFragment ? Transport.Other : transport,
            SourcePort = (ushort)Any(2),
            DestinationPort = (ushort)Any(2),
            TcpFlags = (byte)Any(1),
            TcpSequence = (uint)Any(4),
            TcpAcknowledgment = (uint)Any(4),
            TcpWindow = (ushort)Any(2),
            IcmpType = IcmpTypes[random.Below(IcmpTypes.Length)],
            IcmpCode = (byte)Any(1),
            IcmpId = (ushort)Any(2),
            IcmpSequence = (ushort)Any(2),
        };
    }

    /// <summary>Mostly none, which keeps the traffic short.</summary>
    private int Few(int most) => random.Below(3) == 0 ? random.Below(most + 1) : 0;
}
