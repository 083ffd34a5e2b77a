using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.BitmapAc;

/// <summary>The logic is fitted to what Yosys makes of the templates, and the cycles are the table model's.</summary>
internal sealed class BitmapAcCost(BitmapAcTables tables) : MatcherCost
{
    /// <summary>What a read of external memory is taken to cost: 20 cycles there, and the cache's.</summary>
    private const int MissCycles = 24;

    /// <summary>
    /// A byte takes the walk one state deeper at most, and each failure takes it back, so a byte pays for one step of
    /// each kind and one of the root. With paths, a step is a bitmap and then a path.
    /// </summary>
    private const int PathCyclesForAByte = 3 + 3 + 2;

    private const int NodeCyclesForAByte = (2 * BitmapAcModel.BitmapStepCycles) + BitmapAcModel.RootStepCycles;

    /// <summary>The machines take each beat together, and may be slow in turn.</summary>
    public override double? WorstRate => 1.0 / tables.Machines.Length
        / (Settings.Compress ? PathCyclesForAByte : NodeCyclesForAByte)
        / (Settings.IsExternal ? MissCycles : 1);

    private BitmapAcSettings Settings => tables.Settings;

    public override IEnumerable<CostPart> Parts(int lutInputs, int streams)
    {
        foreach (var machine in tables.Machines)
        {
            yield return Settings.Engines * Walker(machine, lutInputs);
            foreach (var table in machine.OnChip)
            {
                var loading = new AreaEstimate(table.AddressBits + 4, Math.Max(table.Width - 32, 0));
                yield return new(
                    table == machine.Nodes ? "Nodes" : "Root index and pre-hash",
                    Settings.Banks == 2 ? loading : default,
                    tables.RamOf(table));
            }
        }

        if (Settings.Engines == 2)
        {
            var (words, codes) = (1 << BitmapAcTables.PairDepthBits, tables.Machines.Length * tables.CodeBits);
            yield return 2 * new CostPart(
                "FIFOs of the two engines",
                new AreaEstimate(100 + (tables.Width * codes / 2), 70),
                new RamShape(words, (9 * tables.Width) + 6, RamPorts.OneRead),
                new RamShape(words, (tables.Width * codes) + 7, RamPorts.OneRead));
        }
    }

    public override long? Cycles(IReadOnlyList<ReadOnlyMemory<byte>> packets)
    {
        var models = tables.Machines.Select(ModelOf).ToList();
        long Slowest(ReadOnlyMemory<byte> packet) => models.Max(model =>
        {
            var before = model.Counts.Cycles;
            model.Scan(packet.Span);
            return model.Counts.Cycles - before;
        });

        var beats = packets.Sum(packet => Beats(packet, tables.Width));
        return Math.Max(beats, packets.Sum(Slowest) / Settings.Engines);
    }

    /// <summary>With external memory, a read that misses the direct-mapped cache waits, and reads ahead.</summary>
    private BitmapAcModel ModelOf(MachineTables machine)
    {
        if (!Settings.IsExternal)
        {
            return new BitmapAcModel(machine.Machine, tables.Width);
        }

        var cache = new int?[1 << tables.CacheBits(machine)];
        int Wait(int address, bool isPath)
        {
            var hits = cache[address % cache.Length] == address;
            for (var ahead = 0; !hits && ahead < (isPath ? Settings.Reads : 1); ahead++)
            {
                cache[(address + ahead) % cache.Length] = address + ahead;
            }

            return hits ? 0 : MissCycles;
        }

        return new BitmapAcModel(machine.Machine, tables.Width) { Wait = Wait };
    }

    private CostPart Walker(MachineTables machine, int lutInputs)
    {
        var (lanes, link) = (tables.Width, machine.Machine.LinkBits);
        var ofLanes = lanes * ((lutInputs > 4 ? 100 : 210) + tables.CodeBits);
        var luts = (lutInputs > 4 ? 170 : 130) + ofLanes + (Settings.Compress ? 0 : 300);
        var flipFlops = 150 + (lanes * (60 + link + (2 * tables.CodeBits)));
        var cache = Settings.IsExternal ? new AreaEstimate(180, 150) : default;
        return new("Walkers", new AreaEstimate(luts, flipFlops) + cache, [.. tables.WalkerRams(machine)]);
    }
}
