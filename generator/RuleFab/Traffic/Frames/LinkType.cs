namespace RuleFab.Traffic.Frames;

/// <summary>The link types that are decoded, by their numbers in pcap and pcapng files.</summary>
internal enum LinkType
{
    /// <summary>A record that has a frame number but is no network packet, such as a line of a system log.</summary>
    None = -1,
    Null = 0,
    Ethernet = 1,
    Ppp = 9,

    /// <summary>What most systems wrote for <see cref="RawIp"/> before that number was agreed.</summary>
    OldRawIp = 12,
    OpenBsdRawIp = 14,
    PppHdlc = 50,
    Pppoe = 51,
    RawIp = 101,
    CiscoHdlc = 104,
    Wlan = 105,
    Loop = 108,
    LinuxCooked = 113,
    Pflog = 117,
    Prism = 119,
    Radiotap = 127,
    Avs = 163,
    Ppi = 192,
    RawIpv4 = 228,
    RawIpv6 = 229,
    Nflog = 239,
    Pktap = 258,
    LinuxCooked2 = 276,
}
