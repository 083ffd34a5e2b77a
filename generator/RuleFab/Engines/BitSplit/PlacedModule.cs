using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>A module of the hardware, with what it holds at power-up.</summary>
/// <param name="Number">0 for the replacement module.</param>
/// <param name="Shape">The sizes of its tables.</param>
/// <param name="Contents">What they hold.</param>
internal sealed record PlacedModule(int Number, ModuleShape Shape, RuleModule Contents)
{
    /// <summary>The prefix of its tables' names.</summary>
    public string Name => Number == 0 ? "replacement" : $"module{Number}";

    /// <summary>0 tells the HDL that it is coded.</summary>
    public int VectorBits => Shape.IsCoded ? 0 : Shape.VectorBits;

    public static PlacedModule Of(int number, ModuleShape shape, ImmutableArray<Pattern> slots) =>
        new(number, shape, RuleModule.Of(slots, shape));

    public IEnumerable<Memory> Tables() =>
        [.. Contents.Tiles.Select(NextStates), .. Shape.IsCoded ? [] : Contents.Tiles.Select(Vectors), Lengths()];

    private Memory NextStates(Tile tile, int index) => Memory.OfNumbers(
        $"{Name}_next{index}",
        $"{Name}, tile {index}: the next state, by state and symbol",
        Shape.States * Shape.Fanout,
        Shape.StateBits,
        tile.NextStateAt);

    private Memory Vectors(Tile tile, int index) => Memory.OfBits(
        $"{Name}_vectors{index}",
        $"{Name}, tile {index}: the partial match vector, by state",
        1 << Shape.VectorBits,
        Shape.Slots,
        (state, slot) => UInt128.IsOddInteger(tile.VectorAt(state) >> slot));

    private Memory Lengths() => Memory.OfNumbers(
        $"{Name}_lengths",
        $"{Name}: the pattern's length, by slot",
        1 << Shape.SlotBits,
        Shape.StateBits,
        Contents.LengthAt);
}
