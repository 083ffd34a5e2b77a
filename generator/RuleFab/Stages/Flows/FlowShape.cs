using System.Text.Json.Serialization;
using RuleFab.Golden;
using RuleFab.Rtl;

namespace RuleFab.Stages.Flows;

/// <summary>The sizes of the flow stage. A manifest stores it as it is.</summary>
/// <param name="Entries">The flows of the table, a power of two.</param>
/// <param name="Carry">The last bytes of a stream that go before its next segment.</param>
/// <param name="Holes">Those that can wait to be filled, in all streams together.</param>
/// <param name="RunBytes">What can wait behind each hole, a power of two.</param>
/// <param name="DropsEarly">A segment that would leave a hole is dropped.</param>
internal sealed record FlowShape(int Entries, int Carry, int Holes, int RunBytes, bool DropsEarly)
{
    public const int Ways = 4, FewestEntries = 16, MostEntries = 1 << 20;
    public const int MostHoles = 8, LeastRun = 2048, MostRun = 1 << 16;

    /// <summary>A segment may start so far ahead of its stream, and still wait.</summary>
    public const int WidestHole = 1 << 14;

    public const int DigestBits = 64, SetBits = (Ways * 10) + 9, DirectionBits = 50;

    /// <summary>A ring of fewer bytes would save little, and take more logic on a wide bus.</summary>
    private const int LeastRing = 8;

    [JsonIgnore]
    public bool IsSound => int.IsPow2(Entries) && int.IsPow2(RunBytes) && this is
    {
        Entries: >= FewestEntries and <= MostEntries,
        Carry: >= 1 and <= CarryLength.Most,
        Holes: >= 0 and <= MostHoles,
        RunBytes: >= LeastRun and <= MostRun,
    };

    [JsonIgnore]
    public int NumberBits => int.Log2(Entries);

    [JsonIgnore]
    public int CarryBits => Bits.For(Carry);

    [JsonIgnore]
    public int HoleBits => Bits.For(Math.Max(Holes - 1, 1));

    /// <summary>Of a flow's count of its holes, which may be one too high.</summary>
    [JsonIgnore]
    public int TallyBits => Holes == 0 ? 0 : Bits.For(Holes + 1);

    /// <summary>Without the carry: its digest, its share of its set, two directions, and its flags.</summary>
    [JsonIgnore]
    public int BitsAFlow =>
        DigestBits + Bits.DivideUp(SetBits + 1, Ways) + (2 * DirectionBits) + TallyBits + 4 + (DropsEarly ? 1 : 0);

    [JsonIgnore]
    public long TableBits => (long)Entries * (BitsAFlow + (2 * 8 * RingFor(Carry)));

    public static int RingFor(int carry) => Math.Max(LeastRing, Bits.PowerOfTwo(carry));
}
