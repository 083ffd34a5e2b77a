using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;

namespace RuleFab.Verification.Simulations;

/// <summary>
/// What a core costs a simulator, roughly. It only ranks simulators, and sizes the sweep and the time limits.
/// </summary>
/// <param name="Size">The bytes of patterns in logic that take as long to build, and to run for a cycle.</param>
/// <param name="Slowdown">How many times more than such a cycle a beat takes.</param>
internal sealed record Workload(long Size, int Slowdown)
{
    private const int ParserBytes = 2000, ParserLaneBytes = 200;

    /// <summary>Made traffic is dense with matches, and so takes an engine that stalls several cycles a beat.</summary>
    private const int StallingCycles = 4;

    /// <summary>A flip-flop of a rule core counts as a pattern byte.</summary>
    public static Workload Of(Manifest manifest, long patternBytes)
    {
        var engine = EngineList.All.FirstOrDefault(one => one.Name == manifest.Arch);
        var logic = engine?.Simulated?.Bytes * manifest.Width
            ?? (manifest.Rules is null ? patternBytes : manifest.Figures.GetValueOrDefault("estimated_ffs"));
        return new Workload(
            logic + (manifest.Adapters.Frames ? ParserBytes + (ParserLaneBytes * manifest.Width) : 0),
            engine?.Simulated?.Slowdown ?? (engine is { Stalls: true } ? StallingCycles : 1));
    }
}
