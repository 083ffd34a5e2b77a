using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Golden;

/// <summary>How many of a stream's last bytes must go before a segment, for every match that ends in it.</summary>
internal static class CarryLength
{
    public const int Most = 2048;

    /// <summary>What to do about patterns that are too long.</summary>
    public const string Cut = "cut them with --match fast-patterns --max-length 32";

    /// <exception cref="BadInputException">No carry covers some pattern.</exception>
    public static int Of(PatternSet patterns)
    {
        var lengths = patterns.Regexes.Select(LongestMatch).ToList();
        List<string> uncovered = [.. patterns.Regexes.Where((_, at) => lengths[at] is null).Select(one => $"{one}")];
        if (uncovered.Count > 0)
        {
            var cause = $"across segments, no carry covers {Wording.Count(uncovered.Count, "regular expression")} "
                + $"with an anchor, a look-around or matches of over {Wording.Number(Most + 1)} bytes: "
                + Wording.List(uncovered.ConvertAll(Wording.Quote), most: 3);
            throw new BadInputException(
                "no-carry", null, cause, "add --per-packet to match each packet alone, or leave those out");
        }

        var longest = patterns.Patterns.Select(pattern => pattern.Length).Concat(lengths.OfType<int>()).Append(1).Max();
        return longest - 1 <= Most
            ? longest - 1
            : throw new BadInputException(
                "no-carry",
                null,
                $"the longest pattern has {Wording.Number(longest)} bytes, and across segments the most is "
                    + Wording.Number(Most + 1),
                $"{Cut}, or add --per-packet");
    }

    /// <summary>Only ends are reported, so a repeat that a regex starts with counts as short as it can be.</summary>
    private static int? LongestMatch(RegexPattern regex) =>
        !regex.Root.Nodes().Any(node => node is RegexNode.Anchor or RegexNode.Look)
        && RegexPlan.Of(regex.Root, new RegexUse(RegexOrigin.Packet, AllEnds: true, LookAhead: 2)).Root.MaxLength()
            is <= Most + 1 and var length
            ? length
            : null;
}
