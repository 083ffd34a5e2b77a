using System.Buffers.Binary;
using System.Numerics;
using RuleFab.Engines.Hashed.Tables;

namespace RuleFab.Engines.Hashed;

/// <summary>
/// Guesses how likely the last bytes of a pattern are in ordinary traffic. Patterns are excerpts of traffic, so what
/// many of them hold, traffic holds too: this is a Markov model of the other patterns, in which a byte depends on the
/// three after it. A poor guess costs cycles, and never a match.
/// </summary>
internal sealed class Rarity
{
    private const int CounterBits = 20;

    /// <summary>What a byte counts for where no other pattern has its context.</summary>
    private const double Unseen = 1.0 / 64;

    /// <summary>So many unseen bytes are added to every context, so that two patterns are not yet a habit.</summary>
    private const double Doubt = 4;

    /// <summary>The same for the first gram, which has no context.</summary>
    private const double GramDoubt = 1e5;

    /// <summary>Padding is more common in traffic than in patterns.</summary>
    private const double RunGoesOn = 0.9;

    private readonly int[] contexts = new int[1 << CounterBits];
    private readonly int[] grams = new int[1 << CounterBits];
    private readonly long total;

    public Rarity(IEnumerable<Key> keys)
    {
        foreach (var key in keys)
        {
            for (var back = Window.GramBytes - 1; back < Math.Min(key.Length, Window.WidestSpan); back++, total++)
            {
                var gram = GramAt(key, back);
                contexts[Counter(gram >> 8)]++;
                grams[Counter(gram)]++;
            }
        }
    }

    /// <summary>The chance of each of a key's last bytes, given those after it. The last has its gram's.</summary>
    public double[] Chances(Key key)
    {
        var chances = new double[Math.Min(key.Length, Window.WidestSpan)];
        Array.Fill(chances, 1);
        var last = GramAt(key, Window.GramBytes - 1);
        chances[0] = ((grams[Counter(last)] - 1) / (total + GramDoubt)) + (Unseen * Unseen * Unseen * Unseen);
        for (var back = Window.GramBytes; back < chances.Length; back++)
        {
            var gram = GramAt(key, back);
            var seen = (grams[Counter(gram)] - 1 + (Doubt * Unseen)) / (contexts[Counter(gram >> 8)] - 1 + Doubt);
            chances[back] = gram == BitOperations.RotateLeft(gram, 8) ? RunGoesOn : Math.Min(seen, 1);
        }

        return chances;
    }

    /// <summary>The byte so far from the end is the lowest.</summary>
    private static uint GramAt(Key key, int back) =>
        BinaryPrimitives.ReadUInt32BigEndian(key.Backwards.AsSpan(back + 1 - Window.GramBytes));

    private static int Counter(uint bytes) => (int)((bytes * 0x9e3779b1) >> (32 - CounterBits));
}
