using System.Globalization;
using System.Numerics;
using RuleFab.Rules.Conditions;
using RuleFab.Traffic;

namespace RuleFab.Rtl;

/// <summary>A field of <c>s_axis_tuser</c>.</summary>
internal sealed record HeaderBits(BusField Field, string Name, int Lsb, int Bits, string Meaning)
{
    public int Msb => Lsb + Bits - 1;
}

/// <summary>
/// Where a rule core finds a packet's header fields, on <c>s_axis_tuser</c> with its first beat. Users' designs drive
/// it, so no field can move. The bits between fields are reserved.
/// </summary>
internal static class HeaderLayout
{
    public const int Bits = 512;

    /// <summary>For rule tables: these are the headers inside a tunnel.</summary>
    public const int TunnelBit = 6;

    /// <summary>In the order of <see cref="BusField"/>.</summary>
    public static ImmutableArray<HeaderBits> Fields { get; } =
    [
        new(BusField.Ipv4, "ipv4", 0, 1, "The packet is IPv4"),
        new(BusField.Ipv6, "ipv6", 1, 1, "The packet is IPv6"),
        new(BusField.Transport, "transport", 2, 1, "It has a whole TCP, UDP or ICMP header"),
        new(BusField.ToServer, "to_server", 3, 1, "It comes from the side that opened its flow"),
        new(BusField.ToClient, "to_client", 4, 1, "It comes from the other side"),
        new(BusField.Established, "established", 5, 1, "Its flow is established"),
        new(BusField.Protocol, "protocol", 8, 8, "The IP protocol, after any IPv6 extension headers"),
        new(BusField.Ttl, "ttl", 16, 8, "Time to live, or hop limit"),
        new(BusField.Tos, "tos", 24, 8, "Type of service, or traffic class"),
        new(BusField.IpId, "ip_id", 32, 16, "IPv4 identification"),
        new(BusField.FragmentOffset, "fragment_offset", 48, 13, "Of an IPv4 or IPv6 fragment, in units of 8 bytes"),
        new(BusField.FragmentBits, "fragment_bits", 61, 3, "IPv4 flags, from the low bit: MF, DF and reserved"),
        new(BusField.SourcePort, "source_port", 64, 16, "TCP or UDP source port"),
        new(BusField.DestinationPort, "destination_port", 80, 16, "TCP or UDP destination port"),
        new(BusField.TcpFlags, "tcp_flags", 96, 8, "TCP flags, with FIN in the low bit"),
        new(BusField.IcmpType, "icmp_type", 104, 8, "ICMP or ICMPv6 type"),
        new(BusField.IcmpCode, "icmp_code", 112, 8, "ICMP or ICMPv6 code"),
        new(BusField.Source, "source", 128, 128, "Source address; IPv4 in the low 32 bits"),
        new(BusField.Destination, "destination", 256, 128, "Destination address, likewise"),
        new(BusField.TcpSeq, "tcp_seq", 384, 32, "TCP sequence number"),
        new(BusField.TcpAck, "tcp_ack", 416, 32, "TCP acknowledgement number"),
        new(BusField.TcpWindow, "tcp_window", 448, 16, "TCP window"),
        new(BusField.IcmpId, "icmp_id", 464, 16, "ICMP echo identifier"),
        new(BusField.IcmpSeq, "icmp_seq", 480, 16, "ICMP echo sequence number"),
    ];

    public static HeaderBits Of(BusField field) => Fields[(int)field];

    /// <summary>The header in a <see cref="Word"/>, which is given in hex.</summary>
    public static PacketHeader? Read(string hex)
    {
        var word = BigInteger.Parse($"0{hex}", NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        UInt128 Get(BusField field) => (UInt128)((word >> Of(field).Lsb) & ((BigInteger.One << Of(field).Bits) - 1));
        return BusFields.ToHeader(Get);
    }

    /// <summary>The whole of <c>s_axis_tuser</c>. It is zero for a packet that is not IP.</summary>
    public static BigInteger Word(PacketHeader? header) =>
        Fields.Aggregate(BigInteger.Zero, (word, bits) => word | ((BigInteger)header.Read(bits.Field) << bits.Lsb));
}
