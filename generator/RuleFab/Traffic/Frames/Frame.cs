namespace RuleFab.Traffic.Frames;

/// <summary>One record of a capture.</summary>
/// <param name="Link">The kind of its first header. It may be a number that <see cref="LinkType"/> lacks.</param>
/// <param name="Bytes">All that was captured of it, padding included.</param>
internal sealed record Frame(LinkType Link, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>When it was captured, in UTC. A record with no time has the start of 1970.</summary>
    public DateTime Time { get; init; } = DateTime.UnixEpoch;

    /// <summary>What follows its link headers, tags and labels.</summary>
    public Layer NetworkLayer() => LinkLayer.Open(LinkHeaders.Open(Link, new Octets(Bytes)));

    /// <summary>Its innermost IP packet, or null if it is not IP.</summary>
    public Datagram? Decode()
    {
        var datagram = IpLayer.Decode(NetworkLayer().IpPacket);
        while (datagram is not null && Tunnels.Open(datagram) is { } inner)
        {
            datagram = inner with { Outer = datagram };
        }

        return datagram;
    }
}
