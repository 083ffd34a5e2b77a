using RuleFab.Automata.Dfas;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using RuleFab.Tests.Regexes;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Automata;

public sealed class DfaPlanTests
{
    private static readonly RegexUse AllEnds = new(RegexOrigin.Packet, AllEnds: true, LookAhead: 4);
    private static readonly RegexUse FirstMatch = new(RegexOrigin.Packet, AllEnds: false, LookAhead: int.MaxValue);

    [Theory]
    [InlineData(200, false)]
    [InlineData(200, true)]
    [InlineData(6, false)]
    public void All_ends_are_those_of_what_was_built_and_include_the_regexs(int mostStates, bool isPrompt)
    {
        var exact = 0;
        foreach (var (regex, subjects) in Samples(400))
        {
            var (plan, dfa) = DfaPlan.Of(regex.Root, AllEnds, mostStates, isPrompt);
            var built = new RegexMatcher(RegexPattern.Parse(RegexWriter.Write(plan.Root)).Root);
            var own = new RegexMatcher(regex.Root);
            Assert.InRange(dfa.States, 1, mostStates);
            Assert.True(!isPrompt || dfa.Next.All(row => IsPrompt(dfa, row)), $"{regex} reports late");
            foreach (var subject in subjects)
            {
                var (ends, truth) = (Ends(dfa, subject), own.Ends(subject).Found);
                Assert.True(
                    ends.SetEquals(built.Ends(subject).Found)
                        && (plan.IsExact ? ends.SetEquals(truth) : ends.IsSupersetOf(truth)),
                    $"{regex} on {Convert.ToHexString(subject)}");
                exact += plan.IsExact ? ends.Count : 0;
            }
        }

        Assert.True(exact > 1000);
    }

    [LibraryFact(Pcre2.Library)]
    public void One_that_stops_at_the_first_match_ends_in_it_where_pcre2_has_one()
    {
        var (matching, others) = (0, 0);
        foreach (var (index, (regex, subjects)) in Samples(800).Index())
        {
            var (plan, dfa) = DfaPlan.Of(regex.Root, FirstMatch, mostStates: index % 3 == 0 ? 4 : 200);
            using var pcre = Pcre2.Of(regex.Source, regex.Flags)!;
            foreach (var subject in subjects)
            {
                var (found, expected) = (!dfa.Ends[States(dfa, subject)[^1]].IsEmpty, pcre.Successive(subject)?.Count);
                Assert.True(
                    expected is null || found == expected > 0 || (found && !plan.IsExact),
                    $"{regex} on {Convert.ToHexString(subject)}");
                (matching, others) = found ? (matching + 1, others) : (matching, others + 1);
            }
        }

        Assert.True(Math.Min(matching, others) > 1000);
    }

    [Fact]
    public void A_group_reports_each_of_its_regexes_as_that_does_alone()
    {
        var groups = 0;
        foreach (var samples in Samples(300).Chunk(3))
        {
            var roots = Array.ConvertAll(samples, one => DfaPlan.Of(one.Regex.Root, AllEnds, 30).Plan.Root);
            if (DfaPlan.Together(roots, AllEnds, 300) is not { } dfa)
            {
                continue;
            }

            groups++;
            foreach (var (index, root) in roots.Index())
            {
                var matcher = new RegexMatcher(RegexPattern.Parse(RegexWriter.Write(root)).Root);
                Assert.All(
                    samples[index].Subjects, one => Assert.Equal(matcher.Ends(one).Found, Ends(dfa, one, index)));
            }
        }

        Assert.True(groups > 50);
    }

    [Theory]
    [InlineData("ab$", null, null)]
    [InlineData("a(?=b)", null, null)]
    [InlineData(@"a(?!bc)\w\b", null, null)]
    [InlineData("a(?!bc)", "long look-ahead", "a")]
    [InlineData("(?<=ab)c", "look-behind of several bytes", "c")]
    [InlineData("a[ab]{40}", "too many states", "a[ab]+")]
    [InlineData("abcdefghijklmnopqrstuvwxyz", "too many states", @"abcdef[\x00-\xff]*")]
    public void What_does_not_fit_is_over_approximated_and_says_why(string regex, string? why, string? built)
    {
        var plan = DfaPlan.Of(RegexPattern.Parse(regex).Root, AllEnds, mostStates: 16, isPrompt: true).Plan;

        Assert.Equal((why, built), (plan.WhyInexact, plan.IsExact ? null : RegexWriter.Write(plan.Root)));
    }

    private static IEnumerable<(RegexPattern Regex, List<byte[]> Subjects)> Samples(int count) =>
        from seed in RandomRegexes.Seeds(count)
        let random = new RandomRegexes(seed, regular: seed % 2 == 0, longestCount: seed % 5 == 0 ? 9 : 4)
        select (random.Next(), Enumerable.Range(0, 8).Select(_ => random.Subject()).ToList());

    private static bool IsPrompt(Dfa dfa, int[] row) =>
        row.Index().All(to => dfa.Ends[to.Item].All(end => end.Lag <= (to.Index == dfa.EndSymbol ? 2 : 1)));

    /// <summary>The state after each count of symbols, of which the last is the subject's end.</summary>
    private static List<int> States(Dfa dfa, byte[] subject)
    {
        List<int> states = [0];
        var symbols = subject.Select(value => dfa.Classes.FindIndex(set => set.Contains(value)));
        foreach (var symbol in symbols.Append(dfa.EndSymbol))
        {
            states.Add(dfa.Next[states[^1]][symbol]);
        }

        return states;
    }

    private static SortedSet<int> Ends(Dfa dfa, byte[] subject, int regex = 0) =>
    [
        .. States(dfa, subject).SelectMany((state, read) =>
            dfa.Ends[state].Where(end => end.Regex == regex).Select(end => read - end.Lag)),
    ];
}
