using RuleFab.Engines;
using RuleFab.Engines.BitmapAc;
using RuleFab.Engines.BitSplit;
using RuleFab.Engines.Cam;
using RuleFab.Engines.Cam.Bcam;
using RuleFab.Engines.Cam.Dcam;
using RuleFab.Engines.Dfas;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Nfa;
using RuleFab.Engines.ShiftOr;

namespace RuleFab.Cores;

internal static class EngineList
{
    /// <summary>Of two that are equal for a target, the earlier is chosen.</summary>
    public static ImmutableArray<Engine> All { get; } =
    [
        ShiftOrSettings.Engine,
        BcamSettings.Engine,
        CamSettings.Engine,
        DcamSettings.Engine,
        BitSplitSettings.Engine,
        BitmapAcSettings.Engine,
        HashedSettings.Engine,
        NfaSettings.Engine,
        DfaSettings.Engine,
    ];
}
