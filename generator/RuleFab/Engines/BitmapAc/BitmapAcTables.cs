using RuleFab.Diagnostics;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;
using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.BitmapAc;

/// <summary>All the tables of a core: a machine for each case rule, the case-sensitive one first.</summary>
internal sealed class BitmapAcTables
{
    public const string CodeBitsKey = "code_bits";

    /// <summary>Each engine's FIFOs, where there are two, hold as many beats as this can count.</summary>
    public const int PairDepthBits = 9;

    /// <param name="settings">The settings.</param>
    /// <param name="width">The bytes in a beat.</param>
    /// <param name="machines">One or two.</param>
    /// <param name="codeBits">The width of a code.</param>
    /// <param name="choice">The number of updates so far, as far as it is kept. Its low bit is the bank in use.</param>
    public BitmapAcTables(
        BitmapAcSettings settings, int width, ImmutableArray<Machine> machines, int codeBits, int choice = 0)
    {
        (Settings, Width, CodeBits, Choice) = (settings, width, codeBits, choice);
        Machines = [.. machines.Select(machine => new MachineTables(machine, codeBits, width, settings.IsExternal))];
        CheckSize();
    }

    public BitmapAcSettings Settings { get; }

    public int Width { get; }

    public ImmutableArray<MachineTables> Machines { get; }

    public int CodeBits { get; }

    public int Choice { get; }

    public int Bank => Choice % 2;

    /// <summary>Flows and caches must notice every update, and also two that no packet came between.</summary>
    public int ChoiceBits => Settings.Banks == 2 && (Settings.HasFlows || Settings.IsExternal) ? 16 : 1;

    /// <summary>Of a word in external memory: the widest node, and the bit that marks it as written.</summary>
    public int BusBytes => Bits.PowerOfTwo(Machines.Max(machine => machine.Nodes.Width) + 1) / 8;

    /// <summary>In one bank's region of external memory.</summary>
    public int RegionWords => Machines.Sum(machine => machine.Nodes.Words);

    private IEnumerable<SuffixCode> Literals => Machines.SelectMany(machine => machine.Machine.Keys.Literals);

    private long ExternalBytes => Settings.IsExternal ? (long)Settings.Banks * RegionWords * BusBytes : 0;

    private long OnChipBits => Machines.Sum(machine =>
        machine.OnChip.Sum(table => RamOf(table).Bits) + (Settings.Engines * WalkerRams(machine).Sum(ram => ram.Bits)));

    public int FirstWord(MachineTables machine) => Machines.TakeWhile(m => m != machine).Sum(m => m.Nodes.Words);

    public int CacheBits(MachineTables machine) =>
        Math.Min(int.Log2(Settings.CacheWords), machine.Shape.AddressBits - 1);

    /// <summary>All its banks, in a copy for every two reads.</summary>
    public RamShape RamOf(Table table)
    {
        var reads = Settings.Engines * table.Lookups;
        var ports = reads > 1 ? RamPorts.TwoReads : RamPorts.OneRead;
        return new(Settings.Banks * table.Words, table.Width, ports, Bits.DivideUp(reads, 2)) { IsPreloaded = true };
    }

    /// <summary>What each engine has to itself: the states of its flows, and its cache.</summary>
    public IEnumerable<RamShape> WalkerRams(MachineTables machine)
    {
        if (Settings.HasFlows)
        {
            yield return new(1 << Settings.FlowBits, machine.Machine.LinkBits, RamPorts.OneRead);
        }

        if (Settings.IsExternal)
        {
            var label = 1 + machine.Shape.AddressBits - CacheBits(machine);
            yield return new(1 << CacheBits(machine), label + machine.Nodes.Width, RamPorts.OneRead);
        }
    }

    public TableDesign ToDesign() => new([.. Units()], new BitmapAcView(this))
    {
        Codes = Literals.ToImmutableSortedDictionary(code => code.Code, code => code.Literal),
        CodeBits = CodeBits,
        LaneSlots = Machines.Length,
        Stages = BitmapAcModel.Latency(Settings),
        Tables =
        [
            .. from machine in Machines
               from table in machine.OnChip
               select table.InBank(machine.NameOf(table), Bank, Settings.Banks),
        ],
        Cost = new BitmapAcCost(this),
        TableBits = OnChipBits + (8 * ExternalBytes),
        Figures = [.. Figures()],
        Loadable = Settings.Banks == 1 ? null : Loadable.Of(Sizes(), ChoiceBits, Choice),
        UpdateEffect = UpdateEffect.TakesCycles,
        Stream = new StreamUnit(
            LongestWait(), Settings.FlowBits, Settings.IsExternal ? Image() : null, Settings.Coprocessor)
        {
            FlagsRestarts = Settings.FlagsRestarts,
        },
    };

