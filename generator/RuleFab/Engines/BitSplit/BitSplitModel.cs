using System.Numerics;
using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>The table model: walks a design's tables as the hardware does, and takes the same load words.</summary>
internal sealed class BitSplitModel
{
    private readonly Geometry geometry;
    private readonly LoadBus bus;
    private readonly Module[] modules;

    /// <summary>The words of the row that is being loaded.</summary>
    private BigInteger row;

    public BitSplitModel(MatcherView view, ImmutableArray<Memory> tables)
    {
        (geometry, bus) = (view.Geometry, view.Loads);
        var byName = tables.ToDictionary(table => table.Name);
        modules = [.. view.Modules.Select(module => new Module(module, byName))];
    }

    /// <summary>The number of the module that is out of use. It changes between packets.</summary>
    public int Choice { get; set; }

    /// <summary>Takes a byte, and gives the code of the longest pattern of each case rule that ends there.</summary>
    public IEnumerable<int> Step(byte value, bool last)
    {
        var longest = new (int Length, int Code)[2];
        foreach (var (number, module) in modules.Index())
        {
            var (length, slot) = module.Step(value, last);
            ref var best = ref longest[module.NoCase ? 1 : 0];
            if (number != Choice && length > best.Length)
            {
                best = (length, geometry.Code(number == 0 ? Choice : number, slot));
            }
        }

        return longest.Where(match => match.Length > 0).Select(match => match.Code);
    }

    /// <summary>Every word writes its row. The last word of a row makes it right.</summary>
    public void Load(uint address, uint word)
    {
        row = ((row << LoadRun.WordBits) | word) & ((BigInteger.One << bus.RowBits) - 1);
        var (module, index) = (modules[Choice], (int)(address & ((1 << LoadBus.TargetShift) - 1)));
        switch ((LoadTarget)(address >> LoadBus.TargetShift))
        {
            case LoadTarget.NextStates:
                WriteTiles(module.NextStates, index >> bus.NextWordBits, bus.Largest.StateBits);
                break;
            case LoadTarget.Vectors:
                WriteTiles(module.Vectors, index >> bus.VectorWordBits, bus.Largest.Slots);
                break;
            case LoadTarget.Lengths:
                module.Lengths.Write(index, row);
                break;
            default:
                module.NoCase = !row.IsEven;
                break;
        }
    }

    private void WriteTiles(Ram[] tiles, int address, int fieldBits)
    {
        foreach (var (tile, ram) in tiles.Index())
        {
            ram.Write(address, row >> (tile * fieldBits));
        }
    }

    private sealed class Module(PlacedModule placed, Dictionary<string, Memory> tables)
    {
        private readonly ModuleShape shape = placed.Shape;
        private readonly int[] states = new int[placed.Shape.Tiles];

        public Ram[] NextStates { get; } = OfTiles(placed, tables, "next");

        public Ram[] Vectors { get; } = placed.Shape.IsCoded ? [] : OfTiles(placed, tables, "vectors");

        public Ram Lengths { get; } = new(tables[$"{placed.Name}_lengths"]);

        public bool NoCase { get; set; } = placed.Contents.NoCase;

        /// <summary>The longest pattern that ends at this byte. The length is 0 if there is none.</summary>
        public (int Length, int Slot) Step(byte value, bool last)
        {
            var seen = NoCase ? AsciiCase.Fold(value) : value;
            for (var tile = 0; tile < states.Length; tile++)
            {
                states[tile] = (int)NextStates[tile][(states[tile] * shape.Fanout) + shape.Symbol(seen, tile)];
            }

            var match = shape.IsCoded ? CodeMatch() : VectorMatch();
            if (last)
            {
                Array.Clear(states);
            }

            return match is { } slot ? ((int)Lengths[slot], slot) : default;
        }

        private int? CodeMatch() =>
            states[0] > 0 && states[0] <= 1 << shape.SlotBits && !states.AsSpan().ContainsAnyExcept(states[0])
                ? states[0] - 1
                : null;

        private int? VectorMatch()
        {
            var fullMatchVector = UInt128.MaxValue;
            for (var tile = 0; tile < states.Length; tile++)
            {
                fullMatchVector &= states[tile] < shape.Vectors ? Vectors[tile][states[tile]] : 0;
            }

            return fullMatchVector == 0 ? null : (int)UInt128.TrailingZeroCount(fullMatchVector);
        }

        private static Ram[] OfTiles(PlacedModule placed, Dictionary<string, Memory> tables, string kind) =>
            [.. Enumerable.Range(0, placed.Shape.Tiles).Select(tile => new Ram(tables[$"{placed.Name}_{kind}{tile}"]))];
    }

    /// <summary>A table with the words that have been read or written so far.</summary>
    private sealed class Ram(Memory initial)
    {
        private readonly UInt128?[] words = new UInt128?[initial.Depth];

        public UInt128 this[int address] => words[address] ??= Enumerable.Range(0, initial.Width)
            .Where(column => initial[address, column])
            .Aggregate(UInt128.Zero, (word, column) => word | (UInt128.One << column));

        public void Write(int address, BigInteger word) =>
            words[address % words.Length] = (UInt128)(word & ((BigInteger.One << initial.Width) - 1));
    }
}
