using RuleFab.CoreFolders.Stored;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>How a core is told each packet's flow. Where it keeps none, each packet stands alone.</summary>
internal class FlowTags
{
    public static FlowTags Of(StoredCore core) => core.Layout.Flow is { } field
        ? new KeptFlowTags(field.Bits, core.Stages.Exists(stage => stage.LosesFrames))
        : new FlowTags();

    /// <summary>For the stimulus. With none, its packets are in no flows.</summary>
    public virtual FlowTable? NewTable() => null;

    public virtual FlowTag FlowOf(Transfer transfer) => new(0, Clears: true);

    /// <summary>A packet's <c>s_axis_tid</c>.</summary>
    public virtual long Into(long tag, FlowTag flow) => tag;
}

/// <summary>The flow is in the low bits of the tag, and the bit above them clears it.</summary>
internal sealed class KeptFlowTags(int bits, bool losesFrames) : FlowTags
{
    /// <summary>Where frames may be lost, what a flow holds would depend on which.</summary>
    public override FlowTable? NewTable() => losesFrames ? null : new FlowTable(1 << bits);

    public override FlowTag FlowOf(Transfer transfer) => transfer.Flow ?? base.FlowOf(transfer);

    public override long Into(long tag, FlowTag flow) =>
        (tag >> (bits + 1) << (bits + 1)) | ((flow.Clears ? 1L : 0) << bits) | (uint)flow.Id;
}
