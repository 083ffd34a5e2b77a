using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.WholeRules;
using StreamWires = System.Collections.Generic.OrderedDictionary<string, string>;

namespace RuleFab.Cores;

/// <summary>
/// Puts fixed units around a matcher: a pipeline, a dispatcher with replicas, or a stream unit by itself gives each beat's
/// codes; those become results; results may be gathered by packet; and the control port, if any, labels both streams.
/// </summary>
internal sealed class Shell
{
    private readonly CoreSpec spec;
    private readonly Design design;
    private readonly ResultLayout layout;
    private readonly Loadable? loadable;
    private readonly RegexShell? regexes;
    private readonly TopLevel top;

    private Shell(CoreSpec spec, Design design, ResultLayout layout)
    {
        (this.spec, this.design, this.layout) = (spec, design, layout);
        loadable = (design as TableDesign)?.Loadable;
        regexes = RegexShell.Of(design, spec);
        top = new TopLevel(CorePorts.Streams(spec.Width, layout), [], [], [], ["common/skid", "stages/results/results"]);
    }

    private int Replicas => spec.Shell.Replicas;

    private int LaneCode => design.LaneSlots * design.CodeBits;

    /// <summary>In a reloadable core, the phase travels on top of the tag.</summary>
    private int TagBits => layout.TidBits + (loadable is null ? 0 : 1);

    public static TopLevel Around(Design design, CoreSpec spec, ResultLayout layout) =>
        design is RuleDesign rules ? RuleShell.Around(rules, layout) : new Shell(spec, design, layout).Build();

    /// <summary>The cycles from a whole beat to its result, when nothing waits.</summary>
    public static int Latency(Design design, CoreSpec spec)
    {
        if (design is RuleDesign rules)
        {
            return RuleShell.Latency(rules);
        }

        const int Results = 1, Gather = 3, Dispatcher = 1, Fifos = 4;
        var codes = design.Stages + (spec.Shell.Replicas > 1 ? Dispatcher + Fifos + (spec.Width / spec.MatcherWidth) : 1);
        codes += RegexShell.Of(design, spec)?.Latency ?? 0;
        return codes + Results + (spec.Shell.Results == ResultForm.PerPacket ? Gather : 0);
    }

    public static int Matchers(Design design, CoreSpec spec) => Bits.DivideUp(spec.Shell.Replicas, StreamsOf(design));

    private static int StreamsOf(Design design) => (design as TableDesign)?.Streams ?? 1;

    private static IEnumerable<Link> As(string side, StreamWires stream) =>
        stream.Select(field => new Link($"{side}_{field.Key}", field.Value));

    private TopLevel Build()
    {
        StreamWires input = new() { ["data"] = "s_axis_tdata", ["keep"] = "s_axis_tkeep", ["tag"] = "s_axis_tid" };
        StreamWires output = new() { ["data"] = "m_axis_tdata", ["flags"] = "m_axis_tuser", ["tag"] = "m_axis_tid" };
        foreach (var field in new[] { "last", "valid", "ready" })
        {
            (input[field], output[field]) = ($"s_axis_t{field}", $"m_axis_t{field}");
        }

        if (loadable is not null)
        {
            AddControl(input, output, loadable);
        }

        Wire[] failed = layout.Failed is null ? [] : [new("failed", null)];
        Wire[] more = regexes is null ? [] : [new("more", null)];
        var coded = NewStream("coded", [new("codes", spec.Width * LaneCode), new("found", null), .. failed, .. more]);
        if (design is TableDesign { Stream: { } stream })
        {
            AddStreamUnit(input, coded, stream);
        }
        else
        {
            AddMatchers(input, coded);
        }

        if (spec.Shell.Results == ResultForm.PerPacket)
        {
            var results = NewStream("result", new Wire("data", layout.TdataBits), new Wire("flags", layout.FlagBits));
            AddResults(coded, results);
            AddGather(results, output);
        }
        else
        {
            AddResults(coded, output);
        }

        return top;
    }

