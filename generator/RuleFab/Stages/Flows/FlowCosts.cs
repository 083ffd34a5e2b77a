using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Stages.Flows;

/// <summary>The area of the flow stage, as formulas that are fitted to Yosys.</summary>
internal static class FlowCosts
{
    public const string Table = "Flow table", Streams = "Streams";

    /// <summary>On a bus of up to so many bytes, frames are far enough apart for one round of the digest.</summary>
    private const int FoldedLanes = 8;

    public static CostPart[] Of(FlowShape shape, int lanes, int queuedBeats, Fabric fabric) =>
        [OfTable(shape, lanes, fabric), OfStreams(shape, lanes, queuedBeats, fabric)];

    private static CostPart OfTable(FlowShape shape, int lanes, Fabric fabric)
    {
        var sets = shape.Entries / FlowShape.Ways;
        var word = 1 << Bits.DivideUp(int.Log2(sets), 3);
        var digest = lanes <= FoldedLanes ? new AreaEstimate(1700, 1000) : new AreaEstimate(3700, 1900);
        var logic = digest + new AreaEstimate(900 + (10 * word), 900 + (7 * word));
        return new(
            Table,
            WithLutsOf(fabric, logic) + (140 * AreaEstimate.OfDelay(20, fabric)),
            new RamShape(sets, FlowShape.DigestBits, RamPorts.OneRead, FlowShape.Ways),
            new RamShape(sets, FlowShape.SetBits, RamPorts.OneRead),
            new RamShape(word * word, word, RamPorts.OneRead),
            new RamShape(2 * shape.Entries, FlowShape.DirectionBits, RamPorts.OneRead));
    }

    private static CostPart OfStreams(FlowShape shape, int lanes, int queuedBeats, Fabric fabric)
    {
        var (circle, ring) = (Math.Max(2, Bits.PowerOfTwo(lanes)), FlowShape.RingFor(shape.Carry));
        var banks = Math.Min(circle, ring);
        var turns = 2 * 8 * circle * Bits.DivideUp(int.Log2(circle), 2);
        var logic = new AreaEstimate(400 + turns + (80 * circle), 900 + (100 * circle));
        var holes = new AreaEstimate(
            1000 + (220 * shape.Holes) + (24 * circle), 400 + (130 * shape.Holes) + (40 * circle));
        RamShape[] runs = shape.Holes == 0
            ? []
            : [new((shape.RunBytes << shape.HoleBits) / (2 * circle), 8, RamPorts.OneRead, 2 * circle)];
        return new(
            Streams,
            WithLutsOf(fabric, shape.Holes == 0 ? logic : logic + holes) + (60 * AreaEstimate.OfDelay(10, fabric)),
            [
                new(2 * shape.Entries * (ring / banks), 8, RamPorts.OneRead, banks),
                new(shape.Entries, 3 + shape.TallyBits, RamPorts.OneRead),
                new(shape.Entries, 1, RamPorts.OneRead, shape.DropsEarly ? 2 : 1),
                new(queuedBeats, 8 * lanes, RamPorts.OneRead),
                .. runs,
            ]);
    }

    private static AreaEstimate WithLutsOf(Fabric fabric, AreaEstimate area) =>
        fabric.LutInputs > 4 ? area : area with { Luts = area.Luts * 8 / 5 };
}
