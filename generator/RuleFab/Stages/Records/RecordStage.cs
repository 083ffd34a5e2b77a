using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Records;

/// <summary>Turns each code of a result into a record of its own, for a DMA engine.</summary>
internal sealed record RecordStage : Adapter
{
    [Setting("Give a record for each match, for a DMA engine: 16 bytes, or 32 with flows")]
    public bool Records { get; init; }

    public override bool IsOn => Records;

    /// <summary>A record has room for the whole offset.</summary>
    public override Demands AddTo(Demands demands) => demands with { NeedsWholeOffsets = true };

    protected override StageTraits TraitsAt(int width) =>
        StageTraits.OfAdapter with { Stalls = true, ChangesCounts = true };

    protected override BeatStream Adapt(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var slotted = later(input);
        var layout = core.Layout.On(slotted);
        var record = RecordLayout.For(layout);
        var (slot, endBits) = (layout.Slots[0], Math.Min(layout.Offset.Bits + 1, record.End.Bits));
        if (slot.Code.Bits > record.Code.Bits)
        {
            var cause = $"a record has {record.Code.Bits} bits for a code, and this core needs {slot.Code.Bits}";
            throw new BadInputException("bad-setting", null, cause, "leave --records out, or use fewer patterns");
        }

        var data = new StreamSignal("data", 8 * record.Bytes) { Meaning = "A record, as below" };
        var records = core.Top.NewStream("record", slotted.With(data));
        var view = new { Record = record, Copies = record.CopiesFrom(layout), layout.TuserBits, core.Reporting };
        core.Use("common/skid");
        core.Place(
            new("stages/records/records", view),
            new()
            {
                ["SLOTS"] = layout.Slots.Length,
                ["CODE_BITS"] = slot.Code.Bits,
                ["LANE_BITS"] = slot.Lane.Bits,
                ["OFFSET_BITS"] = layout.Offset.Bits,
                ["END_BITS"] = endBits,
                ["RESULT_BITS"] = layout.TdataBits,
                ["TAG_BITS"] = layout.TidBits,
                ["USER_BITS"] = layout.TuserBits,
            },
            [.. slotted.Join("in", ResultStage.Results), .. records.Join("out", ResultStage.Results)]);
        core.Layout = layout with { Records = record };
        core.Latency += 4;
        core.Cost(fabric => [Cost(layout, endBits, fabric)]);
        core.Throughput = core.Reporting.IsAtPacketEnd ? core.Throughput : Slowed(core.Throughput, core.Plan);

        core.Manual.Results.Clear();
        core.Manual.Results.Add(core.Text("stages/records/manual.md", view));
        core.Manual.Format = $"Each code is one record of {record.Bytes} bytes.";
        return records;
    }

    /// <summary>Every byte may give a record for each of its slots.</summary>
    private static Throughput Slowed(Throughput matcher, Blueprint core) => new(
        Math.Min(matcher.Guaranteed, 1.0 / Math.Max(core.Design.LaneSlots, 1)),
        traffic => Math.Max(matcher.Cycles(traffic), traffic.Codes(core.Patterns)),
        matcher.Guaranteed < core.Width
            ? $"{matcher.Words}. Each code takes a cycle to leave"
            : $"{core.Width}, while the sink is ready and no beat has several codes");

    /// <summary>Two registers of codes, a multiplexer over the slots, and a skid buffer.</summary>
    private static CostPart Cost(ResultLayout layout, int endBits, Fabric fabric)
    {
        var (slots, codeBits) = (layout.Slots.Length, layout.Slots[0].Code.Bits);
        var record = endBits + codeBits + layout.TidBits + layout.TuserBits;
        var luts = (slots * codeBits * 5 / fabric.LutInputs) + (8 * slots) + (2 * record);
        return new("Record adapter", new AreaEstimate(luts, (2 * slots * codeBits) + (3 * slots) + (6 * record)));
    }
}
