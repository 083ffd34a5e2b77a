using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Deduplication;

internal enum ResultForm
{
    PerByte,
    PerPacket,
}

/// <summary>Lets each code through only the first time that a packet gives it.</summary>
internal sealed record DeduplicationStage : Stage
{
    [Setting("Report every match, or each code only the first time that a packet gives it")]
    public ResultForm Results { get; init; } = ResultForm.PerByte;

    public override bool IsIn(Blueprint core) => Results == ResultForm.PerPacket && core.Design.GivesCodes;

    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored) =>
        stored.Output.Record == ResultLayout.PerPacket
            ? [new() { WhyNoDeliveryProof = "the proof takes no results by packet" }]
            : [];

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (plan, layout, codeBits) = (core.Plan, core.Layout, core.Plan.Design.CodeBits);

        // New tables may use any code.
        var largest = core.IsReloadable
            ? (1 << codeBits) - 1
            : plan.Design.Codes.Keys.Append(plan.Patterns.Regexes.Length).Max();
        var columnBits = (codeBits + 1) / 2;
        var output = core.Top.NewStream("unique", input);
        core.Place(
            new("stages/deduplication/deduplicator"),
            new Parameters
            {
                ["SLOTS"] = layout.Slots.Length,
                ["COLUMN_BITS"] = columnBits,
                ["ROWS"] = (largest >> columnBits) + 1,
                ["FLAG_BITS"] = input["flags"].Bits,
            }.With(ResultStage.SizesOf(layout, input.Tag)),
            [.. input.Join("in", ResultStage.Results), .. output.Join("out", ResultStage.Results)]);
        core.Layout = layout with { Record = ResultLayout.PerPacket };
        core.Latency += 3;
        core.Cost(fabric => [Cost(plan.Patterns.IndexLimit, layout, fabric)]);
        core.Manual.Results.Add(core.Text("stages/deduplication/manual.md", this));
        return later(output);
    }

    /// <summary>A flip-flop for each code, which each slot sets by a decoder and reads by a multiplexer.</summary>
    private static CostPart Cost(int codes, ResultLayout layout, Fabric fabric)
    {
        var result = layout.Offset.Bits + layout.Slots.Sum(slot => slot.Code.Bits);
        var luts = codes + (codes * layout.Slots.Length * 4 / fabric.LutInputs) + (2 * result);
        return new("Deduplication", new AreaEstimate(luts, codes + (4 * result)));
    }
}
