using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

/// <summary>
/// Model-written frames on the ports of UDP tunnels. Each has the rules that Suricata 7.0.10 fired on it, when it read
/// that frame alone with its default ports.
/// </summary>
internal static class TunnelCases
{
    public const string Rules = """
        alert udp any any -> any 5000 (msg:"inner packet"; content:"inner"; depth:5; sid:1;)
        alert udp any any -> any !5000 (msg:"outer payload"; content:"inner"; sid:2;)
        alert udp any any -> any !5000 (msg:"outer header"; sid:3;)
        alert ip any any -> any any (msg:"GRE header"; ip_proto:47; sid:4;)
        """;

    private const int Vxlan = 4789, Geneve = 6081, Teredo = 3544, Other = 50_000;
    private const string Vni = "08000000 00002a00";

    private static readonly int[] Opened = [1, 3], Closed = [2, 3];
    private static readonly byte[] Inner = Udp([.. "inner text"u8], to: 5000);
    private static readonly byte[] V4 = Ipv4(UdpProtocol, Inner), V6 = Ipv6(UdpProtocol, Inner);
    private static readonly byte[] Plain = Ethernet("0800", V4);

    public static Dictionary<string, (byte[] Frame, int[] Sids)> All { get; } = new()
    {
        ["VXLAN"] = (To(Vxlan, Vni, Plain), Opened),
        ["VXLAN from its port"] = (To(Other, Vni, Plain, from: Vxlan), Opened),
        ["VXLAN from Teredo's port"] = (To(Vxlan, Vni, Plain, from: Teredo), Opened),
        ["VXLAN from Geneve's port"] = (To(Vxlan, Vni, Plain, from: Geneve), Opened),
        ["VXLAN with a group policy"] = (To(Vxlan, "88001234 00002a00", Plain), Opened),
        ["VXLAN with IPv6"] = (To(Vxlan, Vni, Ethernet("86dd", V6)), Opened),
        ["VXLAN with two tags"] = (To(Vxlan, Vni, Ethernet("88a8 0001 8100 0002 0800", V4)), Opened),
        ["VXLAN with a trailer"] = (To(Vxlan, Vni, [.. Plain, .. new byte[100]]), Opened),
        ["VXLAN in VXLAN"] = (To(Vxlan, Vni, To(Vxlan, Vni, Plain)), Opened),
        ["VXLAN on another port"] = (To(8472, Vni, Plain), Closed),
        ["VXLAN without its flag"] = (To(Vxlan, "00000000 00002a00", Plain), Closed),
        ["VXLAN with a reserved bit"] = (To(Vxlan, "08000000 00002a01", Plain), Closed),
        ["VXLAN with ARP"] = (To(Vxlan, Vni, Ethernet("0806", V4)), Closed),
        ["VXLAN with MPLS"] = (To(Vxlan, Vni, Ethernet("8847 00064140", V4)), Closed),
        ["VXLAN with the wrong IP version"] = (To(Vxlan, Vni, Ethernet("0800", V6)), Closed),
        ["VXLAN with an IP length past its end"] = (To(Vxlan, Vni, Plain[..^1]), Closed),
        ["VXLAN with an IP length of zero"] =
            (To(Vxlan, Vni, Ethernet("0800", Ipv4(UdpProtocol, Inner, length: 0))), Closed),
        ["Geneve"] = (To(Geneve, "0000 6558 00002a00", Plain), Opened),
        ["Geneve from its port"] = (To(Other, "0000 0800 00002a00", V4, from: Geneve), Opened),
        ["Geneve with an option"] = (To(Geneve, "0200 86dd 00002a00 01080101 11111111", V6), Opened),
        ["Geneve with its two flags"] = (To(Geneve, "00c0 6558 00002a00", Plain), Opened),
        ["Geneve with too long an option"] = (To(Geneve, "0200 6558 00002a00 01080102 11111111", Plain), Closed),
        ["Geneve of version 1"] = (To(Geneve, "4000 6558 00002a00", Plain), Closed),
        ["Geneve with a reserved flag"] = (To(Geneve, "0001 6558 00002a00", Plain), Closed),
        ["Geneve with a reserved bit"] = (To(Geneve, "0000 6558 00002a01", Plain), Closed),
        ["Geneve with MPLS"] = (To(Geneve, "0000 8847 00002a00 00064140", V4), Closed),
        ["Teredo"] = (To(Teredo, "", V6), Opened),
        ["Teredo from its port"] = (To(Other, "", V6, from: Teredo), Opened),
        ["Teredo with an origin"] = (To(Teredo, "0000 1234 01020304", V6), Opened),
        ["Teredo on another port"] = (To(Other, "", V6), Closed),
        ["Teredo with authentication"] = (To(Teredo, "0001 0000 0102030405060708 00", V6), Closed),
        ["Teredo with a trailer"] = (To(Teredo, "", [.. V6, 0]), Closed),
        ["Teredo with IPv4"] = (To(Teredo, "", V4), Closed),
        ["Teredo with no hops left"] = (To(Teredo, "", [.. V6[..7], 0, .. V6[8..]]), Closed),
        ["Teredo with too long an extension"] = (To(Teredo, "", Ipv6(60, Behind("11ff 0104 00000000", Inner))), Closed),
        ["Teredo with too long a TCP header"] = (To(Teredo, "", Ipv6(TcpProtocol, Tcp(Inner, words: 15))), Closed),
        ["Teredo with too long a UDP length"] =
            (To(Teredo, "", Ipv6(UdpProtocol, Udp([.. "inner"u8], length: 99, to: 5000))), Closed),
        ["GRE"] = (Ethernet("0800", Ipv4(GreProtocol, Behind("0000 0800", V4))), [1, 4]),
    };

    private static byte[] To(int port, string header, byte[] rest, int from = Other) =>
        Ethernet("0800", Ipv4(UdpProtocol, Udp(Behind(header, rest), from: from, to: port)));
}
