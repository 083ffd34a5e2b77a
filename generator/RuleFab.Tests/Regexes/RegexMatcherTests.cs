using System.Text;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Regexes;

public sealed class RegexMatcherTests
{
    [LibraryFact(Pcre2.Library)]
    public void Successive_matches_are_those_of_pcre2()
    {
        var matches = 0;
        foreach (var random in RandomRegexes.Seeds(4000).Select(seed => new RandomRegexes(seed)))
        {
            var regex = random.Next();
            using var pcre = Pcre2.Of(regex.Source, regex.Flags);
            Assert.True(pcre is not null, $"PCRE2 refuses {regex}");
            var matcher = new RegexMatcher(regex.Root);
            foreach (var subject in Enumerable.Range(0, 8).Select(_ => random.Subject()))
            {
                var (expected, found) = (pcre.Successive(subject), matcher.Successive(subject));
                matches += found.Found.Length;
                Assert.True(
                    expected is null || found.GaveUp || expected.SequenceEqual(found.Found),
                    $"{regex} on {Convert.ToHexString(subject)}");
            }
        }

        Assert.True(matches > 50_000);
    }

    [Theory]
    [InlineData("a+?b?", "aab", "1 2 3")]
    [InlineData("a|ab|abc", "abc", "1 2 3")]
    [InlineData("a++", "aaba", "2 4")]
    [InlineData(@"(a|b)\1", "abbaaa", "3 5 6")]
    [InlineData("a$", "a\na\n", "3")]
    [InlineData("b*", "ab", "0 1 2")]
    public void Ends_are_those_of_every_match(string regex, string subject, string ends) =>
        Assert.Equal(ends, string.Join(' ', Matcher(regex).Ends(Encoding.Latin1.GetBytes(subject)).Found));

    [Fact]
    public void Each_start_has_its_own_preferred_match() => Assert.Equal<RegexMatch>(
        [new(0, 3), new(1, 3), new(4, 6)], Matcher("z+y").AtEachStart("zzy zy"u8).Found);

    [Fact]
    public void A_wide_regex_takes_a_zero_after_each_byte_and_has_wide_word_boundaries() => Assert.Equal<int>(
        [6], new RegexMatcher(RegexPattern.Parse(@"\bab\b").Root.Wide()).Ends(" \0a\0b\0 \0a\0b\0c\0"u8).Found);

    [Theory]
    [InlineData("(a+)+b")]
    [InlineData("(a|aa)*b")]
    [InlineData("(a*)*b")]
    [InlineData("(a?){30}a{30}b")]
    [InlineData(".*a.*a.*?a.*b")]
    [InlineData("a{0,5000}a{1000,}?b")]
    [InlineData(@"(\w+)\s*=\1")]
    public void A_regex_that_is_slow_in_pcre_is_still_decided(string regex)
    {
        var subject = Enumerable.Repeat((byte)'a', 20_000).ToArray();

        var (matches, ends) = (Matcher(regex).Successive(subject), Matcher(regex).Ends(subject));

        Assert.Equal((0, false, 0, false), (matches.Found.Length, matches.GaveUp, ends.Found.Length, ends.GaveUp));
    }

    [Fact]
    public void A_search_that_runs_out_of_steps_says_so_and_keeps_what_it_found()
    {
        var subject = Encoding.ASCII.GetBytes("c".PadRight(500, 'a'));

        var result = Matcher(@"c|(a*)(a*)(a*)(a*)\1\2\3\4b").Successive(subject);

        Assert.True(result.GaveUp);
        Assert.Equal<RegexMatch>([new(0, 1)], result.Found);
    }

    private static RegexMatcher Matcher(string regex) => new(RegexPattern.Parse(regex).Root);
}
