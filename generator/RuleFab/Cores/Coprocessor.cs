using RuleFab.Rtl;

namespace RuleFab.Cores;

/// <summary>
/// A unit around a whole core, which lets a CPU scan buffers: two text buffers and two result buffers behind an
/// AXI4-Lite port, and an interrupt. Drivers rely on its registers: add to them, and change nothing.
/// </summary>
internal sealed class Coprocessor
{
    private const string Bus = "s_axil_scan";
    private const int AddressBits = 14;
    private const int WordBytes = 4;
    private const int TextOffsetBits = 12;

    public Coprocessor(CoreSpec spec, ResultLayout layout, TopLevel core)
    {
        if (spec.Width != WordBytes || layout.Offset.Bits < TextOffsetBits || layout.Epoch is null)
        {
            throw new BadInputException(
                "bad-setting",
                null,
                $"the coprocessor needs width {WordBytes}, two banks, and offset_bits of {TextOffsetBits} or more",
                "leave those three at their defaults");
        }

        if (spec.Adapters.Any)
        {
            const string Cause = "the coprocessor takes the place of the streams, so nothing can be fitted to them";
            throw new BadInputException(
                "bad-setting", null, Cause, "leave out --frames, --inline, --input-fifo and --records");
        }

        StreamPorts = core.Ports.FindAll(port => port.Bus is "s_axis" or "m_axis");
        CorePorts = core.Ports;
        Ports =
        [
            new("scan", "irq", false, null, "High while there are results to read, if interrupts are on"),
            .. from port in Cores.CorePorts.Control()
               let width = port.Role is "awaddr" or "araddr" ? AddressBits : port.Width
               select new Port(Bus, port.Role, port.IsInput, width, port.Meaning),
            .. core.Ports.Except(StreamPorts),
        ];
        RecordWordBits = Bits.For(Bits.DivideUp(layout.TdataBits, 8 * WordBytes));
    }

    /// <summary>Its own, and those of the core that are not streams.</summary>
    public List<Port> Ports { get; }

    public List<Port> CorePorts { get; }

    public List<Port> StreamPorts { get; }

    public List<string> Buses => [.. Ports.Where(port => port.IsAxi).Select(port => port.Bus).Distinct()];

    public int TextBytes { get; } = 1 << TextOffsetBits;

    /// <summary>A record is a word of flags, and then the result. Its words are rounded up to a power of two.</summary>
    public int RecordWordBits { get; }

    public int RecordBytes => WordBytes << RecordWordBits;

    public ImmutableArray<Register> Registers { get; } =
    [
        new("CONTROL", 0x000, true, "Bit 0: scan the texts that are sent. Bit 1: raise the interrupt"),
        new("STATUS", 0x004, false, "The flags below"),
        new("SEND", 0x008, true, "Hands TEXT over: its length, with bit 31 set if it begins a file"),
        new("COUNT", 0x00c, false, "The records in RESULTS, or 0"),
        new("RELEASE", 0x010, true, "Hands RESULTS back"),
        new("TEXT", 0x1000, true, "The text buffer that is free, the first byte lowest"),
        new("RESULTS", 0x2000, false, "The older result buffer that is ready"),
    ];

    public ImmutableArray<StatusFlag> Status { get; } =
    [
        new("TEXT_FREE", 0, "TEXT and SEND may be written"),
        new("RESULTS_READY", 1, "A result buffer is full, or ends a text"),
        new("IDLE", 2, "Every text is scanned, and every result released"),
    ];
}
