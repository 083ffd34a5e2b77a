using RuleFab.Engines.Hashed.Models;
using RuleFab.Engines.Hashed.Tables;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.Hashed;

/// <summary>Formulas fitted to what Yosys makes of the units on <c>xcup</c>, and the cycle model.</summary>
internal sealed class HashedCost(HashedTables tables, RamSet rams) : MatcherCost
{
    /// <summary>
    /// Every slot is a candidate that takes the longest walk there is, and all want one stripe. No real set of
    /// patterns allows that, so the slowest traffic that can be made is much faster.
    /// </summary>
    public override double? WorstRate =>
        field ??= tables.Nodes is null ? null : 1.0 / (Cases * MostSteps(tables.Nodes));

    private int Cases => tables.Direct.Length;

    private int Slots => tables.Lanes * Cases;

    public override long? Cycles(IReadOnlyList<ReadOnlyMemory<byte>> packets) => CycleModel.Run(tables, packets).Cycles;

    public override IEnumerable<CostPart> Parts(int lutInputs, int streams)
    {
        CostPart[] parts = tables.Shape.Confirm is { } confirm
            ? [Direct(), Filter(), Checkers(confirm), Merger(confirm)]
            : [Direct(), Filter(), Bypass()];

        // Narrow LUTs need half as many again for these wide gates, and have no shift registers to take delays.
        return parts.Select(part => lutInputs == 6
            ? part
            : part with { Logic = new(part.Logic.Luts * 3 / 2, part.Logic.FlipFlops + part.Logic.Luts) });
    }

    private static int MostSteps(NodeTable table)
    {
        var children = table.Nodes.Where(node => node.Id != 0).ToLookup(node => node.Parent, node => node.Id);
        List<int> level = [SuffixTrie.Root(0, table.Hash.IdBits), SuffixTrie.Root(1, table.Hash.IdBits)];
        var steps = 0;
        for (; level.Count > 0; steps++)
        {
            level = [.. level.SelectMany(parent => children[parent])];
        }

        return steps;
    }

    private ImmutableArray<RamShape> Shapes(IEnumerable<Ram> all) =>
        [.. all.Select(ram => ram.InBanks(tables.Settings.Banks))];

    /// <summary>With the intake and the run counters.</summary>
    private CostPart Direct()
    {
        var all = rams.Direct.SelectMany(levels => levels).ToList();
        var (words, addresses) = (all.Sum(ram => ram.Table.Width), all.Sum(ram => ram.Table.AddressBits));
        var levels = Cases * tables.Settings.ShortBytes;
        var lane = new AreaEstimate(
            10 + (40 * Cases) + (2 * addresses) + (levels * (10 + (2 * tables.Shape.DirectBits))),
            27 + (60 * Cases) + words + addresses);
        return new CostPart("Short patterns and runs", tables.Lanes * lane, Shapes(all));
    }

    private CostPart Filter()
    {
        var all = rams.Probes.SelectMany(probes => probes).ToList();
        var addresses = all.Sum(ram => ram.Table.AddressBits);
        var lane = new AreaEstimate(32 + (addresses * 3 / 2) + all.Count, 32 + addresses + (all.Count * Cases));
        return new CostPart("Filter", tables.Lanes * lane, Shapes(all));
    }

    private CostPart Checkers(ConfirmShape confirm)
    {
        var each = new AreaEstimate(1300 + (6 * tables.Lanes) + (70 * tables.Stripes), 1300 + (8 * tables.Lanes));
        RamShape[] own =
        [
            new(1 << confirm.RingBits, 8 * (7 + tables.Lanes), RamPorts.OneRead, tables.Checkers),
            new(1 << Bits.For(tables.Backlog - 1), 17 + (Slots / tables.Checkers), RamPorts.OneRead, tables.Checkers),
        ];
        return new CostPart(
            "Checkers", tables.Checkers * each, [.. Shapes([rams.Displacements!, .. rams.Stripes]), .. own]);
    }

    private CostPart Merger(ConfirmShape confirm)
    {
        var (code, direct) = (tables.Shape.CodeBits, tables.Shape.DirectBits);
        return new CostPart(
            "Merger",
            Slots * new AreaEstimate(code + 8, (3 * code) + (2 * direct) + 4),
            new RamShape(1 << confirm.RingBits, Slots * (direct + 1), RamPorts.OneRead),
            new RamShape(1 << confirm.RingBits, code, RamPorts.OneRead, Slots));
    }

    private CostPart Bypass() => new(
        "Candidate buffer",
        Slots * new AreaEstimate(tables.Shape.DirectBits + 3, 2 * tables.Shape.DirectBits),
        new RamShape(tables.Backlog, Slots * (tables.Shape.DirectBits + 1), RamPorts.OneRead));
}
