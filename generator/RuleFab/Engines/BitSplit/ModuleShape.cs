using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>The sizes of a rule module's tables.</summary>
/// <param name="TileBits">The bits of a byte that one tile follows.</param>
/// <param name="Slots">The patterns that it holds, and so the width of a partial match vector.</param>
/// <param name="States">Of each tile; a power of two.</param>
/// <param name="MatchStates">The most states of a tile that have a partial match vector; a power of two.</param>
internal sealed record ModuleShape(int TileBits, int Slots, int States, int MatchStates)
{
    /// <summary>
    /// It has no vectors. Each pattern ends at one state of each tile, which is its slot plus 1, and it matches when
    /// all tiles are there. So no pattern's bit fields may occur inside another's, but at the start.
    /// </summary>
    public bool IsCoded { get; init; }

    /// <summary>
    /// The low half of each byte is XORed into the high half. Otherwise the top bits of all words of text are alike.
    /// </summary>
    public bool MixesBits { get; init; }

    public int Tiles => 8 / TileBits;

    public int Fanout => 1 << TileBits;

    public int StateBits => Bits.For(States - 1);

    public int SlotBits => Bits.For(Slots - 1);

    /// <summary>The rows of a tile's table of partial match vectors, if it has one.</summary>
    public int Vectors => Math.Min(MatchStates, States);

    public int VectorBits => Bits.For(Vectors - 1);

    /// <summary>The replacement module has vectors, and needs a row for the root and for each pattern.</summary>
    public int Capacity => IsCoded ? Math.Min(Slots, MatchStates - 1) : Slots;

    /// <summary>The hardware takes a slot from the low bits of a state, and tests the others.</summary>
    public bool CanBeCoded => StateBits > SlotBits;

    /// <summary>Its tiles, and each slot's length, which is less than the states.</summary>
    public long TableBits => (Tiles * BitsInTile) + (StateBits << SlotBits);

    private long BitsInTile => ((long)States * Fanout * StateBits) + (IsCoded ? 0 : (long)Vectors * Slots);

    /// <summary>The shape of an ordinary module with vectors.</summary>
    public static ModuleShape Of(BitSplitSettings settings) =>
        new(settings.TileBits, settings.ModuleStrings, settings.TileStates, settings.MatchStates)
        {
            MixesBits = settings.ShortCodes,
        };

    public ModuleShape WithRoomFor(int states) => this with { States = Bits.PowerOfTwo(Math.Max(states, 2)) };

    /// <summary>This shape, or a larger one if a pattern needs it: a state for each byte, and the root.</summary>
    public ModuleShape Holding(int length) => WithRoomFor(Math.Max(States, length + 1));

    /// <summary>The bits of a byte that a tile follows. Tile 0 has the lowest.</summary>
    public int Symbol(byte value, int tile) =>
        ((MixesBits ? value ^ (value << 4) : value) >> (tile * TileBits)) & (Fanout - 1);
}
