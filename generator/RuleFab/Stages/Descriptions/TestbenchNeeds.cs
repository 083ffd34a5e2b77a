using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.Descriptions;

/// <summary>What stages tell the testbench, which else knows only the core's ports and results.</summary>
internal sealed class TestbenchNeeds
{
    public Parameters Parameters { get; set; } = [];

    /// <summary>The expected results say what becomes of each frame.</summary>
    public bool FollowsFrames { get; set; }

    /// <summary>Inline, a result that the host must confirm drops its frame too.</summary>
    public bool DropsCandidates { get; set; }

    /// <summary>The bytes that can wait inside the core.</summary>
    public int BufferedBytes { get; set; }

    /// <summary>The results that can be owed at once, beyond one for each of those bytes.</summary>
    public long OwedResults { get; set; }

    /// <summary>The most cycles for which the core may take no beat, besides those of its sink.</summary>
    public int LongestWait { get; set; }

    /// <summary>What a simulator must work through, as bytes of patterns in logic. Null if just the patterns.</summary>
    public long? Work { get; set; }
}
