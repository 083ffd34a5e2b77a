using RuleFab.Diagnostics;
using RuleFab.Patterns;

namespace RuleFab.Stages;

/// <summary>What a core reports, as the stage that finds it says.</summary>
/// <param name="Subject">What it looks for, counted, such as "3 patterns".</param>
/// <param name="IsAtPacketEnd">Results are on whole packets, and have no place in them.</param>
/// <param name="FalsePositives">Why a result with no flag may be false, if one may.</param>
internal sealed record Reporting(string Subject, bool IsAtPacketEnd = false, string? FalsePositives = null)
{
    public static Reporting Of(PatternSet patterns) => new((patterns.Count, patterns.Regexes.Length) switch
    {
        (var literals, 0) => Wording.Count(literals, "pattern"),
        (0, var regexes) => Wording.Count(regexes, "regular expression"),
        var (literals, regexes) =>
            $"{Wording.Count(literals, "pattern")} and {Wording.Count(regexes, "regular expression")}",
    });
}
