using RuleFab.Patterns;
using RuleFab.Rules.Model;
using static RuleFab.Rules.Model.Requirement;

namespace RuleFab.Rules.Selection;

/// <summary>Picks literals of which every packet that meets a requirement holds at least one.</summary>
internal static class FastPatterns
{
    /// <summary>Null where there are no such literals; empty where nothing can meet the requirement.</summary>
    public static ImmutableArray<Literal>? Choose(Requirement requirement, int minLength) =>
        CoverOf(requirement, minLength)?.Literals;

    /// <summary>Its rarest part of some length. Whatever holds the whole holds that too.</summary>
    public static Pattern Cut(Pattern pattern, int length) => pattern.Length <= length
        ? pattern
        : Enumerable.Range(0, pattern.Length - length + 1)
            .Select(start => new Pattern(pattern.Bytes.AsSpan(start, length), pattern.NoCase))
            .MinBy(Likelihood.Of)!;

    private static Cover? CoverOf(Requirement requirement, int minLength) => requirement switch
    {
        Literal literal when literal.Pattern.Length >= minLength =>
            new Cover([literal], literal.Preferred, literal.Decoded, Likelihood.Of(literal.Pattern)),
        All all => Ranked(all.Parts, minLength).FirstOrDefault(),
        AtLeast { Count: > 0 } some => CoverOf(some, minLength),
        _ => null,
    };

    /// <summary>Where k of n parts hold, any n - k + 1 of the parts include one that holds.</summary>
    private static Cover? CoverOf(AtLeast some, int minLength)
    {
        var needed = Math.Max(some.Parts.Length - some.Count + 1, 0);
        var best = Ranked(some.Parts, minLength).Take(needed).ToList();
        return best.Count < needed
            ? null
            : new Cover(
                [.. best.SelectMany(cover => cover.Literals).Distinct()],
                best.All(cover => cover.Preferred),
                best.Any(cover => cover.Decoded),
                best.Sum(cover => cover.Chance));
    }

    private static IEnumerable<Cover> Ranked(ImmutableArray<Requirement> parts, int minLength) => parts
        .Select(part => CoverOf(part, minLength))
        .OfType<Cover>()
        .OrderBy(cover => (!cover.Preferred, cover.Chance > Likelihood.Rare || cover.Decoded, cover.Chance));

    private sealed record Cover(ImmutableArray<Literal> Literals, bool Preferred, bool Decoded, double Chance);
}
