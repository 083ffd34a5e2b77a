using RuleFab.Golden;

namespace RuleFab.Stages.Flows.Models;

/// <summary>What the matcher is given for a packet.</summary>
/// <param name="Bytes">Any carry, the payload, and any run that the payload has reached.</param>
/// <param name="Lead">The bytes before the payload.</param>
/// <param name="Skip">The first bytes, in which no match is new.</param>
internal sealed record ScannedText(ReadOnlyMemory<byte> Bytes, int Lead = 0, int Skip = 0)
{
    /// <summary>The matches that are reported, with their ends counted from the payload.</summary>
    public List<Match> Reported(List<Match> all) =>
        Skip == 0 ? all
            : [.. all.Where(match => match.End > Skip).Select(match => match with { End = match.End - Lead })];
}

/// <summary>The last bytes of a run that has no hole.</summary>
/// <param name="capacity">The most that it keeps.</param>
/// <param name="end">The sequence number that follows them.</param>
internal sealed class StreamTail(int capacity, uint end)
{
    public byte[] Bytes { get; private set; } = [];

    public uint End { get; private set; } = end;

    /// <summary>Adds a segment that starts no later than its end.</summary>
    /// <returns>What is scanned, and whether bytes that it has already differ.</returns>
    public (ScannedText Text, bool Differs) Join(Segment segment, int carry)
    {
        var (payload, old) = (segment.Payload, unchecked((int)(End - segment.Start)));
        if ((old, segment.Announced) == (1, 1))
        {
            // A keep-alive's byte need not be the stream's.
            return (new(payload), false);
        }

        var known = Bytes.AsSpan()[Math.Max(Bytes.Length - carry, 0)..];
        var (lead, unknown) = (Math.Max(known.Length - old, 0), Math.Max(old - known.Length, 0));
        var again = payload.Span[Math.Min(unknown, payload.Length)..Math.Min(old, payload.Length)];
        var differs = !known[lead..].StartsWith(again);
        var text = lead > 0 && old < segment.Announced
            ? new ScannedText((byte[])[.. known[..lead], .. payload.Span], lead, Skip: known.Length)
            : new ScannedText(payload);
        Append(payload.Span[Math.Min(old, payload.Length)..]);
        return (text, differs);
    }

    public void Append(ReadOnlySpan<byte> more)
    {
        byte[] all = [.. Bytes, .. more];
        (Bytes, End) = (all[Math.Max(all.Length - capacity, 0)..], unchecked(End + (uint)more.Length));
    }
}
