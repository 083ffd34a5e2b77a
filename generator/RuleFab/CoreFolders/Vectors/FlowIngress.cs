using RuleFab.Patterns;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>For the flow stage, what is scanned of a frame depends on those before it.</summary>
internal sealed class FlowIngress(ParserReach reach, FlowShape shape) : FrameIngress(reach)
{
    private readonly ParserReach reach = reach;
    private FlowStageModel model = new(shape);

    public override void Reset() => model = new(shape);

    public override FlowStimulus Flows(ImmutableArray<Pattern> patterns, int seed) => new(
        patterns,
        new FlowTarget(reach, shape.Carry, shape.RunBytes, header => FlowDigest.Of(header).SetIn(shape)),
        seed);

    protected override Delivery Follow(ParsedFrame frame, Delivery alone)
    {
        var (text, label, isLate) = model.Follow(frame);
        return alone with
        {
            Scanned = alone.Scanned with { Bytes = text.Bytes },
            Text = text,
            Label = label,
            IsFlaggedLate = isLate,
            OpenFlows = model.Fill,
        };
    }
}
