using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Costs;

/// <summary>The estimated area of each net of a netlist.</summary>
internal sealed class NetlistCost
{
    /// <summary>The choice, the manifest and the report all ask, and each answer takes a pass over every net.</summary>
    private static readonly ConditionalWeakTable<Netlist, Answers> Known = [];

    private readonly Netlist netlist;
    private readonly Fabric fabric;
    private readonly int lanes;
    private readonly int[] cells;

    /// <summary>The inputs of chained gates that have not yet filled a LUT.</summary>
    private int spareInputs;

    private NetlistCost(Netlist netlist, NetFacts[] facts, Fabric fabric, int lanes)
    {
        (this.netlist, this.fabric, this.lanes, cells) = (netlist, fabric, lanes, new int[netlist.IdLimit]);
        var (sums, isUsed) = (new AreaEstimate[netlist.Sections.Length], new bool[netlist.Sections.Length]);
        foreach (var one in facts)
        {
            var area = new AreaEstimate(Luts(one), 0) + Registers(one);
            cells[one.Id] = (int)(area.Luts + area.FlipFlops);
            (sums[one.Section], isUsed[one.Section]) = (sums[one.Section] + area, true);
        }

        var roms = facts.Where(one => one.Storage == Storage.Table).ToLookup(one => one.Section, one => (Rom)one.Net);
        Parts =
        [
            .. from section in Enumerable.Range(0, sums.Length)
               where isUsed[section]
               let name = netlist.Sections[section].Split(['.', ':', ','], 2)[0]
               select new CostPart(name, sums[section], [.. roms[section].Select(Shape)]),
        ];
    }

    /// <summary>A part for each section, named by the first words of its heading.</summary>
    public ImmutableArray<CostPart> Parts { get; }

    /// <summary>Without the tables.</summary>
    public AreaEstimate Total => Parts.Aggregate(default(AreaEstimate), (sum, part) => sum + part.Logic);

    /// <param name="netlist">The netlist.</param>
    /// <param name="fabric">What it is mapped to.</param>
    /// <param name="lanes">For a netlist of one lane: the width to scale it to. Its histories stay as long.</param>
    public static NetlistCost Of(Netlist netlist, Fabric fabric, int? lanes = null) =>
        Known.GetValue(netlist, _ => new Answers(netlist)).For(fabric, lanes ?? netlist.Lanes);

    /// <summary>A net's LUTs and flip-flops together.</summary>
    public double CellsOf(Net net) => cells[net.Id];

    private RamShape Shape(Rom rom) => new(
        rom.Memory.Depth,
        rom.Memory.Width,
        Math.Min(lanes, rom.Ports) > 1 ? RamPorts.TwoReads : RamPorts.OneRead,
        Rom.Copies(lanes, rom.Ports))
    {
        InBlock = true,
        IsPreloaded = true,
    };

    /// <summary>
    /// Each cone is packed as a tree. A gate that is only read a byte later melts into the next lane's, so a chain of
    /// them fills its LUTs.
    /// </summary>
    private int Luts(in NetFacts one)
    {
        if (!one.IsChained || lanes == 1)
        {
            return one.Leaves == 0 ? 0 : lanes * GateTree.Luts(one.Leaves, fabric.LutInputs);
        }

        var inputs = Math.Max(lanes * (one.Leaves - 1), fabric.LutInputs - 1);
        (var luts, spareInputs) = Math.DivRem(inputs + spareInputs, fabric.LutInputs - 1);
        return luts;
    }

    /// <summary>A register costs what it adds to its run.</summary>
    private AreaEstimate Registers(in NetFacts one) => one.Storage switch
    {
        Storage.Register => lanes * (OfDelay(one.Run + 1) - OfDelay(one.Run)),
        Storage.History => one.KeptLanes * (OfHistory(one.Run + 1) - OfHistory(one.Run)),
        Storage.Other => one.Net switch
        {
            ShiftRegister line => lanes * OfDelay(line.Bytes / lanes),

            // A LUT for each bit, some to restart, and some to compare in each lane.
            StreakCounter counter => new(counter.Width(lanes) + (3 * lanes), counter.Width(lanes)),
            _ => new(0, 1),
        },
        _ => default,
    };

    private AreaEstimate OfDelay(int registers) => AreaEstimate.OfDelay(registers, fabric);

    /// <summary>Scaled to more lanes, a history is cut into a shorter run for each.</summary>
    private AreaEstimate OfHistory(int registers)
    {
        var cuts = lanes / netlist.Lanes;
        return (cuts * OfDelay(registers / cuts)) + new AreaEstimate(0, registers % cuts);
    }

    private sealed class Answers(Netlist netlist)
    {
        private readonly Lazy<NetFacts[]> facts = new(() => NetFacts.Of(netlist));
        private readonly ConcurrentDictionary<(Fabric, int), Lazy<NetlistCost>> costs = new();

        public NetlistCost For(Fabric fabric, int lanes) =>
            costs.GetOrAdd((fabric, lanes), _ => new(() => new(netlist, facts.Value, fabric, lanes))).Value;
    }
}
