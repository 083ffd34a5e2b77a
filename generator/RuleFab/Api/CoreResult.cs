namespace RuleFab;

/// <summary>One beat of a core's <c>m_axis</c>, or one record.</summary>
public sealed class CoreResult
{
    internal CoreResult(IReadOnlyList<CoreMatch> matches) => Matches = matches;

    /// <summary>All that its codes stand for. A packet's last result may have none.</summary>
    public IReadOnlyList<CoreMatch> Matches { get; }

    /// <summary>Its packet's <c>tid</c>.</summary>
    public long Tag { get; internal init; }

    /// <summary>It is its packet's last.</summary>
    public bool IsLast { get; internal init; }

    /// <summary>The epoch of the rules, or 0 if the core is not reloadable.</summary>
    public long Epoch { get; internal init; }

    /// <summary>The packet has outgrown the offset, so the ends lack their high bits.</summary>
    public bool IsWrapped { get; internal init; }

    /// <summary>A read of external memory failed, so the packet was not scanned to its end.</summary>
    public bool IsFailed { get; internal init; }

    /// <summary>The packet was not inspected in full, so the host must inspect it, and its flow.</summary>
    public bool IsUnparsed { get; internal init; }

    /// <summary>Why not, such as <c>gap</c>, if the core follows flows. Read it from a packet's last result.</summary>
    public string? UnparsedReason { get; internal init; }

    /// <summary>Null if the core follows no flows, or the packet has none in its table.</summary>
    public CoreFlow? Flow { get; internal init; }
}
