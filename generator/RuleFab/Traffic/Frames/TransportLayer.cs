namespace RuleFab.Traffic.Frames;

/// <summary>Parts what follows the IP headers into a transport header and the payload.</summary>
internal static class TransportLayer
{
    private const int TcpHeaderLength = 20;
    private const int UdpHeaderLength = 8;

    public static (Octets Header, Octets Payload) Split(IpProtocol protocol, Octets wire) => protocol switch
    {
        IpProtocol.Tcp => SplitTcp(wire),
        IpProtocol.Udp => SplitUdp(wire),

        // As in Snort, the second word belongs to the header only in an echo, its reply and the error messages.
        IpProtocol.Icmp => SplitAt(wire, wire.Byte(0) is 0 or 3 or 4 or 5 or 8 or 11 or 12 ? 8 : 4),
        IpProtocol.Icmpv6 => SplitAt(wire, wire.Byte(0) is (>= 1 and <= 4) or 128 or 129 ? 8 : 4),
        _ => SplitAt(wire, 0),
    };

    /// <summary>A segment whose header claims less than its fixed part has no payload: no host would take it.</summary>
    private static (Octets, Octets) SplitTcp(Octets segment)
    {
        var length = segment.HighNibble(12) * 4;
        return length >= TcpHeaderLength ? SplitAt(segment, length) : (segment.Take(TcpHeaderLength), default);
    }

    /// <summary>As in Wireshark, IP's length ends the payload and UDP's tells only whether there is one.</summary>
    /// <remarks>A jumbogram has a length of zero.</remarks>
    private static (Octets, Octets) SplitUdp(Octets datagram) => datagram.UInt16(4) is 0 or > UdpHeaderLength
        ? SplitAt(datagram, UdpHeaderLength)
        : (datagram.Take(UdpHeaderLength), default);

    private static (Octets, Octets) SplitAt(Octets wire, int length) => (wire.Take(length), wire.Skip(length));
}
