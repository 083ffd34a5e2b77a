using RuleFab.Patterns;

namespace RuleFab.Stages.Descriptions;

/// <summary>What a device has, as far as a default follows it.</summary>
internal sealed record DeviceSize(long Luts, long RamBits, long UltraRamBits = 0)
{
    /// <summary>Rule tables of a few hundred rules fit it only with their least buffers.</summary>
    public bool IsShortOfRam => RamBits + UltraRamBits < 8 << 20;
}

/// <summary>What a core's rules, target and adapters ask of it. The defaults of some settings follow from it.</summary>
internal sealed record Demands
{
    /// <summary>Empty until they are loaded.</summary>
    public ImmutableArray<RuleCoverage> Rules { get; init; } = [];

    /// <summary>A result names a rule and its action, and not a pattern.</summary>
    public bool AreRulesWhole { get; init; }

    /// <summary>The bytes in a beat, if whole rules are in tables, which follow flows. Else null.</summary>
    public int? TableWidth { get; init; }

    /// <summary>Whole rules are in logic, which sees each packet alone.</summary>
    public bool AreRulesInLogic => AreRulesWhole && TableWidth is null;

    /// <summary>A packet may be a file of any size.</summary>
    public bool ScansFiles { get; init; }

    /// <summary>Whoever reads a result takes its offset as it is.</summary>
    public bool NeedsWholeOffsets { get; init; }

    /// <summary>Traffic must flow during an update.</summary>
    public bool IsNeverHeld { get; init; }

    /// <summary>Frames pass through the core, and it can drop them.</summary>
    public bool IsInline { get; init; }

    /// <summary>Null if none is named.</summary>
    public DeviceSize? Device { get; init; }

    /// <summary>What the matcher finds, and on which bus. Null until it is compiled.</summary>
    public (PatternSet Patterns, int Width, bool IsReloadable)? Matcher { get; init; }
}
