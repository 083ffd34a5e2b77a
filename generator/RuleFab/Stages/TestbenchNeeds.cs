using RuleFab.Rtl.Structure;

namespace RuleFab.Stages;

/// <summary>What stages tell the testbench, which else knows only the core's ports and results.</summary>
internal sealed class TestbenchNeeds
{
    public Parameters Parameters { get; } = [];

    /// <summary>The bytes that can wait inside the core.</summary>
    public int BufferedBytes { get; set; }

    /// <summary>The most cycles for which the core may take no beat, besides those of its sink.</summary>
    public int LongestWait { get; set; }

    /// <summary>What a simulator must work through, as bytes of patterns in logic. Null if just the patterns.</summary>
    public long? Work { get; set; }
}
