using RuleFab.Cores;

namespace RuleFab.CoreFolders.Views;

/// <summary>The sizes of one matcher's ports, and of the testbench.</summary>
internal sealed class ShellView(Core core)
{
    /// <summary>
    /// Cycles with no beat taken after which the testbench gives up: far more than its own pauses last.
    /// </summary>
    private const int Patience = 2000;

    /// <summary>The cycles that the testbench's sink may need for each byte that waits in a replica.</summary>
    private const int TimeoutPerByte = 8;

    public int Lanes => core.Spec.MatcherWidth;

    public int Stages => core.Design.Stages;

    public int LaneHigh => Lanes - 1;

    public int DataHigh => (8 * PresentHigh) + 7;

    public int PresentHigh => LaneHigh + (core.Regexes?.Ahead ?? 0);

    public int HitsHigh => (Lanes * core.Patterns.Regexes.Length) - 1;

    public int CodesHigh => (Lanes * core.Design.LaneSlots * core.Design.CodeBits) - 1;

    public List<KeyValuePair<string, int>> BenchParameters =>
    [
        new("LANES", core.Spec.Width),
        new("SLOTS", core.Layout.Slots.Length),
        new("SLOT_BITS", Slot.Code.Bits + Slot.Lane.Bits),
        new("CODE_BITS", Slot.Code.Bits),
        new("LANE_BITS", Slot.Lane.Bits),
        new("OFFSET_BITS", core.Layout.Offset.Bits),
        new("TAG_BITS", core.Layout.TidBits),
        new("USER_BITS", core.Layout.TuserBits),
        new("RESULT_BITS", core.Layout.TdataBits),
        new("SETTLE_CYCLES", 2 * core.Latency),
        new("TIMEOUT", Patience + DrainingCycles + (core.Stream?.LongestWait ?? 0)),
        .. MemoryParameters,
    ];

    private List<KeyValuePair<string, int>> MemoryParameters => core.Stream?.Memory is { } memory
        ?
        [
            new("WORD_BYTES", memory.WordBytes),
            new("REGION_WORDS", memory.Image.Length / memory.WordBytes),
            new("REGIONS", memory.Regions),
        ]
        : [];

    private int BufferedBytes =>
        (core.Spec.Shell is { Replicas: > 1 } shell ? shell.Replicas * shell.ReplicaBuffer : 0)
        + new AdaptersView(core).BufferedBytes;

    /// <summary>Every regex may end at each byte that is under way, and then takes a result of its own.</summary>
    private int DrainingCycles => (int)Math.Min(
        1 << 30,
        TimeoutPerByte * (BufferedBytes + (core.Patterns.Regexes.Length * (BufferedBytes + BytesInPipeline))));

    private long BytesInPipeline => core.Latency * core.Spec.Width;

    private SlotLayout Slot => core.Layout.Slots[0];
}
