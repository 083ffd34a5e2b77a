using RuleFab.Engines.Hashed.Tables;
using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed;

/// <summary>The sizes and tables of the checkers.</summary>
internal sealed class ConfirmView(HashedTables tables, RamSet rams, NodeHash hash, ConfirmShape shape)
{
    public List<KeyValuePair<string, int>> Sizes =>
    [
        new("CHECKERS", tables.Checkers),
        new("LANE_BITS", Bits.For(tables.Lanes - 1)),
        new("SLOT_BITS", Bits.For((tables.CheckerLanes * tables.Direct.Length) - 1)),
        new("RING_BITS", shape.RingBits),
        new("REACH_BITS", Bits.For((1 << shape.RingBits) - tables.Backlog)),
        new("ID_BITS", shape.IdBits),
        new("FOLDS", tables.Division.FilterFolds ? 1 : 0),
    ];

    public List<KeyValuePair<string, int>> NodeSizes =>
    [
        new("STRIPES", tables.Stripes),
        new("STRIPE_BITS", int.Log2(tables.Stripes)),
        new("ADDRESS_BITS", hash.AddressBits),
        new("BLOCK_BITS", hash.BlockBits),
        new("BUCKET_BITS", hash.BucketBits),
    ];

    public int IdBits => hash.IdBits;

    public Layout Node => Tables.Node.LayoutOf(hash.IdBits);

    public int KeyBits => hash.KeyBits;

    public RamView Displacements => RamView.Of(rams.Displacements!);

    public List<RamView> Stripes => [.. rams.Stripes.Select(RamView.Of)];

    /// <summary>In hex, the highest bit's first.</summary>
    public List<string> Masks =>
        [.. hash.Masks.Reverse().Select(mask => $"{mask:x}".PadLeft(Bits.DivideUp(KeyBits, 4), '0'))];
}
