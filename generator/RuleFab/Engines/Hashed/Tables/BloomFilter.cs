namespace RuleFab.Engines.Hashed.Tables;

/// <summary>The size of one window's filter: a RAM for each probe, with a column for each case rule.</summary>
internal sealed record BloomShape(int Span, int Probes, int AddressBits)
{
    public const int MostProbes = 8;
    public const int FewestAddressBits = 8;
    public const int MostAddressBits = 20;

    /// <summary>A smaller table takes a whole block RAM all the same.</summary>
    private const int BlockBits = 16_384;

    /// <summary>The fewest block RAMs that pass random bytes with at most this chance, or else the most.</summary>
    public static BloomShape For(int span, int keys, int columns, double chance) =>
        (from probes in Enumerable.Range(1, MostProbes)
         from bits in Enumerable.Range(FewestAddressBits, MostAddressBits - FewestAddressBits + 1)
         let shape = new BloomShape(span, probes, bits)
         orderby Math.Max(shape.Passes(keys), chance), probes * Math.Max(columns << bits, BlockBits), probes, bits
         select shape).First();

    /// <remarks>By plain products, as <see cref="Math.Pow"/> may round differently on another machine.</remarks>
    private double Passes(int keys)
    {
        static double Power(double value, int exponent) =>
            exponent == 0 ? 1 : Power(value * value, exponent / 2) * (exponent % 2 == 0 ? 1 : value);

        return Power(1 - Power(1 - (1.0 / (1 << AddressBits)), keys), Probes);
    }
}

/// <summary>One window's filter. It takes any number of keys, and more only give more false positives.</summary>
internal sealed class BloomFilter
{
    /// <summary>By probe and address: a bit for each slot of a lane.</summary>
    private readonly byte[][] words;

    public BloomFilter(BloomShape shape, IEnumerable<FilterKey> keys)
    {
        (Shape, Window) = (shape, new Window(shape.Span));
        Turns = [.. Enumerable.Range(0, shape.Probes).Select(Window.Turns)];
        words = [.. Turns.Select(_ => new byte[1 << shape.AddressBits])];
        foreach (var key in keys)
        {
            for (var probe = 0; probe < words.Length; probe++)
            {
                words[probe][Address(probe, key.Grams, key.Grams.Length - 1)] |= (byte)(1 << key.Slot);
            }
        }
    }

    public BloomShape Shape { get; }

    public Window Window { get; }

    public ImmutableArray<ImmutableArray<int>> Turns { get; }

    public int this[int probe, int address] => words[probe][address];

    /// <summary>A bit for each slot whose patterns may end at a place.</summary>
    public int Passes(ReadOnlySpan<uint> grams, int place)
    {
        var slots = ~0;
        for (var probe = 0; probe < words.Length && slots != 0; probe++)
        {
            slots &= words[probe][Address(probe, grams, place)];
        }

        return slots;
    }

    /// <summary>The chance that random bytes pass for a slot.</summary>
    public double Chance(int slot) => words.Aggregate(
        1.0, (chance, probe) => chance * probe.Count(word => ((word >> slot) & 1) != 0) / probe.Length);

    private int Address(int probe, ReadOnlySpan<uint> grams, int place) =>
        (int)Window.Hash(grams, place, Turns[probe]) & ((1 << Shape.AddressBits) - 1);
}
