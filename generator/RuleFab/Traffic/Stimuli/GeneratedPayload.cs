using RuleFab.Patterns;
using RuleFab.Rules.Conditions;

namespace RuleFab.Traffic.Stimuli;

/// <summary>A payload under construction: runs of bytes at chosen places, and filler between them.</summary>
internal sealed class GeneratedPayload(SplitMix random)
{
    /// <summary>What would lie beyond is left out.</summary>
    public const int Longest = 20_000;

    /// <summary>Rules seldom ask for the bytes from this one on, or forbid them.</summary>
    public const byte FirstFiller = 0xa1;

    private const int Fillers = 16;

    private readonly List<(long Start, byte[] Bytes)> runs = [];
    private readonly List<(long Start, byte[] Bytes)> forbidden = [];
    private Interval length = Interval.From(0);

    public bool IsBlank => runs.Count == 0 && length == Interval.From(0);

    /// <summary>The first place after all runs.</summary>
    public long Used { get; private set; }

    public static bool IsFiller(byte value) => value is >= FirstFiller and < FirstFiller + Fillers;

    public void Put(long start, byte[] bytes)
    {
        runs.Add((start, bytes));
        Used = Math.Max(Used, start + bytes.Length);
    }

    /// <summary>Names a run that a flaw may add.</summary>
    public void Forbid(long start, byte[] bytes) => forbidden.Add((start, bytes));

    public void Require(Interval bytes) => length = new Interval(
        Math.Max(length.Min, bytes.Min), length.Max < bytes.Max ? length.Max : bytes.Max ?? length.Max);

    /// <param name="flawed">A run is moved, added or has a bit wrong, or the length is off by one.</param>
    public byte[] ToBytes(bool flawed)
    {
        var size = Math.Min(Math.Max(length.Min, Used) + (random.Below(2) * random.Below(12)), length.Max ?? Longest);
        var run = random.Below(Math.Max(1, runs.Count));
        switch (flawed ? random.Below(4) : -1)
        {
            case 0 or 1 when forbidden.Count > 0:
                Put(forbidden[run % forbidden.Count].Start, forbidden[run % forbidden.Count].Bytes);
                size = Math.Max(size, Used);
                break;
            case 1 or 2 when runs.Count > 0:
                // The later runs move with it, so that only one distance changes.
                var shift = (2 * random.Below(2)) - 1;
                for (var later = run; later < runs.Count; later++)
                {
                    runs[later] = (runs[later].Start + shift, runs[later].Bytes);
                }

                size += shift;
                break;
            case 0 when runs is [_, ..] && runs[run].Bytes is [_, ..] bytes:
                var bit = random.Below(4) == 0 ? AsciiCase.Bit : 1 << random.Below(8);
                bytes[random.Below(bytes.Length)] ^= (byte)bit;
                break;
            case >= 0:
                size = length.Max is { } max && random.Below(2) == 0 ? max + 1 : Math.Max(length.Min, Used) - 1;
                break;
        }

        byte[] payload = [.. Enumerable.Range(0, (int)Math.Clamp(size, 0, Longest)).Select(_ => Filler())];
        foreach (var (start, bytes) in runs)
        {
            for (var place = Math.Max(start, 0); place < Math.Min(start + bytes.Length, payload.Length); place++)
            {
                payload[place] = bytes[place - start];
            }
        }

        return payload;
    }

    private byte Filler() => (byte)(FirstFiller + random.Below(Fillers));
}
