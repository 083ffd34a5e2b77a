using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Parser;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Flows;

/// <summary>Places the units of the flow stage, in the order in which a payload passes them.</summary>
internal sealed class FlowUnits(CoreBuilder core, FlowShape shape, int timeoutSeconds)
{
    /// <summary>What a segment may wait for the table of holes, and then for the writes before it.</summary>
    public const int HoleCycles = 12;

    private const string Folder = "stages/flows/flow_";
    private const string Tracked = "count label segment tag last valid";
    private const string Planned = "count label excess joins seq lead from stop run? tag last valid ready";
    private const int TrackerCycles = 19, OrderCycles = 6, ReplayCycles = 13;

    /// <summary>The beats that can wait between the tracker's buffer and the replay's RAM.</summary>
    private const int HeldBeats = 10;

    /// <summary>An entry is forgotten when the sweep finds it idle after so many whole rounds.</summary>
    private const int IdleRounds = 3;

    private const double ClockHertz = 250e6;

    /// <summary>Of what the tracker says of a segment, beside the length of its carry.</summary>
    private const int SegmentBits = 97;

    private static readonly Port Seed =
        new("flows", "seed", true, 64, "A secret for the digests of flows. Change it only during a reset");

    private readonly int lanes = core.Plan.Width;
    private readonly Layout label = FlowLabel.LayoutOf(shape.NumberBits);

    /// <summary>Number the lanes of the replay's circle, which is a power of two.</summary>
    private int LaneBits => Bits.For(lanes - 1);

    private int CountBits => LaneBits + 1;

    private int RunBits => int.Log2(shape.RunBytes);

    /// <summary>Enough for a carry, a beat and a run together, and a sign.</summary>
    private int SizeBits => 2 + Math.Max(shape.Holes > 0 ? RunBits + 1 : CountBits + 1, shape.CarryBits);

    private Parameters RunSizes =>
        shape.Holes > 0 ? new() { ["HOLE_BITS"] = shape.HoleBits, ["RUN_BITS"] = RunBits } : [];

    private object View => field ??= new
    {
        shape.DropsEarly,
        Holes = shape.Holes > 0,
        Header = FlowHeader.Layout,
        ReasonCodes = NamedReason.All.ToDictionary(reason => reason.Name, reason => reason.Code),
        LabelPlaces = label.Places(),
    };

    /// <param name="input">From logic that never stops.</param>
    /// <param name="later">The stages that follow.</param>
    public BeatStream Connect(BeatStream input, LaterStages later)
    {
        var slack = input.UnderWay + TrackerCycles + HeldBeats;
        core.Use("common/memory", "common/modifier", "common/rotator");
        var tracked = core.Elastic(Track(input), "segment", slack);
        var planned = core.Skid(Order(core.Skid(tracked, "due")), "plan");
        var joined = core.Elastic(Replay(planned, input, Buffers.ElasticWords(slack)), "stream", ReplayCycles - 1);
        core.Latency += TrackerCycles + OrderCycles + ReplayCycles + (2 * Buffers.ElasticCycles);
        core.Cost(fabric => FlowCosts.Of(shape, lanes, Buffers.ElasticWords(slack), fabric));
        core.Testbench.LongestWait += (shape.Carry / lanes) + HoleCycles;
        core.Testbench.BufferedBytes += shape.Holes * shape.RunBytes;
        var results = later(joined);
        return core.Plan.Design.GivesCodes ? MoveToFlags(results, tracked.Tag) : KeepFlags(results, tracked.Tag);
    }

    private Parameters SizesOf(Layout tag) => new()
    {
        ["LANES"] = lanes,
        ["COUNT_BITS"] = CountBits,
        ["TAG_BITS"] = tag.Bits,
        ["FLOW_BITS"] = shape.NumberBits,
        ["CARRY_BITS"] = shape.CarryBits,
    };

    private void Use(string parts) =>
        Array.ForEach(parts.Split(' '), part => core.Use(new HdlUnit(Folder + part, View)));

    private BeatStream Track(BeatStream input)
    {
        var fill = new Port("flows", "open", false, shape.NumberBits + 1, "The flows in the table that have not ended");
        var output = core.Top.NewStream("tracked", BeatStream.Of(
            input.Tag.Without(UnparsedFlag.Name),
            new("count", CountBits),
            new("label", label.Bits),
            new("segment", SegmentBits + shape.CarryBits)).Unstoppable());
        var tickBits = (int)Math.Ceiling(Math.Log2(timeoutSeconds * ClockHertz / IdleRounds / shape.Entries));
        Use("digest touched keys table sequence");
        core.Place(
            new(Folder + "tracker", View),
            SizesOf(output.Tag).With([new("CARRY", shape.Carry), new("TICK_BITS", tickBits)]),
            [
                new("seed", new Tap(Seed.Name)),
                .. input.Without("data").Without("user").Join("in", "keep header tag last valid room"),
                .. output.Join("out", $"{Tracked} room"),
                new("fill", new Tap(fill.Name)),
            ]);
        core.Top.Ports.AddRange([Seed, fill]);
        return output;
    }

    private BeatStream Order(BeatStream input)
    {
        StreamSignal[] plan =
        [
            new("excess", SizeBits), new("joins"), new("seq", 16), new("lead", shape.CarryBits), new("from", 25),
            new("stop", 25), .. shape.Holes > 0 ? new StreamSignal[] { new("run", shape.HoleBits + 2) } : [],
        ];
        var output =
            core.Top.NewStream("ordered", plan.Aggregate(input.Without("segment"), (all, one) => all.With(one)));
        var sizes = SizesOf(input.Tag).With([new("SIZE_BITS", SizeBits)]).With(RunSizes);
        if (shape.Holes > 0)
        {
            Use("holes");
            sizes = sizes.With(
                [new("HOLES", shape.Holes), new("TALLY_BITS", shape.TallyBits), new("CARRY", shape.Carry)]);
        }

        core.Place(
            new(Folder + "order", View),
            sizes,
            [.. input.Join("in", $"{Tracked} ready"), .. output.Join("out", Planned)]);
        return output;
    }

