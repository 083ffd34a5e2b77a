namespace RuleFab.Traffic.Frames;

/// <summary>The IP protocol numbers that decoding depends on.</summary>
internal enum IpProtocol : byte
{
    HopByHopOptions = 0,
    Icmp = 1,
    Ipv4 = 4,
    Tcp = 6,
    Udp = 17,
    Ipv6 = 41,
    Routing = 43,
    Fragment = 44,
    Gre = 47,
    Authentication = 51,
    Icmpv6 = 58,
    NoNextHeader = 59,
    DestinationOptions = 60,
    Mpls = 137,
    Shim6 = 140,
}
