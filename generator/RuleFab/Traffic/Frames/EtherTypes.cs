namespace RuleFab.Traffic.Frames;

/// <summary>The classes of EtherTypes.</summary>
internal static class EtherTypes
{
    public static bool IsVlan(this EtherType type) =>
        type is EtherType.Vlan or EtherType.ServiceVlan or EtherType.OldServiceVlan or EtherType.OldServiceVlan2;

    public static bool IsKnown(this EtherType type) =>
        type > EtherType.MaxLength && (Enum.IsDefined(type) || type.HoldsNoIp());

    /// <summary>Protocols that are no wrappers, so that nothing is missed where their frames are passed over.</summary>
    public static bool HoldsNoIp(this EtherType type) => (int)type
        is 0x0806 or 0x8035 // ARP and RARP
        or 0x0842 // Wake-on-LAN
        or 0x2000 or 0x88cc or 0x88d9 or 0x893a // Discovery: CDP, LLDP, LLTD and IEEE 1905
        or 0x8808 or 0x8809 or 0x8902 or 0x88ee or 0x9000 // Links: pause, LACP, CFM, E-LMI and loopback tests
        or 0x22ea or 0x88f5 or 0x88f6 or 0x8940 // Bridges: MSRP, MVRP, MMRP and ECP
        or 0x888e or 0x88c7 or 0x890d or 0x88b4 // Admission: EAPOL, 802.11's preauthentication and management, WAI
        or 0x8863 // PPPoE discovery
        or 0x88f7 or 0x22f0 // PTP and AVTP
        or 0x22f4 or 0xfefe // IS-IS, and OSI on Cisco HDLC
        or 0x887b or 0x88e1 or 0x8912 // HomePlug
        or 0x886d or 0x886f // Heartbeats of Intel's teaming and Microsoft's load balancing
        or 0x88a2 or 0x8906 or 0x8914 or 0x8915 // Storage: AoE, FCoE, FIP and RoCE v1
        or 0x8892 or 0x88a4 or 0x88ab or 0x88cd // Plants: PROFINET, EtherCAT, POWERLINK and SERCOS
        or 0x80e1 or 0x88e3 or 0x88fb // Rings: DLR, MRP, and the supervision of HSR and PRP
        or 0x88b8 or 0x88b9 or 0x88ba // IEC 61850
        or (>= 0x6001 and <= 0x6004) or 0x809b or 0x80f3 or 0x8137; // DECnet, AppleTalk and IPX
}
