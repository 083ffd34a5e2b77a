namespace RuleFab.Rtl.Costs;

/// <summary>How a memory is used, which decides the shapes of block RAM that can hold it.</summary>
internal enum RamPorts
{
    /// <summary>One read, and at most one write at another address.</summary>
    OneRead,

    /// <summary>Two reads, of which one may give way to a write.</summary>
    TwoReads,
}

/// <summary>Equal memories, as the HDL declares them. A family's rules turn them into block RAMs or LUTs.</summary>
internal sealed record RamShape(int Words, int Width, RamPorts Ports, int Copies = 1)
{
    /// <summary>The HDL asks for block RAM, however small the memory is.</summary>
    public bool InBlock { get; init; }

    /// <summary>It is a table with initial contents, which UltraRAM cannot have.</summary>
    public bool IsPreloaded { get; init; }

    /// <summary>The HDL asks for UltraRAM, however little of a block's width the memory fills.</summary>
    public bool InUltraRam { get; init; }

    public long Bits => (long)Words * Width * Copies;
}

/// <summary>The estimated cost of a part of a core.</summary>
/// <param name="Name">For a person, such as "Match encoder".</param>
/// <param name="Logic">Without its memories and their output registers.</param>
/// <param name="Rams">Its memories.</param>
internal sealed record CostPart(string Name, AreaEstimate Logic, params ImmutableArray<RamShape> Rams)
{
    public static CostPart operator *(int copies, CostPart part) =>
        new(part.Name, copies * part.Logic, [.. part.Rams.Select(ram => ram with { Copies = copies * ram.Copies })]);
}
