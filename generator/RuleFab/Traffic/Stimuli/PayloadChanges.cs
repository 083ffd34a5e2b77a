namespace RuleFab.Traffic.Stimuli;

/// <summary>Copies of a generated payload, each with one change that no rule asked for.</summary>
internal static class PayloadChanges
{
    /// <summary>About the bytes spent on the copies of a short payload. A long one gets one copy.</summary>
    private const int Budget = 200;

    private const int MostCopies = 16;

    /// <summary>A stretch of filler is up to 2 to this power long: enough to run a usual counter round.</summary>
    private const int StretchBits = 9;

    public static IEnumerable<byte[]> Of(ReadOnlyMemory<byte> payload, SplitMix random)
    {
        var bytes = payload.ToArray();
        int[] telling = [.. Enumerable.Range(0, bytes.Length).Where(at => !GeneratedPayload.IsFiller(bytes[at]))];
        var copies = telling is [] ? 1 : Math.Clamp(Budget / bytes.Length, 1, MostCopies);
        return Enumerable.Range(0, copies).Select(_ => telling is [] || random.Below(3) == 0
            ? WithRunChanged(bytes, random)
            : WithByteChanged(bytes, telling[random.Below(telling.Length)], random));
    }

    /// <summary>A run is dropped, doubled, copied elsewhere or cut off, or filler is put in.</summary>
    private static byte[] WithRunChanged(ReadOnlySpan<byte> bytes, SplitMix random)
    {
        var (start, place) = (random.Below(bytes.Length + 1), random.Below(bytes.Length + 1));
        var end = Math.Min(start + 1 + random.Below(1 << random.Below(6)), bytes.Length);
        var stretch = Enumerable.Repeat(GeneratedPayload.FirstFiller, random.Below(2 << random.Below(StretchBits)));
        return random.Below(6) switch
        {
            0 => [.. bytes[..start], .. bytes[end..]],
            1 => [.. bytes[..end], .. bytes[start..]],
            2 => [.. bytes[..place], .. bytes[start..end], .. bytes[place..]],
            3 => [.. bytes[..start]],
            4 => [.. bytes[..start], .. stretch, .. bytes[start..]],
            _ => [.. bytes, .. stretch],
        };
    }

    /// <summary>A wrong decoder most often takes a byte that is near a right one, in value or in bits.</summary>
    private static byte[] WithByteChanged(ReadOnlySpan<byte> bytes, int at, SplitMix random)
    {
        var value = (byte)(random.Below(3) switch
        {
            0 => bytes[at] ^ (1 << random.Below(8)),
            1 => bytes[at] + random.Below(9) - 4,
            _ => random.Below(256),
        });
        return [.. bytes[..at], value, .. bytes[(random.Below(4) == 0 ? at : at + 1)..]];
    }
}
