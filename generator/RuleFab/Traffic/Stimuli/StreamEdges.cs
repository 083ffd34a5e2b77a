using RuleFab.Traffic.Flows;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Connections that stand just within a limit of the flow stage, and just past it.</summary>
/// <param name="connect">Gives a new one.</param>
/// <param name="text">Gives a message of at least so many bytes.</param>
/// <param name="target">The limits.</param>
internal sealed class StreamEdges(Func<GeneratedConnection> connect, Func<int, byte[]> text, FlowTarget target)
{
    private const int LongestSegment = 1400;

    /// <summary>What a stream has seen counts only so far, and a hole may be half as wide.</summary>
    private const int Remembered = 1 << 15;

    /// <summary>Those of few bytes.</summary>
    public IEnumerable<byte[]> Near()
    {
        var carry = target.Carry;
        int[] backs = [.. new[] { 1, 2, (carry / 2) + 1, carry, carry + 1 }.Distinct()];
        return
        [
            .. backs.SelectMany(back =>
                Sent([(0, carry + 9), (0, carry + 12 + (back % 2 * 150))], changed: carry + 9 - back)),
            .. backs.SelectMany(back => Sent([(0, 2), (5, carry + 9), (5, carry + 9)], changed: carry + 9 - back)),
            .. Sent([(0, 5), (9, 11), (0, 5)], changed: 2),

            // Two holes that fill in parts; then each way to miss a hole's front.
            .. Sent([(0, 3), (9, 20), (20, 24), (30, 33), (3, 5), (4, 9), (9, 12), (24, 30), (33, 40)]),
            .. Sent([(9, 20), (30, 33), (20, 30)]), .. Sent([(9, 20), (1, 9)]), .. Sent([(9, 20), (0, 10)]),
            .. Sent([(Remembered / 2, (Remembered / 2) + 3)]), .. Sent([((Remembered / 2) + 1, (Remembered / 2) + 3)]),
            .. Sent([(0, 5), (-1, 7)]), .. Sent([(0, 5), (-1, 7)], isMidway: true),
        ];
    }

    /// <summary>Those of many: a run that just fits, and bytes that come again from far back.</summary>
    public IEnumerable<byte[]> Far()
    {
        var (run, far) = (target.RunBytes, Remembered + 9);
        return Sent([(3, 3 + run), (0, 3), (3 + run, run + 40)])
            .Concat(Sent([(3, 4 + run), (0, 3)]))
            .Concat(Sent([(0, far), (10, 20), (far, far + 40), (10, 20)], isMidway: true));
    }

    /// <param name="parts">Of the client's stream, in the order in which they are sent.</param>
    /// <param name="changed">The place of a byte that differs in the last part.</param>
    /// <param name="isMidway">It has no handshake.</param>
    private List<byte[]> Sent((int From, int To)[] parts, int changed = int.MinValue, bool isMidway = false)
    {
        var (connection, first) = (connect(), parts.Min(part => part.From));
        var bytes = text(parts.Max(part => part.To) - first);
        List<byte[]> frames = isMidway ? [] : [.. connection.Handshake()];
        foreach (var (index, (from, to)) in parts.Index())
        {
            if (index == parts.Length - 1 && changed >= from)
            {
                bytes[changed - first] ^= 0x40;
            }

            frames.AddRange(bytes[(from - first)..(to - first)].Chunk(LongestSegment).Select((segment, count) =>
                connection.Segment(Side.Client, from + (count * LongestSegment), segment)));
        }

        connection.Advance(Side.Client, parts.Max(part => part.To));
        return [.. frames, .. Sides.Both.Select(side => connection.Send(side, [], TcpFlags.Fin | TcpFlags.Ack))];
    }
}
