using RuleFab.Patterns;

namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>What a processor's loads and stores reach. One bit tells each region but its own RAM.</summary>
internal static class MemoryMap
{
    public const int TextBit = 20, MarksBit = 21, StateBit = 25, CommonBit = 26;
    public const int Text = 1 << TextBit, Marks = 1 << MarksBit, State = 1 << StateBit, Common = 1 << CommonBit;

    /// <summary>What a flow has in each of its two regions.</summary>
    public const int StateBytes = 16, CommonBytes = 8;

    public const int Buffers = 0, Choices = 0x200, Fired = 0x2c0, FiredEnd = 0x3c0, Kept = 0x3c0, Measures = 0x400;
    public const int Number = 0x420, Seam = 0x430, Lines = 0x440, Tails = 0x740, TailsBytes = 0x200, Pool = 0x940;

    public const int MostChoices = (Fired - Choices) / 12, MostKept = (Measures - Kept) / 4;

    /// <summary>The results of a message. One that fires more rules flags its flow.</summary>
    public const int MostFired = (FiredEnd - Fired) / 8;

    /// <summary>What a buffer of the pool has before its bytes.</summary>
    public const int PoolHeader = 12;

    /// <summary>The bytes at which <c>span</c>, <c>copy</c> and <c>lower</c> can stop.</summary>
    public static ImmutableArray<(string Name, ByteSet Stops)> Classes { get; } =
    [
        ("NOTHING", ByteSet.None),
        ("LINE_FEED", Of("\n")),
        ("NO_LINE_BREAK", ~Of("\r\n")),
        ("NAME_END", Of(":\n")),
        ("SPACE", ByteSet.Space),
        ("NO_SPACE", ~ByteSet.Space),
        ("NO_BLANK", ~Of(" \t")),
        ("PATH_END", Of("?#")),
        ("AUTHORITY_END", Of("/?#@%")),
        ("SLASH", Of("/")),
        ("PERCENT", Of("%")),
        ("BRACKET", Of("]")),
        ("DASH", Of("-")),
        ("SOFTWARE_END", Of(" \r")),
        ("ODD_IN_PATH", Of("\\") | ByteSet.Range(0x80, 0xff)),
        ("ODD_TO_SNORT", Of("\\+")),
    ];

    private static ByteSet Of(string members) => ByteSet.Where(value => members.Contains((char)value));
}
