using RuleFab.Diagnostics;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>
/// Bounds, over a whole run, the two things in YARA that take far more time and memory than their text.
/// </summary>
internal sealed class ExpansionBudget
{
    private const int XorBytes = 64 << 20;
    private const int SetCandidates = 20_000_000;

    /// <summary>About what a literal takes in memory, however short it is.</summary>
    private const int SmallestLiteral = 64;

    private long xorBytes;
    private long setCandidates;

    public void SpendOnXor(int keys, long length, SourceLocation location)
    {
        var cost = keys * Math.Max(length, SmallestLiteral);
        xorBytes = xorBytes + cost <= XorBytes
            ? xorBytes + cost
            : throw new BadInputException(
                "expansion-too-large",
                location,
                $"the xor strings expand to over {XorBytes >> 20} MiB",
                "narrow their keys, as in xor(1-16), or split the rule set");
    }

    /// <summary>Counts the strings or rules whose names are held against <c>them</c> or a <c>*</c>.</summary>
    public void SpendOnSet(int candidates, SourceLocation location) =>
        setCandidates = setCandidates + candidates <= SetCandidates
            ? setCandidates + candidates
            : throw new BadInputException(
                "expansion-too-large",
                location,
                $"'them' and the names with '*' range over more than {Wording.Number(SetCandidates)} names in all",
                "list the names, or split the rule set");
}
