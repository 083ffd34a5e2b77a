namespace RuleFab.Rtl.Costs;

/// <summary>LUTs used as a memory.</summary>
/// <param name="Words">Of its smallest piece.</param>
/// <param name="LutsForABit">What one bit of that piece's width takes, for each read.</param>
/// <param name="LutsForABlock">Synthesis spends fewer LUTs than this to save a block RAM.</param>
internal sealed record LutRam(int Words, double LutsForABit, int LutsForABlock);

/// <summary>A family's smallest block RAM, and how synthesis builds a memory of them.</summary>
/// <param name="Name">The vendor's.</param>
/// <param name="Widths">Those of its shapes. Each has half the words of the one before.</param>
/// <param name="MostWords">The words of its first shape.</param>
/// <param name="WidestTwoReads">Wider shapes take both its ports. If 0, a second read needs a second copy.</param>
/// <param name="Small">What holds a small memory, if the family has that.</param>
internal sealed record BlockRam(
    string Name, ImmutableArray<int> Widths, int MostWords, int WidestTwoReads, LutRam? Small)
{
    public static BlockRam Ice40 { get; } = new("EBR", [2, 4, 8, 16], 2048, 0, null);

    public static BlockRam Ecp5 { get; } = new("EBR", [1, 2, 4, 9, 18, 36], 16384, 18, new(16, 1.5, 192));

    public static BlockRam Virtex2 { get; } = new("RAMB16", [1, 2, 4, 9, 18, 36], 16384, 36, new(16, 1, 64));

    public static BlockRam Series7 { get; } = new("RAMB18", [1, 2, 4, 9, 18, 36], 16384, 18, new(32, 0.5, 65));

    public static BlockRam M9K { get; } = new("M9K", [1, 2, 4, 9, 18, 36], 8192, 18, null);

    public static BlockRam M10K { get; } = new("M10K", [1, 2, 5, 10, 20, 40], 8192, 20, new(32, 0.5, 20));

    public static BlockRam M20K { get; } = new("M20K", [1, 2, 5, 10, 20, 40], 16384, 20, new(32, 0.5, 20));

    /// <summary>From Stratix 10 on, it has no narrow shapes.</summary>
    public static BlockRam ShallowM20K { get; } = M20K with { Widths = [10, 20, 40], MostWords = 2048 };

    /// <summary>What one holds in its widest shape.</summary>
    public int Size => Widths[^1] * (MostWords >> (Widths.Length - 1));

    /// <summary>What one copy of a memory takes.</summary>
    public Resources Hold(RamShape ram, int lutInputs)
    {
        var reads = ram.Ports == RamPorts.TwoReads ? 2 : 1;
        var copies = WidestTwoReads == 0 ? reads : 1;
        var blocks = Widths.Index()
            .Where(shape => reads == copies || shape.Item <= WidestTwoReads)
            .Select(shape => copies * InBlocks(ram, MostWords >> shape.Index, shape.Item, reads / copies, lutInputs))
            .MinBy(cost => (cost.BlockRams * 64) + cost.Luts);
        if (Small is null || ram.InBlock)
        {
            return blocks;
        }

        var luts = (long)(Small.LutsForABit * reads * ram.Width * Bits.DivideUp(ram.Words, Small.Words));
        return luts < Small.LutsForABlock * blocks.BlockRams ? new Resources(luts, reads * ram.Width, 0) : blocks;
    }

    /// <summary>Where it is deeper than a block, each read picks its row of blocks with a multiplexer.</summary>
    private static Resources InBlocks(RamShape ram, int words, int width, int reads, int lutInputs)
    {
        var rows = Bits.DivideUp(ram.Words, words);
        var multiplexers = (long)reads * ram.Width * Bits.DivideUp(2 * (rows - 1), lutInputs - 1);
        return new Resources(multiplexers + (rows > 1 ? rows : 0), 0, (long)rows * Bits.DivideUp(ram.Width, width));
    }
}
