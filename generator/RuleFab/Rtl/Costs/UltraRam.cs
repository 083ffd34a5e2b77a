namespace RuleFab.Rtl.Costs;

/// <summary>The large RAM of UltraScale+. It has one shape, two ports on one clock, and no initial contents.</summary>
internal static class UltraRam
{
    public const string Family = "xcup";

    public const int Words = 4096, Width = 72, Size = Words * Width;

    /// <summary>It needs no contents, is as deep as a block, and fills at least half of those that it takes.</summary>
    public static bool Suits(RamShape ram) => ram.InUltraRam
        || (ram is { IsPreloaded: false, InBlock: false, Words: >= Words }
            && 2L * ram.Words * ram.Width >= BlocksOf(ram) * Size);

    /// <summary>What one copy of a memory takes. The blocks of a column cascade, so they need no multiplexer.</summary>
    public static Resources Hold(RamShape ram) => new(0, 0, 0, BlocksOf(ram));

    private static long BlocksOf(RamShape ram) =>
        (long)Bits.DivideUp(ram.Words, Words) * Bits.DivideUp(ram.Width, Width);
}
