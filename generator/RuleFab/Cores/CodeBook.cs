using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Codes;

namespace RuleFab.Cores;

internal static class CodeBook
{
    /// <summary>
    /// What each code stands for: its own pattern, then that one's suffixes among the others, longest first.
    /// </summary>
    public static IEnumerable<(int Code, IEnumerable<Pattern> Patterns)> Expand(
        ImmutableSortedDictionary<int, Pattern> codes)
    {
        var chains = new MatchCodes(new PatternSet(codes.Values));
        var chainOf = chains.Groups.SelectMany(group => group)
            .ToDictionary(chain => chain.Literal, chain => chain.Code);
        return codes.Select(entry => (entry.Key, chains.PatternsOf(chainOf[entry.Value])));
    }

    public static ImmutableSortedDictionary<int, Pattern> With(
        this ImmutableSortedDictionary<int, Pattern> codes, IEnumerable<CodeChange> changes) =>
        changes.Aggregate(codes, (table, change) =>
            change.Pattern is { } pattern ? table.SetItem(change.Code, pattern) : table.Remove(change.Code));

    public static ImmutableSortedDictionary<int, RegexPattern> With(
        this ImmutableSortedDictionary<int, RegexPattern> codes, IEnumerable<CodeChange> changes) =>
        changes.Aggregate(codes, (table, change) =>
            change.Regex is { } regex ? table.SetItem(change.Code, regex) : table.Remove(change.Code));
}
