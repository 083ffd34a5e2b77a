using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.BitSplit;

/// <summary>Counts the registers of the templates. The LUTs are fitted to what Yosys makes of them.</summary>
internal sealed class BitSplitCost(Geometry geometry) : MatcherCost
{
    public override IEnumerable<CostPart> Parts(int lutInputs, int streams)
    {
        var ports = streams == 2 ? RamPorts.TwoReads : RamPorts.OneRead;
        foreach (var (shape, count) in geometry.Modules.Append(geometry.Replacement).CountBy(shape => shape))
        {
            yield return count * Tiles(shape, streams, ports);
            yield return count * Agreement(shape, lutInputs, streams, ports);
        }

        var (modules, largest) = (geometry.Modules.Length, geometry.Replacement);
        var match = largest.StateBits + largest.SlotBits + 2;
        var node = new AreaEstimate(match + (largest.StateBits * (lutInputs > 4 ? 1 : 2)), match);
        yield return new("Trees that find the longest match", 2 * streams * modules * node);
        yield return new("Loader", new AreaEstimate(100, 300));
    }

    /// <summary>A multiplexer for each bit of an address, which a load or a new packet overrides.</summary>
    private static CostPart Tiles(ModuleShape shape, int streams, RamPorts ports) => new(
        "Tiles",
        new AreaEstimate(shape.Tiles * ((streams * shape.StateBits) + shape.TileBits + 1), 1),
        new RamShape(shape.States * shape.Fanout, shape.StateBits, ports, shape.Tiles) { IsPreloaded = true });

    private static CostPart Agreement(ModuleShape shape, int lutInputs, int streams, RamPorts ports)
    {
        var lengths = new RamShape(1 << shape.SlotBits, shape.StateBits, ports) { IsPreloaded = true };
        var report = new AreaEstimate(shape.StateBits + (2 * shape.SlotBits), (2 * shape.SlotBits) + 2);
        if (shape.IsCoded)
        {
            var compared = shape.Tiles * shape.StateBits * 2 / (lutInputs - 1);
            var logic = new AreaEstimate(compared + shape.StateBits, (2 * shape.StateBits) + shape.Tiles);
            return new("Agreement of the tiles", streams * (logic + report), lengths);
        }

        var vectors = new RamShape(shape.Vectors, shape.Slots, ports, shape.Tiles) { IsPreloaded = true };
        var encoder = new AreaEstimate(
            (shape.Slots * (lutInputs > 4 ? 2 : 3)) + (shape.Tiles * shape.VectorBits), shape.Slots + 2);
        return new("Agreement of the tiles", streams * (encoder + report), lengths, vectors);
    }
}
