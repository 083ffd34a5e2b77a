using System.Text.Json.Serialization;
using RuleFab.Rtl;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables;

/// <summary>The sizes of a core of rule tables. A manifest stores it as it is, and an update must keep it.</summary>
/// <param name="Processors">A power of two.</param>
/// <param name="RingBytes">The packets that can wait for each, a power of two.</param>
/// <param name="HeadBytes">The longest head or hello that is gathered.</param>
/// <param name="HeadBuffers">Those that each processor can gather at once.</param>
/// <param name="Steps">That a packet may take.</param>
/// <param name="Stall">The cycles by which the link may fall behind, before packets are shed.</param>
/// <param name="Banks">The copies of each table.</param>
internal sealed record TableShape(
    int Processors, int RingBytes, int HeadBytes, int HeadBuffers, int Steps, int Stall, int Banks)
{
    /// <summary>The bits of a fingerprint, in the wide filters and in those of the processors.</summary>
    public const int WidePrintBits = 12, NarrowPrintBits = 8;

    public const int FewestFilterBits = 8, MostFilterBits = 16, MostCodeBits = 22;

    /// <summary>The packets that can wait for one processor, and for the collector.</summary>
    public const int QueuedPackets = 256, PacketsOfAProcessor = 256;

    /// <summary>What decoding a head may write, at least, in halves of the longest.</summary>
    private const int WorkHalves = 5;

    public Needs Decoders { get; init; }

    /// <summary>The rule table has no initial contents, so a host loads it before any packet is taken.</summary>
    public bool UltraRam { get; init; }

    public int CodeBits { get; init; }

    /// <summary>Of one bank of the rule table.</summary>
    public int Words { get; init; }

    /// <summary>For each kind of key, the address bits of the filter in each lane of the bus.</summary>
    public ImmutableArray<int> WideBits { get; init; } = [];

    /// <summary>The same in each processor.</summary>
    public ImmutableArray<int> NarrowBits { get; init; } = [];

    /// <summary>The flowbits by their numbers, from 1. They keep those through updates.</summary>
    public ImmutableArray<string> Flowbits { get; init; } = [];

    [JsonIgnore]
    public int PoolEnd => MemoryMap.Pool + (HeadBuffers * (HeadBytes + MemoryMap.PoolHeader));

    [JsonIgnore]
    public int ScratchBytes => Bits.PowerOfTwo(PoolEnd + (WorkHalves * HeadBytes / 2));

    /// <summary>A packet's text leaves room in the ring for its headers.</summary>
    [JsonIgnore]
    public int LongestText => RingBytes - 512;

    [JsonIgnore]
    public bool IsSound =>
        this is
        {
            Processors: >= 1 and <= 32, RingBytes: >= 2048 and <= 1 << 16, HeadBytes: >= 256 and <= 1 << 14,
            HeadBuffers: >= 1 and <= 32, Steps: > 0, Stall: > 0, Banks: 1 or 2, CodeBits: >= 2 and <= MostCodeBits,
            Words: > 0 and <= TableMap.MostWords, WideBits.Length: 3, NarrowBits.Length: 3,
        }
        && int.IsPow2(Processors) && int.IsPow2(RingBytes) && HeadBytes % 4 == 0
        && WideBits.Concat(NarrowBits).All(bits => bits is >= FewestFilterBits and <= MostFilterBits)
        && Flowbits.All(name => name is not null);
}
