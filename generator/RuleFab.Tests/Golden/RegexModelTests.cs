using RuleFab.Automata;
using RuleFab.Automata.Regexes;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Golden;

/// <summary>The model's short cuts against the plain backtracker, which is tied to PCRE2.</summary>
public class RegexModelTests
{
    [Fact]
    public void Literals_branches_and_automata_change_no_match()
    {
        var matches = 0;
        foreach (var seed in RandomRegexes.Seeds(1000))
        {
            var random = new RandomRegexes(seed, regular: seed % 2 == 0);
            var regex = random.Next();
            var model = new RegexModel(new PatternSet([], [regex]));
            matches += Enumerable.Range(0, 8).Sum(_ => AssertAgree(model, regex, random.Subject()));
        }

        Assert.InRange(matches, 10_000, int.MaxValue);
    }

    [Fact]
    public void A_regex_with_too_many_states_is_left_to_the_backtracker()
    {
        var regex = RegexPattern.Parse("a[ab]{16}b");
        var subject = Notation.Bytes(new Dice(1).Letters("ab", 5000, 5000));

        Assert.False(LazyDfa.Of(regex.Root)!.TryAddEnds(subject, []));
        Assert.InRange(AssertAgree(new RegexModel(new PatternSet([], [regex])), regex, subject), 1000, 1500);
    }

    private static int AssertAgree(RegexModel model, RegexPattern regex, byte[] subject)
    {
        var expected = new RegexMatcher(regex.Root).Ends(subject).Found.Where(end => end > 0).ToList();
        var found = model.Matches(subject, _ => Assert.Fail($"{regex} gave up")).Select(match => (int)match.End);
        Assert.True(expected.SequenceEqual(found), $"{regex} on {Convert.ToHexString(subject)}");
        return expected.Count;
    }
}
