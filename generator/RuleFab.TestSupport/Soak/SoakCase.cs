using RuleFab.Traffic;

namespace RuleFab.TestSupport.Soak;

/// <summary>One configuration of the soak: all that a user would give <c>generate</c> and <c>verify</c>.</summary>
internal sealed record SoakCase
{
    public required int Seed { get; init; }

    /// <summary>Tells the dialect, such as <c>rules</c>.</summary>
    public required string Extension { get; init; }

    /// <summary>Each ends in a line break.</summary>
    public required ImmutableArray<string> Rules { get; init; }

    public required string Engine { get; init; }

    /// <summary>Each is a flag of <c>generate</c> with its value, such as <c>--set tail=2</c>.</summary>
    public required ImmutableArray<string> Options { get; init; }

    /// <summary>With two, they must give the same results in the same cycles.</summary>
    public required ImmutableArray<string> Simulators { get; init; }

    /// <summary>The rules of an update that is applied under traffic, if the core can take it.</summary>
    public ImmutableArray<string> NextRules { get; init; } = [];

    /// <summary>0 for no stalls.</summary>
    public int StallSeed { get; init; }

    /// <summary>Null until it has been drawn, which takes the core.</summary>
    public ImmutableArray<Transfer>? Traffic { get; init; }

    public override string ToString() =>
        $"seed {Seed}: {Rules.Length} .{Extension}, --arch {Engine} {string.Join(' ', Options)}; "
        + $"{string.Join(" and ", Simulators)}, stall seed {StallSeed}{(NextRules.IsEmpty ? "" : ", an update")}";
}
