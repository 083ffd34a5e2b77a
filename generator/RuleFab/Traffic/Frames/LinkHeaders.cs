namespace RuleFab.Traffic.Frames;

/// <summary>Takes off a frame's first header, whose kind only the capture tells.</summary>
internal static class LinkHeaders
{
    public static Layer Open(LinkType link, Octets frame)
    {
        // These two give their own length and the link type of what follows. Each step takes a whole header off.
        while (link is LinkType.Ppi or LinkType.Pktap)
        {
            var (length, linkAt) = link == LinkType.Ppi ? (frame.LittleUInt16(2), 4) : (frame.LittleUInt16(0), 8);
            if (length < linkAt + 4 || length > frame.Length)
            {
                return Layer.Undecoded("a damaged PPI or PKTAP header");
            }

            (link, frame) = ((LinkType)frame.LittleUInt16(linkAt), frame.Skip(length));
        }

        return link switch
        {
            LinkType.None => Layer.None,
            LinkType.Ethernet => Layer.Ethernet(frame),
            LinkType.LinuxCooked => Layer.After(frame, 16, typeAt: 14),
            LinkType.LinuxCooked2 => Layer.After(frame, 20, typeAt: 0),
            LinkType.RawIp or LinkType.OldRawIp or LinkType.OpenBsdRawIp or LinkType.RawIpv4 or LinkType.RawIpv6 =>
                Layer.Ip(frame),
            LinkType.Null or LinkType.Loop => AfterLoopback(frame),
            LinkType.Pppoe => new Layer(EtherType.PppoeSession, frame),
            LinkType.CiscoHdlc => AfterCiscoHdlc(frame),
            LinkType.Ppp or LinkType.PppHdlc =>
                frame.Byte(0) is 0x0f or 0x8f ? AfterCiscoHdlc(frame) : new Layer(EtherType.Ppp, frame),
            LinkType.Nflog => AfterNflog(frame),
            LinkType.Pflog => Layer.Ip(frame.Skip(WholeWords(frame.Byte(0)))),
            LinkType.Wlan => Wlan.Open(frame),
            LinkType.Radiotap => Wlan.AfterRadiotap(frame),
            LinkType.Prism or LinkType.Avs => Wlan.AfterPrismOrAvs(frame),
            _ => Layer.Undecoded(FormattableString.Invariant($"link type {(int)link}")),
        };
    }

    private static int WholeWords(int bytes) => (bytes + 3) & ~3;

    private static Layer AfterCiscoHdlc(Octets header) => Layer.After(header, 4, typeAt: 2);

    /// <summary>
    /// An address family in the byte order of the capturing host, where each BSD has its own number for IPv6. Some
    /// drivers write a PPP header or an EtherType instead.
    /// </summary>
    private static Layer AfterLoopback(Octets header) => header.Bytes.Span switch
    {
        [2 or 24 or 28 or 30, 0, 0, 0, ..] or [0, 0, 0, 2 or 24 or 28 or 30, ..] => Layer.Ip(header.Skip(4)),
        [0xff, 0x03, ..] => new Layer(EtherType.Ppp, header),
        _ => Layer.After(header, 4, typeAt: 2),
    };

    /// <summary>
    /// An address family, and then attributes in the byte order of the capturing host. The type of the first is a
    /// small number, which shows that order.
    /// </summary>
    private static Layer AfterNflog(Octets header)
    {
        const int Inet = 2, Inet6 = 10, PacketHeader = 1, Payload = 9;
        var (rest, type) = (header.Skip(4), EtherType.None);
        var isBigEndian = rest.Byte(2) == 0;
        int Field(int offset) => isBigEndian ? rest.UInt16(offset) : rest.LittleUInt16(offset);
        for (; Field(0) >= 4; rest = rest.Skip(WholeWords(Field(0))))
        {
            var value = rest.Take(Field(0)).Skip(4);
            if (Field(2) == Payload)
            {
                return header.Byte(0) is Inet or Inet6 ? Layer.Ip(value) : new Layer(type, value);
            }

            type = Field(2) == PacketHeader ? (EtherType)value.UInt16(0) : type;
        }

        return Layer.Undecoded("an NFLOG record that lacks its packet");
    }
}
