using System.Text;
using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
using RuleFab.Patterns.Regexes;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Regexes;

/// <summary>A construct is read as PCRE2 reads it, or is an error.</summary>
public sealed class PcreSyntaxTests
{
    [LibraryFact(Pcre2.Library)]
    public void Any_text_is_read_as_pcre2_reads_it_or_is_refused()
    {
        var outcomes = RandomRegexes.Seeds(40_000).Select(Compare).ToList();

        var faults = outcomes.Select(outcome => outcome.Fault).OfType<string>().OrderBy(fault => fault.Length).ToList();
        Assert.True(faults.Count == 0, $"{faults.Count} differ:\n{string.Join('\n', faults.Take(40))}");
        Assert.InRange(outcomes.Count(outcome => outcome.IsRead), outcomes.Count / 4, outcomes.Count * 3 / 4);
    }

    /// <summary>The matches are those that pcre2test 10.42 prints with <c>g</c>.</summary>
    [Theory]
    [InlineData(@"[[:<:]]cat\d[[:>:]]", "cat1 scat2 cat3s cat4", "cat1 cat4")]
    [InlineData(@"(?J)(?:(?<v>a)|(?<v>b))\k<v>", "ab bb ba aa", "bb aa")]
    [InlineData("(?J)(?:(?<v>a)|(?<v>b)|c)(?(<v>)1|2)", "a1 a2 b1 b2 c1 c2", "a1 b1 c2")]
    [InlineData(@"(?n)(a)(?<x>b)\1", "aba abb", "abb")]
    [InlineData("(?xx)[a b]+", "a b", "a b")]
    [InlineData("(?i)a(?^)b", "AB Ab", "Ab")]
    [InlineData(@"(*NO_JIT)(*BSR_ANYCRLF)\d\R", "1\v2\n", "2\n")]
    [InlineData(@"(*plb:a)\d(*nla:b)", "a1b a2c b3c", "2")]
    [InlineData("a(?C1)b|c(*FAIL)", "ab c", "ab")]
    [InlineData("a{,2}", "aa a{,2}", "a{,2}")]
    public void A_rare_construct_has_its_meaning(string source, string subject, string matches)
    {
        var found = new RegexMatcher(RegexPattern.Parse(source).Root).Successive(Encoding.Latin1.GetBytes(subject));

        Assert.Equal(matches, string.Join(' ', found.Found.Select(match => subject[match.Start..match.End])));
    }

    private static (bool IsRead, string? Fault) Compare(int seed)
    {
        var (soup, flags) = (new RegexSoup(seed), (RegexFlags)(seed % 16));
        var source = soup.Next();
        var diagnostics = new DiagnosticBag();
        var regex = diagnostics.Try(() => RegexPattern.Parse(source, flags));
        using var pcre = Pcre2.Of(source, flags, out var refusal);
        var fault = (regex, pcre) switch
        {
            (null, null) => null,
            (null, _) => diagnostics.Errors.First() is { Kind: not "unsupported-regex" } error ? error.Cause : null,

            // The older PCRE's [a-\d] is read on purpose.
            (_, null) => refusal == Pcre2.InvalidRange ? null : $"PCRE2 has error {refusal}",
            _ => Difference(regex, pcre, soup.Subject(source)),
        };
        return (regex is not null, fault is null ? null : $"/{source}/{flags.Letters()} (seed {seed}): {fault}");
    }

    private static string? Difference(RegexPattern regex, Pcre2 pcre, byte[] subject)
    {
        var (expected, found) = (pcre.Successive(subject), new RegexMatcher(regex.Root).Successive(subject));
        return expected is not null && !expected.SequenceEqual(found.Found) ? "the matches differ"
            : regex.Source.AsSpan().ContainsAnyExceptInRange(' ', '~') ? "it is not printable"
            : new DiagnosticBag().Try(() => RegexPattern.Parse(regex.Source, regex.Flags))?.Root != regex.Root
                ? $"it is printed as {regex}"
            : null;
    }
}
