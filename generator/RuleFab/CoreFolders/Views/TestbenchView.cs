using RuleFab.CoreFolders.Vectors;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Stages.Inline;
using RuleFab.Stages.Records;
using RuleFab.Stages.Results;
using RuleFab.Stages.StreamMatching;

namespace RuleFab.CoreFolders.Views;

/// <summary>The testbench and its Makefile see a core from outside: its ports, its results and its files.</summary>
internal sealed class TestbenchView(Core core, ImmutableArray<string> sources)
{
    /// <summary>Past this many pattern bytes, Verilator's build takes less time than Icarus's run.</summary>
    private const int IcarusBytes = 8000;

    /// <summary>Cycles with no beat taken after which it gives up: far more than its own pauses last.</summary>
    private const int Timeout = 2000;

    /// <summary>The cycles that its sink may need for each byte that waits in the core.</summary>
    private const int TimeoutPerByte = 8;

    private readonly TestbenchNeeds needs = core.Built.Testbench;

    public bool IsVerilog => core.Spec.Language == Language.Verilog;

    public ResultLayout Layout => core.Layout;

    public List<RecordCopy> RecordCopies => RecordLayout.For(Layout).CopiesFrom(Layout);

    /// <summary>Null unless the core follows flows.</summary>
    public FlowShape? Flows => core.Built.Flows;

    public ImmutableArray<NamedReason> Reasons => NamedReason.Of(Layout.Flows);

    public int Overload { get; } = (int)FlowReason.Overload;

    public bool HasRuleTables => core.Plan.HasRuleTables;

    public int Gap { get; } = (int)FlowReason.Gap;

    public string Seed { get; } = $"{FlowDigest.TestSeed:x16}";

    public List<Port> Ports => core.Built.Top.Ports;

    /// <summary>Null if the input has no <c>tuser</c>.</summary>
    public Port? InputUser => Find("s_axis_tuser");

    public bool HasReady => Find("s_axis_tready") is not null;

    public bool ForwardsFrames => Find($"{InlineStage.Bus}_tvalid") is not null;

    public bool DropsCandidates => needs.DropsCandidates;

    public bool FollowsFrames => needs.FollowsFrames;

    /// <summary>The ports <c>frames_*</c>, by the rest of their names.</summary>
    public List<string> Counters => [.. Ports.Where(port => port.Bus == "frames").Select(port => port.Role)];

    public ManifestMemory? Memory => core.Built.Manifest.Memory;

    public List<TableView> Tables { get; } = TableView.OfPieces(core.Design.Tables);

    public bool HasTables => core.Plan.HasTables;

    public List<KeyValuePair<string, int>> Parameters =>
    [
        new("LANES", core.Spec.Width),
        new("SLOTS", Layout.Slots.Length),
        new("SLOT_BITS", Layout.Slots[0].Code.Bits + Layout.Slots[0].Lane.Bits),
        new("USER_BITS", Layout.TuserBits),
        .. ResultStage.SizesOf(Layout, Rtl.Layout.Empty.With("id", Layout.TidBits)),
        new("SETTLE_CYCLES", 2 * core.Latency),
        new("TIMEOUT", Timeout + DrainingCycles + needs.LongestWait),
        .. needs.Parameters,
    ];

    /// <summary>The frames that it lets be under way at once.</summary>
    public int TrackedFrames { get; } = 1 << 14;

    /// <summary>The HDL files, the testbench last, in an order in which they can be compiled.</summary>
    public ImmutableArray<string> Sources => sources;

    public List<string> DataFiles =>
    [
        .. IsVerilog ? Tables.Select(table => table.FileIn(core.Spec.Name)) : [],
        .. Memory is null ? [] : new[] { Memory.File },
        TestVectors.StimulusFile,
        TestVectors.ExpectedFile,
    ];

    public bool PrefersVerilator =>
        (core.Spec.Engine.Simulated?.Bytes * core.Spec.Width ?? needs.Work ?? core.Patterns.Size) > IcarusBytes;

    /// <summary>Every regex may end at each byte that is under way, and then takes a result of its own.</summary>
    private int DrainingCycles
    {
        get
        {
            var underWay = needs.BufferedBytes + ((long)core.Latency * core.Spec.Width);
            var results = needs.BufferedBytes + needs.OwedResults + (core.Patterns.Regexes.Length * underWay);
            return (int)Math.Min(1 << 30, TimeoutPerByte * results);
        }
    }

    private Port? Find(string name) => Ports.Find(port => port.Name == name);
}
