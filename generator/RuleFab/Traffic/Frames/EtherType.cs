namespace RuleFab.Traffic.Frames;

/// <summary>The EtherTypes that decoding depends on. Other links' codes are translated into them.</summary>
internal enum EtherType
{
    None = 0,

    /// <summary>Up to here the field is the length of an IEEE 802.3 frame, and an LLC header follows.</summary>
    MaxLength = 1500,
    Ipv4 = 0x0800,
    Erspan3 = 0x22eb,
    Trill = 0x22f3,
    Ethernet = 0x6558,
    Vlan = 0x8100,
    Ipv6 = 0x86dd,
    Ppp = 0x880b,
    Mpls = 0x8847,
    MplsMulticast = 0x8848,
    PppoeSession = 0x8864,
    JumboLlc = 0x8870,
    ServiceVlan = 0x88a8,
    Erspan = 0x88be,
    Macsec = 0x88e5,
    BackboneTag = 0x88e7,
    FabricPath = 0x8903,
    CiscoMetadata = 0x8909,
    VnTag = 0x8926,
    HsrTag = 0x892f,
    ETag = 0x893f,
    Nsh = 0x894f,
    TimestampTag = 0x8988,
    OldServiceVlan = 0x9100,
    OldServiceVlan2 = 0x9200,
    Arista = 0xd28b,
    RedundancyTag = 0xf1c1,
}
