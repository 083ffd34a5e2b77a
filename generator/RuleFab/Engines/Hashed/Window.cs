using System.Numerics;
using RuleFab.Rtl;
using RuleFab.Traffic;

namespace RuleFab.Engines.Hashed;

/// <summary>
/// The bytes before a place that one Bloom filter looks at: up to six grams of four bytes, spread over a span. Six is
/// what one LUT can join, and beyond 24 bytes they leave gaps.
/// </summary>
internal sealed class Window
{
    public const int GramBytes = 4;
    public const int GramBits = 8 * GramBytes;
    public const int MostGrams = 6;
    public const int WidestSpan = 64;

    public Window(int span)
    {
        Span = span;
        var grams = Math.Min(Bits.DivideUp(span, GramBytes), MostGrams);
        Shifts = [.. Enumerable.Range(0, grams).Select(gram => gram * (span - GramBytes) / Math.Max(grams - 1, 1))];
    }

    public int Span { get; }

    /// <summary>How many bytes before the place each gram ends.</summary>
    public ImmutableArray<int> Shifts { get; }

    /// <summary>
    /// Stirs four bytes, the earliest lowest, with one LUT for each bit. The AND keeps a change in one gram from
    /// cancelling the same change in another.
    /// </summary>
    public static uint Gram(uint bytes)
    {
        uint Turned(int bits) => BitOperations.RotateRight(bytes, bits);
        return bytes ^ Turned(7) ^ Turned(13) ^ Turned(22) ^ (Turned(3) & Turned(18));
    }

    /// <summary>The gram that ends at each byte. Before the first byte there are zeros.</summary>
    public static uint[] Grams(ReadOnlySpan<byte> text)
    {
        var (grams, bytes) = (new uint[text.Length], 0u);
        for (var place = 0; place < text.Length; place++)
        {
            bytes = (bytes >> 8) | ((uint)text[place] << 24);
            grams[place] = Gram(bytes);
        }

        return grams;
    }

    /// <summary>The bits by which a probe turns each gram before it joins them. They all differ.</summary>
    public ImmutableArray<int> Turns(int probe)
    {
        var (random, turns) = (new SplitMix((ulong)Span), new List<int>());
        while (turns.Count < Shifts.Length)
        {
            // An odd step gives each probe another turn of this gram.
            var turn = (random.Below(GramBits) + (probe * ((2 * random.Below(GramBits / 2)) + 1))) % GramBits;
            while (turns.Contains(turn))
            {
                turn = (turn + 1) % GramBits;
            }

            turns.Add(turn);
        }

        return [.. turns];
    }

    /// <summary>A probe's hash of the window that ends at a place.</summary>
    public uint Hash(ReadOnlySpan<uint> grams, int place, ImmutableArray<int> turns)
    {
        var hash = 0u;
        for (var gram = 0; gram < Shifts.Length && Shifts[gram] <= place; gram++)
        {
            hash ^= BitOperations.RotateRight(grams[place - Shifts[gram]], turns[gram]);
        }

        return hash;
    }

    /// <summary>Names the window that ends at a place, for counting. The hardware has nothing like it.</summary>
    public ulong Identity(ReadOnlySpan<uint> grams, int place)
    {
        var identity = (ulong)Span;
        foreach (var shift in Shifts)
        {
            identity = BitOperations.RotateLeft((identity ^ grams[place - shift]) * 0x9e3779b97f4a7c15, 31);
        }

        return identity;
    }
}
