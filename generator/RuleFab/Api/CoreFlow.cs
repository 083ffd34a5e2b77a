using RuleFab.Stages.Flows;

namespace RuleFab;

/// <summary>The flow of a result's packet, in a core that follows flows.</summary>
public sealed class CoreFlow
{
    internal CoreFlow(FlowLabel label) => (Number, IsToClient, IsNew) = (label.Number, label.ToClient, label.Opens);

    /// <summary>Its entry in the table. A later flow may have the same.</summary>
    public int Number { get; }

    /// <summary>The server sent the packet.</summary>
    public bool IsToClient { get; }

    /// <summary>The packet starts this flow, and ends any that had the number.</summary>
    public bool IsNew { get; }
}