    private void CheckSize()
    {
        var remedy = (Settings.IsExternal, Settings.Compress) switch
        {
            (false, _) => "use --set memory=external" + (Settings.Banks == 2 ? ", or --set banks=1" : ""),
            (_, false) => "use --set compress=on",
            _ => "use a smaller --set root_bytes, cache_words or width",
        };
        HardwareLimits.CheckTableBits(OnChipBits, remedy);

        var needed = (ExternalBytes + (1 << 20) - 1) >> 20;
        if (needed > Settings.MemoryMib)
        {
            const string Divide = "divide the rules between several cores";
            throw HardwareLimits.TooLarge(
                $"the nodes need {Wording.Number(needed)} MiB of external memory, and there are {Settings.MemoryMib}",
                needed > BitmapAcSettings.MostMib ? Divide : $"use --set memory_mib={needed}, or {Divide}");
        }
    }

    private ExternalMemory Image()
    {
        var image = new byte[RegionWords * BusBytes];
        foreach (var machine in Machines)
        {
            machine.Nodes.CopyTo(image.AsSpan(FirstWord(machine) * BusBytes), BusBytes);
        }

        return new ExternalMemory(BusBytes, image, Settings.Banks, Bank);
    }

    private IEnumerable<(string Key, int Value)> Sizes() =>
        Machines.SelectMany(machine => machine.Shape.Sizes)
            .Append((CodeBitsKey, CodeBits))
            .Concat(Settings.FlagsRestarts ? [(StreamUnit.RestartBitsKey, 1)] : []);

    /// <summary>
    /// One byte can fall back along a whole pattern; and the other engine's FIFOs may have to drain first.
    /// </summary>
    private int LongestWait()
    {
        const int CyclesPerByte = 4 * BitmapAcModel.BitmapStepCycles;
        var longest = Literals.Max(code => code.Literal.Length);
        var waiting = Width * (Settings.Engines == 1 ? 8 : 4 << PairDepthBits);
        var sweeps = (2 << Settings.FlowBits) + (Settings.IsExternal ? Settings.CacheWords : 0);
        return (CyclesPerByte * (longest + waiting)) + sweeps;
    }

    private IEnumerable<string> Units()
    {
        (string Unit, bool IsUsed)[] units =
        [
            ("common/memory", Settings.Engines == 2 || Settings.HasFlows || Settings.IsExternal),
            ("common/fifo", Settings.Engines == 2),
            ("engines/bitmap-ac/table", Machines[0].OnChip.Length > 0),
            ("engines/bitmap-ac/root", Settings.RootIndex),
            (Settings.Compress ? "engines/bitmap-ac/path_walker" : "engines/bitmap-ac/node_walker", true),
            ("engines/bitmap-ac/cache", Settings.IsExternal),
            ("engines/bitmap-ac/flows", Settings.HasFlows),
            ("engines/bitmap-ac/collector", true),
            .. Machines.Select(machine => ($"engines/bitmap-ac/{machine.Shape.Name}", true)),
            ("engines/bitmap-ac/pair", Settings.Engines == 2),
            ("common/reader", Settings.IsExternal),
            ("engines/bitmap-ac/matcher", true),
        ];
        return units.Where(unit => unit.IsUsed).Select(unit => unit.Unit);
    }

    private IEnumerable<Figure> Figures()
    {
        List<Machine> all = [.. Machines.Select(machine => machine.Machine)];
        yield return new("trie_states", "Trie states", all.Sum(machine => machine.Keys.Trie.StateCount));
        yield return new("bitmaps", "Bitmaps", all.Sum(machine => machine.Paths?.Bitmaps ?? machine.NodeCount));
        yield return new("node_words", "Node words in use", all.Sum(machine => machine.NodeCount));
        yield return new("node_capacity", "Node words in a bank", RegionWords);
        if (Settings.IsExternal)
        {
            yield return new("on_chip_bits", "Table bits on chip", OnChipBits);
            yield return new("external_bytes", "Bytes of external memory", ExternalBytes);
        }
    }
}
