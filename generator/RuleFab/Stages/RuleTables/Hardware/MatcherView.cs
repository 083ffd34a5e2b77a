using System.Text.Json;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Firmware;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Stages.RuleTables.Hardware;

/// <summary>What the matcher's templates see. Each number that they share with the firmware comes from here.</summary>
/// <param name="shape">Its sizes.</param>
/// <param name="flows">Those of the flow stage.</param>
/// <param name="width">The bytes in a beat.</param>
/// <param name="tag">Of its input.</param>
internal sealed class MatcherView(TableShape shape, FlowShape flows, int width, Layout tag)
{
    /// <summary>More packets than can be in the flow stage's pipelines and buffers.</summary>
    public const int HeaderQueue = 512;

    private const string Folder = "stages/rule-tables";

    public static Dictionary<string, int> HeaderPlaces { get; } =
        HeaderLayout.Fields.ToDictionary(one => one.Name, one => one.Lsb);

    /// <summary>What the intake reads of a packet's headers.</summary>
    public Layout Brief { get; } = "tcp udp icmp other resets syn acks closes has_payload tunnel".Split(' ')
        .Aggregate(Layout.Empty, (all, flag) => all.With(flag, 1))
        .With("source_port", 16)
        .With("destination_port", 16);

    public Dictionary<string, int> BriefPlaces => Brief.Places();

    public Dictionary<string, int> Header { get; } = HeaderPlaces;

    public Dictionary<string, int> Tags => tag.Places();

    public Layout Choice { get; } = BankChoice.Layout;

    public Dictionary<string, int> Choices => Choice.Places();

    public Layout Instruction { get; } = Firmware.Instruction.Layout;

    public Dictionary<string, int> InstructionPlaces => Instruction.Places();

    public Dictionary<string, int> Facts { get; } =
        Named<Facts>().Where(one => int.IsPow2(one.Value)).ToDictionary(one => one.Key, one => int.Log2(one.Value));

    public Dictionary<string, int> Reasons { get; } = Named<FlowReason>();

    public Dictionary<string, int> Reports { get; } = Named<Report>();

    public Dictionary<string, int> Ops { get; } = Named<Op>();

    public Dictionary<string, int> Aims { get; } = Named<Aim>();

    public Dictionary<string, int> Inputs { get; } = Named<Input>();

    /// <summary>Of the instructions that read a byte in each cycle.</summary>
    public Dictionary<string, int> Modes { get; } = Named<Op>().ToDictionary(one => one.Key, one => one.Value & 7);

    public TableShape Shape => shape;

    public int Banks => shape.Banks;

    public bool DropsEarly => flows.DropsEarly;

    public bool HasJa3 => (shape.Decoders & (Needs.Ja3 | Needs.Ja3s)) != 0;

    public int NumberBits => int.Log2(shape.Processors);

    public int WordBits => Bits.For(shape.Words - 1);

    public int OrderBits => int.Log2(shape.Processors * TableShape.PacketsOfAProcessor);

    public int RingBits => int.Log2(shape.RingBytes / width);

    public int ScratchBits => int.Log2(shape.ScratchBytes);

    public int QueueBits { get; } = int.Log2(TableShape.QueuedPackets);

    public int HeaderQueueBits { get; } = int.Log2(HeaderQueue);

    public int TunnelBit { get; } = HeaderLayout.TunnelBit;

    public int PortIndexBits { get; } = TableMap.PortIndexBits;

    public int RulesTable { get; } = TableRams.Rules;

    public int PortsTable { get; } = TableRams.Ports;

    public int HeldBits { get; } = CollectorModel.HeldBits;

    public int FlowbitBits { get; } = Planning.Flowbits.NumberBits;

    public int Trap { get; } = Firmware.Instruction.Trap;

    public object Regions { get; } = new
    {
        Text = MemoryMap.TextBit,
        Marks = MemoryMap.MarksBit,
        State = MemoryMap.StateBit,
        Common = MemoryMap.CommonBit,
    };

    public int FirmwareDepth { get; } = FirmwareCompiler.For(shape).Count;

    public int FirmwareBits => Bits.For(FirmwareDepth - 1);

    /// <summary>The terms of a filter's hash after the first: each a turn, or two that are multiplied.</summary>
    public List<int[]> Spread { get; } =
        [.. Key.Turns[1..Key.SummedTurns].Chunk(1), .. Key.Turns[Key.SummedTurns..].Chunk(2)];

    public ImmutableArray<int> MixTurns { get; } = Key.MixTurns;

    public List<object> Classes { get; } = [.. MemoryMap.Classes.Select(one => ClassOf(one.Name, one.Stops))];

    public ImmutableArray<int> Md5Turns { get; } = Md5Unit.Turns;

    public string Md5First { get; } = string.Concat(Md5Unit.First.Reverse().Select(word => $"{word:x8}"));

    /// <summary>Two for each line.</summary>
    public List<object> Md5Steps { get; } =
    [
        .. Md5Unit.Sines.Select((sine, step) => new { Number = step, Given = $"{Md5Unit.WordOf(step):x}{sine:x8}" })
            .Chunk(2),
    ];

    /// <summary>Each after those that it uses.</summary>
    public List<HdlUnit> Units()
    {
        IEnumerable<HdlUnit> Of(string names) => names.Split(' ').Select(name => new HdlUnit($"{Folder}/{name}", this));
        return
        [
            .. Of("processor/bank_table processor/key_filter"), Filters(isWide: true), Filters(isWide: false),
            .. shape.UltraRam ? Of("large_table") : [],
            .. HasJa3 ? Of("processor/md5 processor/decimal") : [],
            .. Of("processor/inbox processor/scanner processor/workspace processor/processor processor/processor_pair"),
            .. Of("header_queue key_marker greeter intake dispatcher throttle rule_table collector matcher"),
        ];
    }

    private static Dictionary<string, int> Named<T>()
        where T : struct, Enum => Enum.GetNames<T>().ToDictionary(
            JsonNamingPolicy.SnakeCaseLower.ConvertName, name => (int)(object)Enum.Parse<T>(name));

    private static object ClassOf(string name, ByteSet stops)
    {
        var isNegated = stops.Contains(0);
        var members = (isNegated ? ~stops : stops).Members;
        var ranges = members.Index().GroupBy(one => one.Item - one.Index, one => one.Item)
            .Select(run => new { First = $"{run.First():x2}", Last = $"{run.Last():x2}" });
        return new { Name = name, IsNegated = isNegated, Empty = stops.IsEmpty, Ranges = ranges.ToList() };
    }

    private HdlUnit Filters(bool isWide)
    {
        var unit = isWide ? "wide_filters" : "narrow_filters";
        var filters = Key.Kinds.Select((kind, index) => new
        {
            Kind = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{kind}"),
            Bytes = (int)kind,
            AddressBits = (isWide ? shape.WideBits : shape.NarrowBits)[index],
            FirstTable = (isWide ? TableRams.FirstWide : TableRams.FirstNarrow) + (index * XorFilter.Ways),
            Stem = TableRams.StemOf(isWide, kind),
        });
        var printBits = isWide ? TableShape.WidePrintBits : TableShape.NarrowPrintBits;
        var view = new { Unit = unit, Filters = filters.ToList(), PrintBits = printBits, Banks };
        return new($"{Folder}/processor/key_filters", view) { Suffix = unit };
    }
}
