using RuleFab.Automata.Regexes;
using RuleFab.Rules.Model;

namespace RuleFab.Golden.Verdicts;

/// <summary>The matches of one string in one packet, one for each start and in order.</summary>
/// <param name="Possible">Those of a search with no bound on a match's length.</param>
/// <param name="Sure">The ones among them that YARA finds whichever atom it has picked.</param>
/// <param name="Reach">YARA may cut a longer match short.</param>
internal sealed record YaraMatches(List<RegexMatch> Possible, List<RegexMatch> Sure, int Reach)
{
    private static readonly Comparer<RegexMatch> ByStart = Comparer<RegexMatch>.Create((a, b) => a.Start - b.Start);

    /// <summary>Why YARA may have fewer of them, or other lengths.</summary>
    public Caveat? Doubt { get; init; }

    public YaraValue Count => new(Sure.Count, Possible.Count);

    public YaraValue CountBetween(YaraValue first, YaraValue last) => first.IsUndefined || last.IsUndefined
        ? YaraValue.Undefined
        : new YaraValue(
            Between(Sure, first.Most, last.Least),
            Between(Possible, first.Least, last.Most),
            first.MayBeUndefined || last.MayBeUndefined);

    /// <summary>The first match is 1. Each earlier one that YARA overlooks moves it on.</summary>
    public YaraValue StartOf(long nth) =>
        nth < 1 || nth > Possible.Count ? YaraValue.Undefined
        : nth <= Sure.Count ? new YaraValue(Possible[(int)nth - 1].Start, Sure[(int)nth - 1].Start)
        : new YaraValue(Possible[(int)nth - 1].Start, Possible[^1].Start, MayBeUndefined: true);

    public YaraValue LengthOf(long nth) => StartOf(nth).Then(_ =>
        nth <= Sure.Count && Sure[(int)nth - 1] is var (start, end) && end - start <= Reach
            ? end - start
            : YaraValue.Unknown);

    private static int Between(List<RegexMatch> matches, long first, long last) =>
        Math.Max(Before(matches, Math.Min(last, int.MaxValue) + 1) - Before(matches, first), 0);

    private static int Before(List<RegexMatch> matches, long place)
    {
        var at = matches.BinarySearch(new RegexMatch(int.CreateSaturating(Math.Max(place, 0)), 0), ByStart);
        return at < 0 ? ~at : at;
    }
}
