namespace RuleFab.Traffic.Frames;

/// <summary>The rest of a frame, and the kind of header that it starts with.</summary>
internal readonly record struct Layer(EtherType Type, Octets Octets)
{
    /// <summary>What follows is known to be no IP.</summary>
    public static Layer None => new(EtherType.None, default);

    /// <summary>What stopped the decoder where IP may yet follow, in words for the user.</summary>
    public string? Obstacle { get; private init; }

    /// <summary>The IP packet, or no bytes if this is another layer.</summary>
    public Octets IpPacket => Type is EtherType.Ipv4 or EtherType.Ipv6 ? Octets : default;

    /// <summary>What follows a header of that length, which names it at <paramref name="typeAt"/>.</summary>
    public static Layer After(Octets header, int length, int typeAt) =>
        new((EtherType)header.UInt16(typeAt), header.Skip(length));

    /// <summary>What follows a tag of that length, which ends in an EtherType.</summary>
    public static Layer AfterTag(Octets tag, int length) => After(tag, length, typeAt: length - 2);

    public static Layer Ethernet(Octets frame) => new(EtherType.Ethernet, frame);

    /// <summary>An IP packet of either version: as in Wireshark, its own header says which.</summary>
    public static Layer Ip(Octets packet) => new(EtherType.Ipv4, packet);

    /// <param name="obstacle">What cannot be decoded.</param>
    /// <param name="clearText">Bytes that hold payloads among their headers, and so are worth matching.</param>
    public static Layer Undecoded(string obstacle, Octets clearText = default) =>
        new(EtherType.None, clearText) { Obstacle = obstacle };
}
