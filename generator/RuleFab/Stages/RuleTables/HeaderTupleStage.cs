using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Parser;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables.Hardware;

namespace RuleFab.Stages.RuleTables;

/// <summary>With no parser, rule tables find a packet's flow from the headers on <c>s_axis_tuser</c>.</summary>
internal sealed record HeaderTupleStage : Stage
{
    /// <summary>The flow table takes a packet no more often than the shortest frames come.</summary>
    private const int ShortestFrame = 60;

    public override bool IsIn(Blueprint core) => core.Design is RuleTableDesign && !core.TakesFrames;

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var shape = input.With(StreamSignal.Of("tag", UnparsedFlag.AddTo(input.Tag)))
            .With(StreamSignal.Of("header", FlowHeader.Layout));
        var output = core.Top.NewStream("parsed", shape.Unstoppable());
        var view = new { Header = MatcherView.HeaderPlaces, Tuple = FlowHeader.Layout };
        core.Use("stages/parser/frame_delay");
        core.Place(
            new("stages/rule-tables/header_tuple", view),
            new()
            {
                ["LANES"] = core.Plan.Width,
                ["TAG_BITS"] = input.Tag.Bits,
                ["SPACING"] = Bits.DivideUp(ShortestFrame, core.Plan.Width) - 1,
            },
            [
                .. input.Join("in", "data keep user tag last valid ready"),
                .. output.Join("out", "data keep user header tag last valid room"),
            ]);
        core.Latency += 1;
        core.Cost(_ => [new("Headers", new AreaEstimate(40, input.PayloadBits))]);
        core.Manual.Input.Add(core.Text("stages/rule-tables/header.md", new { HeaderLayout.Fields }));
        return later(output with { UnderWay = 2 });
    }
}