    private BeatStream Replay(BeatStream plans, BeatStream payloads, int queuedBeats)
    {
        var soon = core.Top.NewStream("soon", new([new("label", label.Bits), new("valid")]));
        var output = core.Top.NewStream("replayed", BeatStream.Of(
            plans.Tag, new("data", 8 * lanes), new("keep", lanes), new("margins", 2 * CountBits), new("differs"))
            .Unstoppable());
        Parameters sizes = new()
        {
            ["LANE_BITS"] = LaneBits,
            ["SIZE_BITS"] = SizeBits,
            ["QUEUE_BITS"] = int.Log2(queuedBeats),
            ["RING_BITS"] = int.Log2(FlowShape.RingFor(shape.Carry)),
        };
        Use(shape.Holes > 0 ? "ring runs windows" : "ring windows");
        core.Place(
            new(Folder + "replay", View),
            SizesOf(plans.Tag).With(sizes).With(RunSizes),
            [
                .. payloads.Watch("payload", "data valid"), .. plans.Join("in", Planned),
                .. soon.Join("soon", "label valid"),
                .. output.Join("out", "data keep margins differs tag last valid room"),
            ]);
        return output.Without("margins").Without("differs").With(Flag(output, soon));
    }

    /// <summary>Gives the tag that goes through the matcher.</summary>
    private StreamSignal Flag(BeatStream input, BeatStream soon)
    {
        var layout = UnparsedFlag.AddTo(input.Tag)
            .With(label.Fields)
            .With(CarryTrimStage.Lead, CountBits)
            .With(CarryTrimStage.Skip, CountBits);
        var tag = core.Top.NewSignal("flagged", StreamSignal.Of("tag", layout));
        core.Place(
            new(Folder + "flags", View),
            new() { ["COUNT_BITS"] = CountBits, ["TAG_BITS"] = input.Tag.Bits, ["FLOW_BITS"] = shape.NumberBits },
            [
                .. soon.Join("soon", "label valid"), .. input.Watch("in", "margins differs tag"),
                new("out_tag", tag.Tap),
            ]);
        if (core.Plan.Design.GivesCodes)
        {
            Count(tag.Tap, layout["reason"], input, input["valid"]);
        }

        return tag;
    }

    /// <summary>Counts all flagged frames, and then those of each reason.</summary>
    private void Count(Tap word, BitField reason, BeatStream stream, StreamSignal ready)
    {
        Port[] counters =
        [
            Adapter.Counter(UnparsedFlag.Name, "that were flagged"),
            .. NamedReason.In(reason.Bits).Select(one =>
                new Port(UnparsedFlag.Name, one.Name, false, 32, $"Of those, for `{one.Name}`")),
        ];
        core.Place(
            new(Folder + "counters", new { reason.Bits, Counters = counters.Select(port => port.Role).ToList() }),
            [],
            [
                new("in_reason", word[reason]), .. stream.Watch("in", "last valid"), new("in_ready", ready.Tap),
                .. counters.Select(Adapter.Drives),
            ]);
        core.Top.Ports.AddRange(counters);
    }

    /// <summary>Rule tables have the last word on a packet's flag. Their own label goes on top.</summary>
    private BeatStream KeepFlags(BeatStream results, Layout own)
    {
        var (tag, flags) = (results["tag"], results["flags"]);
        var spent = new BitField(own.Bits, tag.Bits - own.Bits);
        Count(flags.Tap, flags.Layout["reason"], results, results["ready"]);
        core.Top.Assignments.Add(new(core.Top.NewWire("unused_label", spent.Bits).Name, tag.Tap[spent]));

        var (first, epoch) = (flags.Layout[UnparsedFlag.Name].Lsb, flags.Layout["epoch"]);
        var layout = Layout.Empty.With(flags.Layout.Fields.OrderBy(one => one.Bits.Lsb >= first && one.Bits != epoch));
        var labelled = core.Top.NewSignal("flow", StreamSignal.Of("flags", layout));
        core.Top.Assignments.Add(new(
            labelled.Tap.Wire, flags.Tap[new(first, epoch.Lsb - first)], flags.Tap[epoch], flags.Tap[new(0, first)]));
        return results.With(labelled).With(StreamSignal.Of("tag", own) with { Tap = tag.Tap[new(0, own.Bits)] });
    }

    /// <summary>The flag and the label leave the tag for the top of the flags. The margins are spent.</summary>
    private BeatStream MoveToFlags(BeatStream results, Layout own)
    {
        var (tag, flags) = (results["tag"], results["flags"]);
        var moved = results.Tag.Fields[own.Fields.Length..^2];
        var layout = flags.Layout.With(moved);
        var labelled = core.Top.NewSignal("flow", StreamSignal.Of("flags", layout));
        var margins = new BitField(results.Tag[CarryTrimStage.Lead].Lsb, 2 * CountBits);
        core.Top.Assignments.Add(new(labelled.Tap.Wire, tag.Tap[new(own.Bits, 1 + label.Bits)], flags.Tap));
        core.Top.Assignments.Add(new(core.Top.NewWire("unused_margins", margins.Bits).Name, tag.Tap[margins]));
        return results.With(labelled).With(StreamSignal.Of("tag", own) with { Tap = tag.Tap[new(0, own.Bits)] });
    }
}
