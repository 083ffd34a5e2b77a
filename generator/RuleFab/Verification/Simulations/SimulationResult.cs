using RuleFab.CoreFolders.Oracles;

namespace RuleFab.Verification.Simulations;

/// <summary>A packet that the hardware flagged. Only a core that follows flows tells the reason itself.</summary>
internal readonly record struct FlaggedPacket(long Packet, string Reason);

/// <summary>The outcome of one simulation.</summary>
/// <param name="Simulator">The one that ran.</param>
/// <param name="Fault">The first thing that was wrong, or null.</param>
/// <param name="Packets">Sent, less those that a reset cut off.</param>
/// <param name="Bytes">In those packets.</param>
/// <param name="Matches">That the hardware reported.</param>
/// <param name="Cycles">From the first beat offered to the last result.</param>
/// <param name="StallCycles">In which an offered beat was not taken.</param>
/// <param name="Epochs">That the results carried.</param>
/// <param name="UpdateCycles">In which an update was under way.</param>
/// <param name="FailedPackets">That the core marked, after a read of external memory failed.</param>
internal sealed record SimulationResult(
    string Simulator,
    string? Fault,
    long Packets,
    long Bytes,
    long Matches,
    long Cycles,
    long StallCycles,
    int Epochs,
    long UpdateCycles,
    long FailedPackets)
{
    /// <summary>Null for a core with no adapters.</summary>
    public FrameCounts? Frames { get; init; }

    public ImmutableArray<FlaggedPacket> Flagged { get; init; } = [];

    /// <summary>Null unless the core is a pre-filter.</summary>
    public CandidateCounts? Candidates { get; init; }

    /// <summary>The simulator's build came from the <see cref="Toolchain.BuildCache"/>.</summary>
    public bool ReusedBuild { get; init; }

    /// <summary>The run of directed stimulus that followed, if nothing matched in this one.</summary>
    public SimulationResult? Directed { get; init; }

    public bool Passed => Fault is null;
}
