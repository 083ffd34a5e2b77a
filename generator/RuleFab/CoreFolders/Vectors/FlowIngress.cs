using RuleFab.Patterns;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Traffic;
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

    protected override Delivery Follow(ParsedFrame frame, Delivery alone) => Joined(alone, model.Follow(frame), model);

    public static Delivery Joined(Delivery alone, FlowOutcome outcome, FlowStageModel model) => alone with
    {
        Scanned = alone.Scanned with { Bytes = outcome.Text.Bytes },
        Text = outcome.Text,
        Label = outcome.Label,
        IsFlaggedLate = outcome.IsFlaggedLate,
        OpenFlows = model.Fill,
    };
}

/// <summary>With no parser, the flow stage reads the headers on <c>s_axis_tuser</c>.</summary>
internal sealed class HeaderIngress(FlowShape shape) : Ingress
{
    private FlowStageModel model = new(shape);

    public override void Reset() => model = new(shape);

    public override Delivery Deliver(Transfer transfer)
    {
        // A payload's length shows only at its end, unless it has at most one byte.
        var (header, bytes) = (transfer.Header, transfer.Bytes);
        var segment = header is { HasPorts: true }
            ? new Segment(header, bytes, bytes.Length > 1 ? ParsedFrame.Unbounded : bytes.Length)
            : null;
        var isFragment = header is not null && (header.FragmentOffset > 0 || (header.FragmentBits & 1) != 0);
        var outcome = model.Follow(segment, bytes, isFragment ? FlowReason.Fragment : FlowReason.None);
        return FlowIngress.Joined(new Delivery(transfer, transfer), outcome, model);
    }
}
