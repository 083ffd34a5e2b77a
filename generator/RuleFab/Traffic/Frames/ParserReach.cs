namespace RuleFab.Traffic.Frames;

/// <summary>
/// What the hardware's parser makes of an Ethernet frame: whether it flags it, and what it scans. It knows fewer tags
/// and tunnels than <see cref="Frame.Decode"/>, and cores that are in the field cannot learn more.
/// </summary>
/// <param name="VlanTags">The most that it reads.</param>
/// <param name="IpExtensions">The most extension headers that it reads.</param>
/// <param name="FlagsUnknownTypes">It flags an EtherType that is not known to hold no IP.</param>
/// <param name="FlagsFragments">It flags every fragment.</param>
/// <param name="FlagsUdpTunnels">It flags UDP on the ports of <see cref="UdpTunnels"/>.</param>
/// <param name="OpensTunnels">It goes through one of the <see cref="ParserTunnels"/>, to no extension header.</param>
internal sealed record ParserReach(
    int VlanTags,
    int IpExtensions,
    bool FlagsUnknownTypes = true,
    bool FlagsFragments = true,
    bool FlagsUdpTunnels = true,
    bool OpensTunnels = false)
{
    /// <summary>What the parser reads of an LLC frame before it decides.</summary>
    private const int LlcBytes = 12;

    /// <summary>The parser takes any lower value for a length.</summary>
    private const EtherType FirstType = (EtherType)0x0600;

    private static readonly Octets? Nothing = default(Octets);

    public ParsedFrame Read(ReadOnlyMemory<byte> frame)
    {
        var (wire, unparsed) = (new Octets(frame), AfterEthernet(new Octets(frame)));
        return OpensTunnels && TunnelIn(wire, unparsed) is { } content
            ? (this with { IpExtensions = 0 }).ReadInside(content) with { IsTunnelled = true }
            : Outcome(unparsed, Layer.AfterTag(wire, HeaderLength(wire)).IpPacket, otherwise: default);
    }

    /// <summary>
    /// Null if the frame is parsed, as far as its first tunnel. Else the bytes from where the parser stops to the
    /// end of the IP packet or of the frame; none if a header is cut or invalid.
    /// </summary>
    public ReadOnlyMemory<byte>? Unparsed(ReadOnlyMemory<byte> frame) => AfterEthernet(new Octets(frame))?.Bytes;

    /// <summary>
    /// The IP packet of a frame that is parsed. A tunnel over UDP stays closed, and a tag that the parser does not
    /// know gives null, as any other protocol than IP does.
    /// </summary>
    public Datagram? Parse(ReadOnlyMemory<byte> frame)
    {
        var wire = new Octets(frame);
        return IpLayer.Decode(Layer.AfterTag(wire, HeaderLength(wire)).IpPacket);
    }

    /// <summary>Whether it flags a packet that it has parsed, as that may be a part of another, or hold one.</summary>
    public bool IsPartial(Datagram packet) =>
        (FlagsFragments && (packet.HasMoreFragments || packet.IsLaterFragment))
        || (FlagsUdpTunnels && packet is { Protocol: IpProtocol.Udp, IsLaterFragment: false }
            && UdpTunnels.Ports.Any(port => UdpTunnels.Uses(packet, port)));

    private static Octets? AfterTransport(IpProtocol protocol, Octets rest)
    {
        // Zeros stand in for bytes that are missing, to learn how long the header should be.
        var length = TransportLayer.Split(protocol, new Octets((byte[])[.. rest.Take(60).Bytes.Span, .. new byte[60]]))
            .Header.Length;
        return protocol switch
        {
            IpProtocol.Ipv4 or IpProtocol.Ipv6 or IpProtocol.Gre or IpProtocol.Mpls => rest,
            IpProtocol.Tcp when rest.HighNibble(12) < 5 => Nothing,
            IpProtocol.Udp when rest.UInt16(4) is > 0 and < 8 => Nothing,
            _ => rest.Length < length ? Nothing : null,
        };
    }

    private static bool IsJumbogram(Octets ip) =>
        ip.HighNibble(0) == 6 && (ip.UInt16(4), (IpProtocol)ip.Byte(6)) == (0, IpProtocol.HopByHopOptions);

    private ParsedFrame Outcome(Octets? unparsed, Octets ip, Octets otherwise) =>
        unparsed is { } rest ? ParsedFrame.Flagged(rest)
        : IpLayer.Decode(ip) is { } packet ? new(packet.Payload, packet, IsPartial(packet))
        : new(otherwise.Bytes, null, IsFlagged: false);

    /// <summary>A tunnel in IP is where the parser would else stop, unless too many headers come first.</summary>
    private TunnelContent? TunnelIn(Octets frame, Octets? unparsed)
    {
        var link = Layer.AfterTag(frame, HeaderLength(frame));
        return IpLayer.Decode(link.IpPacket) is not { } outer ? ParserTunnels.Open(link)
            : IsJumbogram(link.IpPacket) || unparsed is { } rest
                && (outer.Protocol == IpProtocol.Udp || rest.Length != outer.Payload.Length) ? null
            : ParserTunnels.Open(outer);
    }

    /// <summary>What a tunnel holds is scanned even if it is not IP, as the outer packet's payload would be.</summary>
    private ParsedFrame ReadInside(TunnelContent content)
    {
        var (type, wire) = content.Inner;
        var link = Layer.AfterTag(wire, HeaderLength(wire));
        return type switch
        {
            EtherType.None => new(wire.Bytes, null, IsFlagged: !content.IsHarmless),
            EtherType.Ethernet =>
                Outcome(AfterEthernet(wire), link.IpPacket, link.Octets.Skip(link.Type < FirstType ? LlcBytes : 0)),
            _ => Outcome(AfterIp(wire), wire, otherwise: default),
        };
    }

    /// <summary>Of Ethernet's header with the tags that are read.</summary>
    private int HeaderLength(Octets frame)
    {
        var length = 14;
        for (var tags = 0; tags < VlanTags && ((EtherType)frame.UInt16(length - 2)).IsVlan(); tags++)
        {
            length += 4;
        }

        return length;
    }

    private Octets? AfterEthernet(Octets frame)
    {
        var at = HeaderLength(frame);
        var (type, rest) = Layer.AfterTag(frame, at);
        return type switch
        {
            _ when frame.Length < at => Nothing,
            EtherType.Ipv4 or EtherType.Ipv6 => AfterIp(rest),
            < FirstType when rest.Length < LlcBytes || LinkLayer.AfterLlc(rest).Octets.Length > 0 =>
                rest.Skip(LlcBytes),
            EtherType.Mpls or EtherType.MplsMulticast or EtherType.PppoeSession or EtherType.Ppp
                or EtherType.BackboneTag or EtherType.VnTag or EtherType.Ethernet => rest,
            _ => type.IsVlan() || (FlagsUnknownTypes && type >= FirstType && !type.HoldsNoIp()) ? rest : null,
        };
    }

    private Octets? AfterIp(Octets ip)
    {
        var isIpv6 = ip.HighNibble(0) == 6;
        var protocol = (IpProtocol)ip.Byte(isIpv6 ? 6 : 9);
        var (at, length) = isIpv6 ? (40, ip.UInt16(4)) : ((ip.Byte(0) & 0x0f) * 4, ip.UInt16(2));
        var isJumbogram = IsJumbogram(ip);
        var isOffloaded = length == 0 && (!isIpv6 || protocol is IpProtocol.Tcp or IpProtocol.Udp);
        var packet = isJumbogram || isOffloaded ? ip : ip.Take(isIpv6 ? at + length : length);
        if (!isIpv6 && (ip.HighNibble(0) != 4 || at < 20))
        {
            return Nothing;
        }

        var isLaterFragment = !isIpv6 && (ip.UInt16(6) & 0x1fff) != 0;
        bool IsExtension() =>
            !isLaterFragment && (isIpv6 ? IpLayer.IsExtension(protocol) : protocol == IpProtocol.Authentication);
        for (var read = 0; read < IpExtensions && IsExtension(); read++)
        {
            var header = packet.Skip(at);
            isLaterFragment = protocol == IpProtocol.Fragment && (header.UInt16(2) & 0xfff8) != 0;
            (at, protocol) = (at + IpLayer.ExtensionLength(protocol, header), (IpProtocol)header.Byte(0));
        }

        var rest = packet.Skip(at);
        var unparsed = packet.Length < at || IsExtension() ? rest
            : isLaterFragment ? null
            : AfterTransport(protocol, rest);
        return unparsed ?? (isJumbogram ? isLaterFragment ? rest : TransportLayer.Split(protocol, rest).Payload : null);
    }
}
