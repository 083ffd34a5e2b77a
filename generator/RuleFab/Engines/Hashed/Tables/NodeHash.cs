using System.Numerics;
using RuleFab.Rtl;
using RuleFab.Traffic;

namespace RuleFab.Engines.Hashed.Tables;

/// <summary>A key's bucket, and four offsets within a block, of which the bucket's displacement picks one.</summary>
internal readonly record struct Hashes(int Bucket, ulong Offsets);

/// <summary>What a bucket holds: which offset its keys use, and what to XOR that with.</summary>
internal readonly record struct Displacement(int Pick, int Base);

/// <summary>
/// The hash from a parent's number and the next bytes. Each bit is the parity of 24 bits of the key: two levels of
/// LUTs. It is part of the hardware, so an update cannot change it.
/// </summary>
internal sealed class NodeHash
{
    public const int Picks = 4;
    public const int PickBits = 2;
    public const int FewestWords = 256;

    /// <summary>A bucket's keys all go to one block, so the table may be any whole number of blocks.</summary>
    public const int BlockWords = 1024;

    private const int Taps = 24;
    private const int KeysInBucket = 4;

    public NodeHash(int words, int idBits, int seed)
    {
        (Words, IdBits, Seed) = (words, idBits, seed);
        BucketBits = Bits.For((words / KeysInBucket) - 1);
        BlockBits = Bits.For(Math.Min(words, BlockWords) - 1);
        var random = new SplitMix((ulong)seed);
        Masks = [.. Enumerable.Range(0, (Picks * BlockBits) + BucketBits).Select(_ => Mask(random))];
    }

    public int Words { get; }

    public int Seed { get; }

    public int IdBits { get; }

    public int KeyBits => 64 + IdBits;

    public int BucketBits { get; }

    public int BlockBits { get; }

    public int AddressBits => Bits.For(Words - 1);

    /// <summary>For each bit of the hash, the offsets' first: the bits of the key that it joins.</summary>
    public ImmutableArray<UInt128> Masks { get; }

    /// <summary>The fewest words that hold so many nodes with a sixteenth free, which keeps placing quick.</summary>
    public static int WordsFor(int nodes)
    {
        var words = Math.Max(nodes + Bits.DivideUp(nodes, 15), FewestWords);
        return words > BlockWords ? Bits.RoundUp(words, BlockWords) : Bits.PowerOfTwo(words);
    }

    public static int NodesIn(int words) => words - (words / 16);

    public Hashes Of(int parent, ulong head)
    {
        var (bucket, offsets) = (0, 0UL);
        for (var bit = 0; bit < Masks.Length; bit++)
        {
            var mask = Masks[bit];
            var parity = BitOperations.PopCount((head & (ulong)mask) ^ ((uint)parent & (ulong)(mask >> 64))) & 1;
            if (bit < Picks * BlockBits)
            {
                offsets |= (ulong)parity << bit;
            }
            else
            {
                bucket |= parity << (bit - (Picks * BlockBits));
            }
        }

        return new Hashes(bucket, offsets);
    }

    public int Address(Hashes hashes, Displacement displacement) =>
        displacement.Base ^ ((int)(hashes.Offsets >> (displacement.Pick * BlockBits)) & ((1 << BlockBits) - 1));

    private UInt128 Mask(SplitMix random)
    {
        var mask = UInt128.Zero;
        while (UInt128.PopCount(mask) < Taps)
        {
            mask |= UInt128.One << random.Below(KeyBits);
        }

        return mask;
    }
}
