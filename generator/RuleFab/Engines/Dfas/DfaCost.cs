using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.Dfas;

/// <summary>Counts a table's multiplexers and registers. What all tables share is fitted to Yosys.</summary>
internal sealed class DfaCost(DfaShape shape) : MatcherCost
{
    public override IEnumerable<CostPart> Parts(int lutInputs, int streams)
    {
        // A stream picks its state and class, and masks its hits. The loads share the second stream's addresses.
        var stream = new AreaEstimate(shape.StateBits + shape.ClassBits + shape.Slots + 2, 1);
        var loads = new AreaEstimate(6 + (streams == 2 ? 17 + shape.StateBits : 0), 0);
        var ports = streams == 2 ? RamPorts.TwoReads : RamPorts.OneRead;
        var rams = shape.Rams.Select(ram =>
            new RamShape(ram.Words, ram.Width, ports) { InBlock = true, IsPreloaded = true });
        yield return shape.Tables * new CostPart("Automata", (streams * stream) + loads, [.. rams]);
        yield return new("Automata", new AreaEstimate(streams * (lutInputs > 4 ? 50 : 240), 75 + (streams * 40)));
    }
}
