using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Codes;

/// <summary>The end of every logic engine: from one wire for each pattern and lane, to each lane's codes.</summary>
internal static class MatchEncoder
{
    /// <summary>The hits of regexes leave as they are, beside an empty slot that is later filled from them.</summary>
    public static Netlist Finish(
        GateNetwork network, MatchCodes codes, IReadOnlyDictionary<Pattern, Signal> hits, params Signal[] regexes)
    {
        var slots = codes.Groups.Select(group => Encode(network, group, hits, codes.Width)).ToList();
        network.Section("Whether a lane has any match.");
        var found = network.Reduce(GateKind.Or, "any_match", slots.Select(slot => slot.Any));
        ImmutableArray<ImmutableArray<Signal>> empty =
            regexes is [] ? [] : [[.. Enumerable.Repeat(network.False(), codes.Width)]];
        return network.Finish([.. slots.Select(slot => slot.Code), .. empty], found, regexes);
    }

    private static (ImmutableArray<Signal> Code, Signal Any) Encode(
        GateNetwork network, ImmutableArray<SuffixCode> group, IReadOnlyDictionary<Pattern, Signal> hits, int width)
    {
        var (name, kind) = group[0].Literal.NoCase ? ("nocase", "nocase") : ("code", "case-sensitive");
        network.Section(
            $"Match encoder of the {kind} patterns: the code of the longest hit, a hex digit at a time.\n"
            + "A hit toggles its own code and that of its longest suffix, so the shorter hits cancel.");
        return new SuffixEncoder(network, name).Encode(group, pattern => hits[pattern], width);
    }
}
