using RuleFab.Diagnostics;
using RuleFab.Patterns;

namespace RuleFab.Stages.Descriptions;

/// <summary>A packet of three beats, for the timing diagram.</summary>
/// <param name="Words">What is in it.</param>
/// <param name="Beat">The one that gives its first result, counted from 0.</param>
/// <param name="Results">What to call those.</param>
internal sealed record ExamplePacket(string Words, int Beat, string[] Results);

/// <summary>What a core reports, as the stage that finds it says.</summary>
/// <param name="Subject">What it looks for, counted, such as "3 patterns".</param>
internal sealed record Reporting(string Subject)
{
    /// <summary>Results are on whole packets, and have no place in them.</summary>
    public bool IsAtPacketEnd { get; init; }

    /// <summary>Why a result with no flag may be false, if one may.</summary>
    public string? FalsePositives { get; init; }

    public ExamplePacket Example { get; init; } = new("A packet with a match in beat 1", 1, ["a match", "the end"]);

    public static Reporting Of(PatternSet patterns) => new((patterns.Count, patterns.Regexes.Length) switch
    {
        (var literals, 0) => Wording.Count(literals, "pattern"),
        (0, var regexes) => Wording.Count(regexes, "regular expression"),
        var (literals, regexes) =>
            $"{Wording.Count(literals, "pattern")} and {Wording.Count(regexes, "regular expression")}",
    });
}