    /// <summary>Takes over those wires of the two streams that the control unit drives or reads.</summary>
    private void AddControl(StreamWires input, StreamWires output, Loadable tables)
    {
        List<Link> links = [.. CorePorts.Control().Select(port => new Link(port.Name, port.Name))];
        links.AddRange([new("in_id", input["tag"]), new("out_id", output["tag"]), new("out_user", output["flags"])]);
        top.Outputs.AddRange(
            [new(input["ready"], "in_ready"), new(output["last"], "out_last"), new(output["valid"], "out_valid")]);
        (input["tag"], input["ready"]) = (NewWire("in_tag", TagBits), NewWire("in_ready", null));
        (output["tag"], output["flags"]) = (NewWire("out_tag", TagBits), NewWire("out_flags", layout.FlagBits));
        (output["last"], output["valid"]) = (NewWire("out_last", null), NewWire("out_valid", null));

        links.AddRange(
            As("in", input)
                .Concat(As("out", output))
                .Where(link => link.Port is not ("in_data" or "in_keep" or "out_data")));
        links.AddRange(LoadBus(tables).Select(wire => new Link(wire.Name, NewWire(wire.Name, wire.Width))));
        top.Ports.AddRange(CorePorts.Control());
        top.Units.Add("stages/control/control");
        Add("control", links,
        [
            new("TAG_BITS", layout.TidBits),
            new("FLAG_BITS", layout.FlagBits),
            new("CHOICE_BITS", tables.ChoiceBits),
            new("EPOCH_BITS", RegisterMap.EpochBits),
        ]);
    }

    private static Wire[] LoadBus(Loadable tables) =>
    [
        new("choice0", tables.ChoiceBits),
        new("choice1", tables.ChoiceBits),
        new("choice", tables.ChoiceBits),
        new("load_enable", null),
        new("load_address", 32),
        new("load_data", 32),
    ];

    private void AddStreamUnit(StreamWires input, StreamWires coded, StreamUnit stream)
    {
        if (Replicas > 1)
        {
            var cause = $"{spec.Engine.Name} has no replicas, as its rate depends on the input";
            throw new BadInputException("bad-setting", null, cause, "leave replicas out; see 'rulefab engines'");
        }

        var memory = stream.Memory is null ? [] : CorePorts.Memory(stream.Memory.WordBytes);
        var direct = memory.Concat(loadable is null ? [] : LoadBus(loadable)).Select(w => new Link(w.Name, w.Name));
        List<Link> links = [new("rst", "rst"), .. direct, .. As("in", input), .. As("out", coded)];
        top.Ports.AddRange(memory);
        top.Instances.Add(new Instance("matcher", "u_matcher", [new("TAG_BITS", TagBits)], links, ReadsTables: true));
    }

    private void AddMatchers(StreamWires input, StreamWires coded)
    {
        var (lanes, stages) = (spec.MatcherWidth, design.Stages + 1);
        Wire[] phase = loadable is null ? [] : [new("phase", stages)];
        Wire[] ofEachReplica =
        [
            new("enable", 1), new("step", stages), new("clear", stages), .. phase,
            .. regexes?.Wires ?? [new("data", 8 * lanes)], new("codes", lanes * LaneCode), new("found", lanes),
        ];
        List<Link> links =
        [
            .. As("in", input),
            .. As("out", coded),
            .. ofEachReplica.Select(wire => new Link(wire.Name, NewWire(wire.Name, Replicas * wire.Bits))),
        ];
        List<KeyValuePair<string, int>> parameters =
            [new("LANES", lanes), new("LANE_CODE", LaneCode), new("STAGES", design.Stages), new("TAG_BITS", TagBits)];
        parameters.AddRange(regexes?.Parameters ?? []);
        var units = regexes is null ? ["stages/matching/pipeline"] : RegexShell.Units;
        Add(Replicas == 1 ? Path.GetFileName(units[^1]) : "dispatcher", links, Replicas == 1 ? parameters : [.. parameters, .. Dealing()]);
        top.Units.InsertRange(1, units);
        top.Units.AddRange(Replicas == 1 ? [] : ["common/fifo", "stages/matching/replica", "stages/matching/dispatcher"]);

        foreach (var (index, served) in Enumerable.Range(0, Replicas).Chunk(StreamsOf(design)).Index())
        {
            AddMatcher(Replicas == served.Length ? "u_matcher" : $"u_matcher{index}", served, ofEachReplica);
        }
    }

