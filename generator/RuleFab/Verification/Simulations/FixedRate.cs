using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;

namespace RuleFab.Verification.Simulations;

internal static class FixedRate
{
    /// <summary>Whether the core's contract is to take a beat in every cycle while its sink is ready.</summary>
    public static bool IsPromisedBy(Manifest manifest) =>
        manifest is { Rules: null, Regexes: null or [], Adapters: { Inline: false, Records: false } }
        && CoreSpec.From(manifest.ToRequest()) is { Engine.Stalls: false, Shell.Replicas: 1 };
}
