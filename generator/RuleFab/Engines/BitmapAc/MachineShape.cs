using RuleFab.Rtl;

namespace RuleFab.Engines.BitmapAc;

/// <summary>The sizes of one machine's hardware, which an update must keep.</summary>
/// <param name="NoCase">It reads the input in lower case.</param>
/// <param name="Nodes">Words in a bank of the node table.</param>
/// <param name="Landings">Words in a bank of the table of landings.</param>
/// <param name="IndexBits">Each byte's part of an address in NEXT. Empty without a root index.</param>
/// <param name="Hash">The pre-hash.</param>
internal sealed record MachineShape(bool NoCase, int Nodes, int Landings, ImmutableArray<int> IndexBits, PreHash Hash)
{
    /// <summary>
    /// So that an address is wider than a count of children, and than the index of the smallest cache.
    /// </summary>
    public const int FewestNodes = 512;

    /// <summary>As many as one run of the load bus can address.</summary>
    public const int MostNodes = 1 << 26;

    public const int MostNextBits = 20;

    public string Name => CaseRules.NameOf(NoCase);

    public int AddressBits => Bits.For(Nodes - 1);

    /// <summary>Of a landing's number.</summary>
    public int IdBits => Bits.For(Landings - 1);

    public IEnumerable<(string Key, int Value)> Sizes =>
    [
        ($"{Name}_nodes", Nodes),
        ($"{Name}_landings", Landings),
        ($"{Name}_hash_mask", Hash.Mask),
        .. IndexBits.Select((bits, position) => ($"{Name}_index{position}_bits", bits)),
    ];
}
