using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed.Tables;

/// <summary>What holds where a run of one byte has reached some length.</summary>
/// <param name="Code">The longest pattern that is only this byte and fits in the run, or 0.</param>
/// <param name="Forces">A pattern ends in just such a run, which fills its window, so the filter lacks it.</param>
/// <param name="Mutes">No pattern of the filter ends in just such a run.</param>
internal readonly record struct RunEntry(int Code, bool Forces, bool Mutes);

/// <summary>A byte's entries, one for each length of run. The last stands for all longer runs too.</summary>
internal readonly record struct RunBlock(int Start, int SizeBits);

/// <summary>
/// Traffic is full of padding, and every place in a run of one byte looks the same to a filter. So each lane looks up
/// its byte and the length of its run. That matches the patterns that are runs, and lets a long run give a candidate
/// only at the few lengths that a pattern ends in.
/// </summary>
internal sealed class RunTable
{
    public const int MostSizeBits = 7;
    public const int Longest = 1 << MostSizeBits;

    /// <summary>Entry 0 serves the bytes with no block, and leaves the filter's answer as it is.</summary>
    private readonly List<RunEntry> entries = [];

    private readonly RunBlock[] blocks = new RunBlock[256];

    /// <param name="runs">The patterns that are runs.</param>
    /// <param name="forced">The long patterns that are not in the filter.</param>
    /// <param name="filtered">Those that are.</param>
    /// <param name="noisy">Bytes whose long runs the filter passes by chance.</param>
    public RunTable(IEnumerable<Key> runs, IEnumerable<Key> forced, IEnumerable<Key> filtered, IEnumerable<byte> noisy)
    {
        static ILookup<int, Key> ByLastByte(IEnumerable<Key> keys) => keys.ToLookup(key => (int)key.Backwards[0]);
        var (runsOf, forcedOf, filteredOf) = (ByLastByte(runs), ByLastByte(forced), ByLastByte(filtered));
        var muted = noisy.ToHashSet();
        int Needed(int value) => runsOf[value].Select(key => key.Length)
            .Concat(forcedOf[value].Select(key => key.Run + 1))
            .Concat(muted.Contains((byte)value) ? filteredOf[value].Select(key => key.Run + 1).Append(1) : [])
            .DefaultIfEmpty()
            .Max();

        // A block is a power of two and starts at a multiple of it, so that a length joins its start with no adder.
        var sized = from value in Enumerable.Range(0, 256)
                    let size = Bits.PowerOfTwo(Math.Min(Needed(value), Longest))
                    where size > 0
                    orderby size
                    select (value, size);
        entries.Add(default);
        foreach (var (value, size) in sized)
        {
            entries.AddRange(new RunEntry[Bits.RoundUp(entries.Count, size) - entries.Count]);
            blocks[value] = new RunBlock(entries.Count, int.Log2(size));
            HashSet<int> Lengths(ILookup<int, Key> keys) => [.. keys[value].Select(key => Math.Min(key.Run, size))];
            var (forces, passes) = (Lengths(forcedOf), Lengths(filteredOf));
            entries.AddRange(Enumerable.Range(1, size).Select(length => new RunEntry(
                runsOf[value].Where(key => key.Length <= length).MaxBy(key => key.Length)?.Code ?? 0,
                forces.Contains(length),
                !passes.Contains(length))));
        }
    }

    public int Count => entries.Count;

    public RunEntry this[int address] => address < entries.Count ? entries[address] : default;

    public RunBlock BlockOf(int value) => blocks[value];

    public RunEntry At(byte value, int length) =>
        entries[blocks[value].Start + Math.Min(length, 1 << blocks[value].SizeBits) - 1];
}
