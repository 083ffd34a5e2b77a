using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Engines;

/// <summary>What a matcher costs and how fast it runs, with no synthesis and no simulator.</summary>
internal abstract class MatcherCost
{
    /// <summary>The bytes a cycle that it keeps up on any input. Null if it takes a beat in every cycle.</summary>
    public virtual double? WorstRate => null;

    /// <summary>An empty packet takes a beat too.</summary>
    public static long Beats(ReadOnlyMemory<byte> packet, int width) =>
        Math.Max(Bits.DivideUp(packet.Length, width), 1);

    /// <summary>The parts of one matcher, without the stages around it.</summary>
    /// <param name="lutInputs">4 or 6.</param>
    /// <param name="streams">The replicas that it serves.</param>
    public abstract IEnumerable<CostPart> Parts(int lutInputs, int streams);

    /// <summary>The cycles for these packets, end to end. Null if it takes a beat in every cycle.</summary>
    public virtual long? Cycles(IReadOnlyList<ReadOnlyMemory<byte>> packets) => null;
}