    private KeyValuePair<string, int>[] Dealing() =>
    [
        new("REPLICAS", Replicas),
        new("REPLICA_BITS", Bits.For(Replicas - 1)),
        new("PARTS", spec.Width / spec.MatcherWidth),
        new("PART_BITS", Bits.For((spec.Width / spec.MatcherWidth) - 1)),
        new("DEPTH_BITS", Bits.For((spec.Shell.ReplicaBuffer - 1) / spec.Width)),
    ];

    private void AddMatcher(string name, int[] served, Wire[] ofEachReplica)
    {
        Link Share(Wire wire) => wire.Name switch
        {
            "enable" when design is LogicDesign => new(wire.Name, wire.Name, served[0]),
            _ when served.Length == Replicas => new(wire.Name, wire.Name),
            _ => new(wire.Name, wire.Name, served[0] * wire.Bits, ((served[^1] + 1) * wire.Bits) - 1),
        };

        var loads = (loadable is null ? [] : LoadBus(loadable)).Select(wire => new Link(wire.Name, wire.Name));
        List<KeyValuePair<string, int>> parameters = design is TableDesign ? [new("STREAMS", served.Length)] : [];
        top.Instances.Add(
            new Instance("matcher", name, parameters, [.. ofEachReplica.Select(Share), .. loads], ReadsTables: true));
    }

    private void AddResults(StreamWires coded, StreamWires results) => Add(
        "results",
        [.. As("in", coded), .. As("out", results)],
        [new("LANES", spec.Width), new("LANE_SLOTS", design.LaneSlots), .. FieldWidths()]);

    private void AddGather(StreamWires results, StreamWires gathered)
    {
        // New tables may use any code.
        var inUse = design.Codes.Keys.Append(regexes?.Regexes ?? 0);
        var largestCode = loadable is null ? inUse.Max() : (1 << design.CodeBits) - 1;
        var columnBits = (design.CodeBits + 1) / 2;
        top.Units.Add("stages/deduplication/deduplicator");
        Add("deduplicator", [.. As("in", results), .. As("out", gathered)],
        [
            new("SLOTS", layout.Slots.Length),
            new("COLUMN_BITS", columnBits),
            new("ROWS", (largestCode >> columnBits) + 1),
            new("FLAG_BITS", layout.FlagBits),
            .. FieldWidths(),
        ]);
    }

    private KeyValuePair<string, int>[] FieldWidths() =>
    [
        new("CODE_BITS", design.CodeBits),
        new("LANE_BITS", layout.Slots[0].Lane.Bits),
        new("OFFSET_BITS", layout.Offset.Bits),
        new("TAG_BITS", TagBits),
        new("RESULT_BITS", layout.TdataBits),
    ];

    private void Add(string unit, List<Link> links, List<KeyValuePair<string, int>> parameters) =>
        top.Instances.Add(new Instance(unit, $"u_{unit}", parameters, [new("rst", "rst"), .. links]));

    private string NewWire(string name, int? width)
    {
        top.Wires.Add(new Wire(name, width));
        return name;
    }

    private StreamWires NewStream(string name, params Wire[] payload)
    {
        Wire[] fields = [.. payload, new("tag", TagBits), new("last", null), new("valid", null), new("ready", null)];
        return new StreamWires(
            fields.Select(field => KeyValuePair.Create(field.Name, NewWire($"{name}_{field.Name}", field.Width))));
    }
}
