using RuleFab.Automata.Probes;
using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Golden;

/// <summary>
/// What a correct core reports for the regexes of a set: every end of a match, but for offset 0, which no record can
/// name. One search for literals first finds the regexes that may match. Any number of threads may share a model.
/// </summary>
internal sealed class RegexModel
{
    private readonly ImmutableArray<RegexSearch> searches;
    private readonly LiteralModel factors;
    private readonly int factorCount;

    /// <param name="patterns">The set.</param>
    /// <param name="built">Regexes whose matches count as those of the pattern with that index, too.</param>
    public RegexModel(PatternSet patterns, params IEnumerable<(int Pattern, RegexPattern Regex)> built)
    {
        var all = patterns.Regexes.Select((regex, index) => (Pattern: patterns.Count + index, Regex: regex));
        var parts = (
            from one in all.Concat(built)
            from node in Parts(one.Regex.Root)
            select (one.Pattern, one.Regex, Node: node, Needs: RegexFactors.Of(node).ToList())).ToList();
        var literals = new PatternSet(parts.SelectMany(part => part.Needs).SelectMany(need => need));
        (factors, factorCount) = (new LiteralModel(literals), literals.Count);
        searches = [.. parts.Select(part => new RegexSearch(part.Pattern, part.Regex, part.Node, Indexes(part.Needs)))];

        int[][] Indexes(List<List<Pattern>> needs) =>
            [.. needs.Select(need => need.Select(literals.IndexOf).ToArray())];
    }

    /// <summary>The matches by end, and then by pattern.</summary>
    /// <param name="packet">Its bytes.</param>
    /// <param name="gaveUp">Is told of each regex whose search ran out of steps, and so may lack matches.</param>
    public List<Match> Matches(ReadOnlySpan<byte> packet, Action<RegexPattern> gaveUp)
    {
        if (searches.IsEmpty)
        {
            return [];
        }

        var found = new bool[factorCount];
        factors.Search(packet, match => found[match.Pattern] = true);
        var (ends, matches) = (new List<int>(), new List<long>());
        foreach (var search in searches)
        {
            ends.Clear();
            if (search.MayMatch(found) && !search.TryAddEnds(packet, ends))
            {
                gaveUp(search.Regex);
            }

            foreach (var end in ends)
            {
                matches.Add(((long)end << 32) | (uint)search.Pattern);
            }
        }

        // One number for each match sorts many times faster than a pair.
        matches.Sort();
        return [.. matches.Where((match, index) => match >> 32 > 0 && (index == 0 || match != matches[index - 1]))
            .Select(match => new Match(match >> 32, (int)match))];
    }

    /// <summary>Adds them to the matches of the literals, and throws where it cannot be sure to have all.</summary>
    public void AddMatches(ReadOnlySpan<byte> packet, List<Match> matches, string where)
    {
        if (Matches(packet, regex => throw new BadInputException(Undecided(regex, where))) is [_, ..] ends)
        {
            matches.AddRange(ends);
            matches.Sort((a, b) => (a.End, a.Pattern).CompareTo((b.End, b.Pattern)));
        }
    }

    /// <summary>Says that a search ran out of steps.</summary>
    public static Diagnostic Undecided(RegexPattern regex, string where) => Diagnostic.Error(
        "regex-undecided",
        null,
        $"the search for {Wording.Quote($"{regex}")} ran out of steps {where}, so matches may be missing",
        "give its repeats and back-references fewer ways to match, or use shorter packets");

    /// <summary>A branch that is searched alone is passed over where its own literals are missing.</summary>
    private static IEnumerable<RegexNode> Parts(RegexNode regex) => regex switch
    {
        _ when Threads.CanRun(regex) => [regex],
        RegexNode.Capture(var group, var body) when !regex.ReferencedGroups().Contains(group) => Parts(body),
        RegexNode.Choice choice when choice.Branches.All(HoldsItsGroups) => choice.Branches,
        _ => [regex],
    };

    private static bool HoldsItsGroups(RegexNode branch) => !branch.ReferencedGroups()
        .Except(branch.Nodes().OfType<RegexNode.Capture>().Select(capture => capture.Group))
        .Any();
}
