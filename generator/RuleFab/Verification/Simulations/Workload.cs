using RuleFab.CoreFolders.Stored;

namespace RuleFab.Verification.Simulations;

/// <summary>
/// What a core costs a simulator, roughly. It only ranks simulators, and sizes the sweep and the time limits.
/// </summary>
/// <param name="Size">The bytes of patterns in logic that take as long to build, and to run for a cycle.</param>
/// <param name="Slowdown">How many times more than such a cycle a beat takes.</param>
internal sealed record Workload(long Size, int Slowdown)
{
    /// <summary>Generated stimulus is dense with matches, so a stalling engine takes several cycles a beat.</summary>
    private const int StallingCycles = 4;

    public static Workload Of(StoredCore core, long patternBytes)
    {
        var engine = core.Engine;
        var logic = engine?.Simulated?.Bytes * core.Width ?? core.Stages.Max(one => one.MatcherBytes) ?? patternBytes;
        return new Workload(
            logic + core.Stages.Sum(stage => stage.SimulatedBytes),
            engine?.Simulated?.Slowdown ?? (engine is { Stalls: true } ? StallingCycles : 1));
    }
}
