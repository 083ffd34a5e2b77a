using RuleFab.Engines;
using RuleFab.Rtl;
using Parameters = System.Collections.Generic.List<System.Collections.Generic.KeyValuePair<string, int>>;

namespace RuleFab.Cores.Adapters;

/// <summary>
/// Fits units around a shell, from the inside out, so that a frame passes the input FIFO, the inline wrapper and the
/// parser, and a result passes the record adapter and then gives the verdict. The shell knows nothing of them.
/// </summary>
internal sealed class Fitter
{
    private const string Input = "s_axis";
    private const string Output = "m_axis";

    private static readonly string[] ParserUnits =
        ["delay", "shifter", "window", "link", "network", "extension", "transport", "trimmer", "aligner"];

    private readonly TopLevel top;
    private readonly Splicer splicer;
    private readonly CoreSpec spec;
    private readonly ResultLayout layout;

    private Fitter(TopLevel top, CoreSpec spec, ResultLayout layout) =>
        (this.top, splicer, this.spec, this.layout) = (top, new Splicer(top), spec, layout);

    private AdapterSettings Settings => spec.Adapters;

    private SlotLayout Slot => layout.Slots[0];

    /// <summary>The tag, and the input's <c>tuser</c> if it has one.</summary>
    private Parameters InputWidths =>
    [
        new("LANES", spec.Width),
        new("TAG_BITS", layout.TidBits),
        .. top.Ports.Where(port => port.Name == "s_axis_tuser").Select(p => KeyValuePair.Create("USER_BITS", p.Bits)),
    ];

    /// <param name="shell">Builds the shell, given the format of its results.</param>
    /// <param name="spec">Names the adapters.</param>
    /// <param name="own">The format of the results with no adapters.</param>
    public static (TopLevel Top, ResultLayout Layout) Fit(
        Func<ResultLayout, TopLevel> shell, CoreSpec spec, ResultLayout own)
    {
        // The parser's flag travels through the shell on top of the tag.
        var (inner, outer) = spec.Adapters.Frames
            ? (own with { TidBits = own.TidBits + 1 },
                own with { Unparsed = new(own.TuserBits, 1), TuserBits = own.TuserBits + 1 })
            : (own, own);
        var records = RecordLayout.Fixed;
        outer = spec.Adapters.Records ? outer with { Records = records, TdataBits = 8 * records.Bytes } : outer;

        var fitter = new Fitter(shell(inner), spec, outer);
        fitter.AddAll(own.TdataBits);
        return (fitter.top, outer);
    }

    /// <exception cref="BadInputException">Frames would be dropped on a false alarm.</exception>
    public static void CheckDropping(AdapterSettings settings, Design design)
    {
        var cause = design switch
        {
            LogicDesign { Regexes: var plans } when plans.Any(plan => !plan.IsExact) => "a regex had to be widened",
            TableDesign { Stream.CandidateCode: not null } => "the core is a pre-filter",
            _ => null,
        };
        if (settings is { Inline: true, OnMatch: FrameAction.Drop } && cause is not null)
        {
            throw new BadInputException(
                "bad-setting",
                null,
                $"on_match=drop would drop frames on false alarms, as {cause}",
                "leave it at mark, or use --match rules, which drops only on exact rules");
        }
    }

    /// <summary>The cycles that they add to a frame of one beat, on the way to its first result.</summary>
    public static int Latency(AdapterSettings settings)
    {
        const int InputFifo = 2, Inline = 1, Parser = 18, ParserStep = 4, Records = 4;
        return (settings.InputFifo ? InputFifo : 0)
            + (settings.Inline ? Inline : 0)
            + (settings.Frames ? Parser + (ParserStep * settings.IpExtensions) : 0)
            + (settings.Records ? Records : 0);
    }

    private static Instance Unit(string unit, Parameters parameters, List<Link> links) =>
        new(unit, $"u_{unit}", parameters, [new("rst", "rst"), .. links]);

    private void AddAll(int resultBits)
    {
        if (Settings.Frames)
        {
            AddParser();
        }

        if (Settings.Records)
        {
            AddRecords(resultBits);
        }

        if (Settings.Inline)
        {
            AddVerdict();
            AddInline();
        }

        if (Settings.InputFifo)
        {
            AddInputFifo();
        }
    }

