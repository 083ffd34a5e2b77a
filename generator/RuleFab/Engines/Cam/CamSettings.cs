using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.Cam;

/// <summary>The BCAM paper's baseline: a comparator of 4-input LUTs for each pattern.</summary>
internal sealed record CamSettings : LogicSettings
{
    private const int GatesInByte = 3;

    public static Engine Engine { get; } = new(
        "cam",
        "A comparator for each pattern on the last bytes of the input; the baseline of bcam and dcam",
        CamFamily.Widths,
        Tuned: new CamSettings(),
        Paper: new CamSettings())
    {
        IsBaseline = true,
    };

    public override EngineLogic Build(GateNetwork network, PatternSet patterns)
    {
        HardwareLimits.Check(
            GatesInByte * patterns.TotalBytes, HardwareLimits.ComparatorGates, "comparator gates", CamFamily.UseDcam);
        network.LutInputs = 4;
        network.Section("Comparators. at3_is_41 is 1 when the byte 3 before the present one is 41 in hex.");
        var window = new Window(network, registered: true);
        var hits = patterns.Patterns.ToDictionary(
            pattern => pattern,
            pattern => network.Reduce(GateKind.And, "hit_", ByteTest.Of(pattern).Select(window.Compare), $"{pattern}"));
        return new EngineLogic(hits, [new("comparators", "Comparators", hits.Count)]);
    }
}
