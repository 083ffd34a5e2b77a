using RuleFab.Diagnostics;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;

namespace RuleFab.Stages.Results;

/// <summary>Turns beats of codes into results: it counts the offset, and drops the beats that have no code.</summary>
internal sealed record ResultStage : Stage
{
    /// <summary>
    /// The signals of a stream of codes. <c>more</c>: the next beat is of the same bytes. <c>failed</c>: a read did.
    /// <c>lead</c>: so many lanes lie before the packet's first byte.
    /// </summary>
    public const string Codes = "codes found more? failed? lead? tag last valid ready";

    public const string Results = "data flags tag last valid ready";

    public static BeatStream CodesOf(int bits, Layout tag) => BeatStream.Of(tag, new("codes", bits), new("found"));

    public static BeatStream ResultsOf(ResultLayout layout, Layout flags, Layout tag) => BeatStream.Of(
        tag,
        new("data", layout.TdataBits) { Meaning = "An offset and slots, as below" },
        StreamSignal.Of("flags", flags));

    /// <summary>The parameters of a unit that knows the fields of a result.</summary>
    public static Parameters SizesOf(ResultLayout layout, Layout tag) => new()
    {
        ["CODE_BITS"] = layout.Slots[0].Code.Bits,
        ["LANE_BITS"] = layout.Slots[0].Lane.Bits,
        ["OFFSET_BITS"] = layout.Offset.Bits,
        ["TAG_BITS"] = tag.Bits,
        ["RESULT_BITS"] = layout.TdataBits,
    };

    public override bool IsIn(Blueprint core) => core.Design.GivesCodes;

    public override string? FaultIn(IStoredParts stored) => stored switch
    {
        { Output.Record: ResultLayout.Rule } => null,
        { Patterns.IsEmpty: true, Regexes: null or [] } => "its patterns are not all whole",
        _ when !ManifestCode.AreSound(stored.Codes, stored.Patterns.Length) =>
            "its codes and its patterns do not agree",
        _ => null,
    };

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (width, design) = (core.Plan.Width, core.Plan.Design);
        var (hasMore, hasFailed) = (input.Has("more"), input.Has("failed"));
        var layout = core.Layout = ResultLayout.OfSlots(
            hasMore ? ResultLayout.Regex : ResultLayout.Literal,
            core.OffsetBits,
            slots: width * design.LaneSlots,
            design.CodeBits,
            laneBits: Bits.For(width - 1));
        var flags = Layout.Empty.With("wrapped", 1, "the offset has wrapped, as the packet is too long for it");
        flags = hasFailed ? flags.With("failed", 1, "a read failed, so matches may be missing") : flags;

        var results = core.Top.NewStream("result", ResultsOf(layout, flags, input.Tag));
        var lead = input.Find(CarryTrimStage.Lead);
        var view = new
        {
            HasMore = hasMore,
            HasFailed = hasFailed,
            HasLead = lead is not null,
            FlagBits = flags.Bits,
            Layout = layout,
        };
        Parameters sizes = new() { ["LANES"] = width, ["LANE_SLOTS"] = design.LaneSlots };
        core.Use("common/skid");
        core.Place(
            new("stages/results/results", view),
            sizes.With(SizesOf(layout, input.Tag)).With(lead is null ? [] : [new("COUNT_BITS", lead.Bits)]),
            [.. input.Join("in", Codes), .. results.Join("out", Results)]);
        core.Latency += 1;

        // The offset's counter, and a skid buffer: two registers and a multiplexer for each bit.
        var bits = core.OffsetBits + input.PayloadBits;
        core.Cost(_ => [new("Results", new AreaEstimate(bits + 6, core.OffsetBits + (2 * bits)))]);

        var slot = layout.Slots[0];
        core.Manual.Results.Add(core.Text("stages/results/manual.md", view));
        core.Manual.Format = $"A result has its offset in {layout.Offset.Words}, "
            + $"and {Wording.Count(layout.Slots.Length, "slot")}. "
            + $"The first has its code in {slot.Code.Words} and its lane in {slot.Lane.Words}.";
        return later(results);
    }
}
