using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Flows;

/// <summary>Takes away the codes that end in a packet's carry, and says where its payload starts.</summary>
internal sealed record CarryTrimStage : Stage
{
    /// <summary>Fields of a beat's tag: its lanes before the payload, and those in which no match is new.</summary>
    public const string Lead = "lead", Skip = "skip";

    /// <summary>What only some matchers say of a beat.</summary>
    private static readonly string[] Passed = ["more", "failed"];

    public override bool IsIn(Blueprint core) => core.FollowsFlows && core.Design.GivesCodes;

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (lanes, tag) = (core.Plan.Width, input.Tag);
        var output = core.Top.NewStream("trimmed", input.With(new(Lead, Bits.For(lanes))));
        List<string> flags = [.. Passed.Where(input.Has)];
        core.Place(
            new("stages/flows/flow_trimmer", new { Flags = flags, Lead = tag[Lead], Skip = tag[Skip] }),
            new()
            {
                ["LANES"] = lanes,
                ["LANE_CODE"] = core.Plan.LaneCode,
                ["COUNT_BITS"] = output[Lead].Bits,
                ["TAG_BITS"] = tag.Bits,
            },
            [.. input.Join("in", ResultStage.Codes), .. output.Join("out", ResultStage.Codes)]);
        core.Latency += 1;
        var luts = 50 + (lanes * (8 + (core.Plan.LaneCode / 4)));
        core.Cost(_ => [new(FlowCosts.Streams, new AreaEstimate(luts, input.PayloadBits + lanes + 30))]);
        return later(output);
    }
}
