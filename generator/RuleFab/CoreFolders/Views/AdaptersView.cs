using RuleFab.Cores;
using RuleFab.Cores.Adapters;
using RuleFab.Rtl;

namespace RuleFab.CoreFolders.Views;

/// <summary>What the templates know of a core's adapters.</summary>
internal sealed class AdaptersView(Core core)
{
    /// <summary>The frames that the testbench lets be under way at once.</summary>
    private const int TrackedFrames = 1 << 14;

    public AdapterSettings Settings => core.Spec.Adapters;

    public bool HasUser => core.Top.Ports.Exists(port => port.Name == "s_axis_tuser");

    /// <summary>The parser feeds a rule stage.</summary>
    public bool GivesHeader => Settings.Frames && HasUser;

    public ImmutableArray<HeaderBits> HeaderFields { get; } = HeaderLayout.Fields;

    /// <summary>Results say what their rules ask for.</summary>
    public bool HasActions => core.Layout.Drop is not null;

    /// <summary>The bits of <c>m_axis_tuser</c> that say a frame was not inspected in full.</summary>
    public List<int> DoubtBits =>
        [.. new[] { core.Layout.Unparsed, core.Layout.Failed }.OfType<BitField>().Select(flag => flag.Lsb)];

    /// <summary>The ports <c>frames_*</c>, by the rest of their names.</summary>
    public List<string> Counters => [.. core.Top.Ports.Where(port => port.Bus == "frames").Select(port => port.Role)];

    public RecordLayout Record { get; } = RecordLayout.Fixed;

    public List<RecordCopy> RecordCopies => Record.CopiesFrom(core.Layout);

    public int InputBytes => InputBeats * core.Spec.Width;

    public int InlineBytes => InlineBeats * core.Spec.Width;

    public int BufferedBytes => (Settings.InputFifo ? InputBytes : 0) + (Settings.Inline ? InlineBytes : 0);

    public List<KeyValuePair<string, int>> BenchParameters =>
    [
        new("TRACKED", TrackedFrames),
        new("INPUT_BEATS", InputBeats),
        new("ON_MATCH", (int)Settings.OnMatch),
        new("ON_UNPARSED", (int)Settings.OnUnparsed),
    ];

    private int InputBeats => 1 << AdapterSettings.AddressBits(Settings.InputBuffer, core.Spec.Width);

    private int InlineBeats => 1 << AdapterSettings.AddressBits(Settings.InlineBuffer, core.Spec.Width);
}