    private void AddParser()
    {
        static bool IsLabel(Port port) => port.Role is "tid" or "tuser";
        var givesHeader = top.Ports.Exists(port => port.Name == "s_axis_tuser");
        List<Link> links =
        [
            .. splicer.Join("in", Input),
            .. splicer.Detach("out", Input, "payload"),
            .. splicer.Detach("core", Output, "labelled", IsLabel),
            new("result_tag", "m_axis_tid"),
            new("result_user", "m_axis_tuser"),
            splicer.Expose(AdapterPorts.Unparsed),
        ];

        splicer.Change("s_axis_tdata", port => port with
        {
            Meaning = "An Ethernet frame from its destination address on, the first byte in the low lane",
        });
        splicer.Change("s_axis_tuser", port => port with
        {
            Width = AdapterPorts.FlowBits,
            Meaning = "With a frame's first beat, from bit 0 up: to_server, to_client and established",
        });
        splicer.Change("s_axis_tid", port => port with { Width = layout.TidBits });
        splicer.Change("m_axis_tid", port => port with { Width = layout.TidBits });
        splicer.Change("m_axis_tuser", port => port with
        {
            Width = layout.TuserBits,
            Meaning = $"{port.Meaning}. Bit {layout.Unparsed?.Lsb}: the frame could not be parsed",
        });

        string[] units =
        [
            .. spec.Language == Language.Vhdl ? ["functions"] : Array.Empty<string>(),
            .. ParserUnits,
            .. givesHeader ? ["fields"] : Array.Empty<string>(),
            "parser",
        ];
        top.Units.AddRange(units.Select(unit => $"stages/parser/frame_{unit}"));
        Parameters parameters =
        [
            new("LANES", spec.Width),
            new("COUNT_BITS", Bits.For(spec.Width)),
            new("TAG_BITS", layout.TidBits),
            new("FLAG_BITS", layout.TuserBits - 1),
            new("VLAN_TAGS", Settings.VlanTags),
            new("EXTENSIONS", Settings.IpExtensions),
        ];
        top.Instances.Insert(0, Unit("frame_parser", parameters, links));
    }

    private void AddRecords(int resultBits)
    {
        var record = RecordLayout.Fixed;
        if (Slot.Code.Bits > record.Code.Bits)
        {
            var cause = $"a record has {record.Code.Bits} bits for a code, and this core needs {Slot.Code.Bits}";
            throw new BadInputException("bad-setting", null, cause, "leave --records out, or use fewer patterns");
        }

        List<Link> links = [.. splicer.Detach("in", Output, "slotted"), .. splicer.Join("out", Output)];
        splicer.Change("m_axis_tdata", port => port with { Width = layout.TdataBits, Meaning = "A record, as below" });
        Parameters parameters =
        [
            new("SLOTS", layout.Slots.Length),
            new("CODE_BITS", Slot.Code.Bits),
            new("LANE_BITS", Slot.Lane.Bits),
            new("OFFSET_BITS", layout.Offset.Bits),
            new("END_BITS", Math.Min(layout.Offset.Bits + 1, record.End.Bits)),
            new("RESULT_BITS", resultBits),
            new("TAG_BITS", layout.TidBits),
            new("USER_BITS", layout.TuserBits),
        ];
        top.Units.Add("stages/records/records");
        top.Instances.Add(Unit("records", parameters, links));
    }

    private void AddVerdict()
    {
        Parameters parameters =
        [
            new("RESULT_BITS", layout.TdataBits),
            new("USER_BITS", layout.TuserBits),
            new("SLOTS", layout.Records is null ? layout.Slots.Length : 1),
            new("CODE_AT", (layout.Records?.Code ?? Slot.Code).Lsb),
            new("CODE_BITS", Slot.Code.Bits),
            new("SLOT_BITS", Slot.Code.Bits + Slot.Lane.Bits),
            new("ON_MATCH", (int)Settings.OnMatch),
            new("ON_UNPARSED", (int)Settings.OnUnparsed),
        ];
        var results = splicer.Watch("in", Output, "watched", port => port.Role != "tid");
        top.Wires.AddRange([new("fate", 2), new("fate_valid", null)]);
        top.Units.Add("stages/inline/verdict");
        top.Instances.Add(
            Unit("verdict", parameters, [.. results, new("out_fate", "fate"), new("out_valid", "fate_valid")]));
    }

    private void AddInline()
    {
        top.Ports.AddRange(AdapterPorts.Forward(spec.Width, layout.TidBits));
        List<Link> links =
        [
            .. splicer.Join("in", Input),
            .. splicer.Detach("out", Input, "admitted"),
            new("fate", "fate"),
            new("fate_valid", "fate_valid"),
            .. splicer.Join("frame", AdapterPorts.ForwardBus),
            splicer.Expose(AdapterPorts.Marked),
            splicer.Expose(AdapterPorts.Dropped),
        ];
        Parameters sizes =
        [
            new("ADDRESS_BITS", AdapterSettings.AddressBits(Settings.InlineBuffer, spec.Width)),
            new("FRAME_BITS", Settings.InlineFrameBits),
        ];
        top.Units.AddRange(["common/fifo", "stages/inline/inline"]);
        top.Instances.Insert(0, Unit("inline", [.. InputWidths, .. sizes], links));
    }

    private void AddInputFifo()
    {
        var inner = splicer.Detach("out", Input, "queued");
        top.Ports.RemoveAll(port => port.Name == "s_axis_tready");
        splicer.Change("s_axis_tvalid", port => port with { Meaning = "A beat is there, and is always taken" });
        top.Units.Add("stages/input-fifo/input_fifo");
        top.Instances.Insert(0, Unit(
            "input_fifo",
            [.. InputWidths, new("ADDRESS_BITS", AdapterSettings.AddressBits(Settings.InputBuffer, spec.Width))],
            [.. splicer.Join("in", Input), .. inner, splicer.Expose(AdapterPorts.Lost)]));
    }
}
