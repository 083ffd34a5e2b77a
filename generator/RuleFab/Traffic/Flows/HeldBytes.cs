namespace RuleFab.Traffic.Flows;

/// <summary>Some bytes at their place, with the start of the segment or fragment that they came in.</summary>
internal readonly record struct Piece(long Start, byte[] Bytes, long SentFrom, Packet Packet)
{
    public long End => Start + Bytes.Length;
}

/// <summary>
/// Segments or fragments that wait to be put in order. Where two overlap, the one that starts sooner wins, and of two
/// that start together the older. That is what Suricata assumes of Windows and BSD.
/// </summary>
internal sealed class HeldBytes
{
    private readonly List<Piece> pieces = [];

    /// <summary>They ascend, and do not overlap.</summary>
    public IReadOnlyList<Piece> Pieces => pieces;

    public long Length { get; private set; }

    public long Weight => Length + ((long)pieces.Count * FlowLimits.BytesOfAPacket);

    /// <summary>False if some of the bytes differ from those that are held for their place.</summary>
    /// <param name="start">Their place.</param>
    /// <param name="bytes">A segment or a fragment, or the end of one.</param>
    /// <param name="packet">That they came in.</param>
    /// <param name="sentFrom">Where its bytes start, if these are not all.</param>
    public bool Add(long start, ReadOnlySpan<byte> bytes, Packet packet, long? sentFrom = null)
    {
        var (index, end, agrees) = (pieces.Count, start + bytes.Length, true);
        while (index > 0 && pieces[index - 1].End > start)
        {
            index--;
        }

        for (var at = start; at < end; index++)
        {
            var isHeld = index < pieces.Count && pieces[index].Start <= at;
            var until = index == pieces.Count ? end : Math.Min(end, isHeld ? pieces[index].End : pieces[index].Start);
            var part = bytes[(int)(at - start)..(int)(until - start)];
            if (isHeld)
            {
                var old = pieces[index].Bytes.AsSpan((int)(at - pieces[index].Start), part.Length);
                agrees &= part.SequenceEqual(old);
                (start < pieces[index].SentFrom ? part : old).CopyTo(old);
            }
            else
            {
                pieces.Insert(index, new Piece(at, part.ToArray(), sentFrom ?? start, packet));
                Length += part.Length;
            }

            at = until;
        }

        return agrees;
    }

    public Piece TakeFirst()
    {
        var first = pieces[0];
        pieces.RemoveAt(0);
        Length -= first.Bytes.Length;
        return first;
    }
}
