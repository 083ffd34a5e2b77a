namespace RuleFab.Rules.Model;

/// <summary>A number in a packet's headers that rules test. A test of one that the packet lacks fails.</summary>
internal enum PacketField
{
    /// <summary>What follows the IP headers.</summary>
    Protocol,

    /// <summary>IPv6's hop limit too.</summary>
    Ttl,

    /// <summary>IPv6's traffic class too.</summary>
    Tos,

    /// <summary>Zero in IPv6.</summary>
    IpId,

    /// <summary>IPv4's reserved bit (4), "don't fragment" (2) and "more fragments" (1). Zero in IPv6.</summary>
    FragmentBits,

    /// <summary>In units of 8 bytes.</summary>
    FragmentOffset,

    /// <summary>The bits of <see cref="Model.IpOptions"/>. Zero in IPv6.</summary>
    IpOptions,

    /// <summary>The bits of <see cref="FlowState"/>.</summary>
    Flow,
    TcpFlags,
    TcpSequence,
    TcpAcknowledgment,
    TcpWindow,
    IcmpType,
    IcmpCode,

    /// <summary>Only an echo and its reply have it.</summary>
    IcmpId,

    /// <summary>Only an echo and its reply have it.</summary>
    IcmpSequence,
}

/// <summary>Which header follows IP. A later fragment has none, and neither has a packet that ends inside it.</summary>
[Flags]
internal enum Transport
{
    Other = 1,
    Tcp = 2,
    Udp = 4,

    /// <summary>Of either version.</summary>
    Icmp = 8,
    Any = Other | Tcp | Udp | Icmp,
}

/// <summary>What is known of a packet's flow. With neither direction set, the direction is not known.</summary>
[Flags]
internal enum FlowState
{
    None = 0,
    ToServer = 1,
    ToClient = 2,
    Established = 4,
}

/// <summary>The IPv4 options that a packet carries.</summary>
[Flags]
internal enum IpOptions
{
    None = 0,
    EndOfList = 1 << 0,
    NoOperation = 1 << 1,
    RecordRoute = 1 << 2,
    Timestamp = 1 << 3,
    Security = 1 << 4,
    ExtendedSecurity = 1 << 5,
    LooseRoute = 1 << 6,

    /// <summary>Option 132, which Snort calls <c>lsrre</c>.</summary>
    LooseRouteVariant = 1 << 7,
    StrictRoute = 1 << 8,
    StreamId = 1 << 9,
    Other = 1 << 10,
    Any = (1 << 11) - 1,
}
