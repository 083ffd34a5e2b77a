namespace RuleFab.Traffic.Frames;

/// <summary>What the hardware's parser gives for a frame.</summary>
/// <param name="Payload">What is scanned.</param>
/// <param name="Packet">The IP packet of that payload. Null if there is none, or its headers cannot be read.</param>
/// <param name="IsFlagged">It was not inspected in full.</param>
internal sealed record ParsedFrame(ReadOnlyMemory<byte> Payload, Datagram? Packet, bool IsFlagged)
{
    /// <summary>A packet whose IP length is zero may be of any length.</summary>
    public const int Unbounded = ushort.MaxValue;

    /// <summary>The parser has opened a tunnel, so the frame has headers that it does not give.</summary>
    public bool IsTunnelled { get; init; }

    /// <summary>The bytes of payload that the IP header announces. A frame that was cut short has fewer.</summary>
    public int AnnouncedLength
    {
        get
        {
            var ip = new Octets(Packet?.IpHeaders ?? default);
            var (length, header) = ip.HighNibble(0) == 6 ? (ip.UInt16(4), 40) : (ip.UInt16(2), 0);
            return length == 0 ? Unbounded : header + length - ip.Length - Packet!.TransportHeader.Length;
        }
    }

    public static ParsedFrame Flagged(Octets rest) => new(rest.Bytes, null, IsFlagged: true);
}
