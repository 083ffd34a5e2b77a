using RuleFab.Diagnostics;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Tests.Rules;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Regexes;

public sealed class RegexParserTests
{
    [Theory]
    [InlineData("ab(c", "bad-regex", 2, "never closed")]
    [InlineData("ab)", "bad-regex", 2, "closes nothing")]
    [InlineData("a[bc", "bad-regex", 1, "never closed")]
    [InlineData("a[z-a]", "bad-regex", 2, "'z-a' runs backwards")]
    [InlineData("a|*", "bad-regex", 2, "nothing to repeat")]
    [InlineData("a{3,2}", "bad-regex", 1, "counts backwards")]
    [InlineData(@"a\", "bad-regex", 1, "backslash")]
    [InlineData(@"a\y", "bad-regex", 1, "not an escape")]
    [InlineData(@"a\x{100}", "bad-regex", 1, "more than a byte")]
    [InlineData("a\u20ac", "bad-regex", 1, "more than a byte")]
    [InlineData(@"(a)\2", "bad-regex", 3, "no group 2")]
    [InlineData("a(?P=x)", "bad-regex", 1, "no group 'x'")]
    [InlineData("(?<x>a)(?<x>b)", "bad-regex", 7, "two groups")]
    [InlineData("a(?<=b+)", "bad-regex", 1, "no fixed length")]
    [InlineData("[[:vowel:]]", "bad-regex", 1, "is no class")]
    [InlineData("a(?q)", "bad-regex", 1, "no known group")]
    [InlineData("(a)(?(1)b|c|d)", "bad-regex", 3, "two branches")]
    [InlineData("a[:alpha:]", "bad-regex", 1, "outside a class")]
    [InlineData("[a[:<:]]", "bad-regex", 2, "is no class")]
    [InlineData("[[.a.]]", "bad-regex", 1, "collating element")]
    [InlineData("[[=a=]]", "bad-regex", 1, "collating element")]
    [InlineData(@"a\N{U+41}", "bad-regex", 1, "Unicode character")]
    [InlineData("(?|(?<x>a)|(?<y>b))", "bad-regex", 11, "two names")]
    [InlineData(@"(a)\g-0", "bad-regex", 3, "names no group")]
    [InlineData("a(?C256)", "bad-regex", 1, "no callout")]
    [InlineData("a(*LF)", "bad-regex", 1, "no verb")]
    [InlineData("(*LF)(*UTF)a", "unsupported-regex", 5, "option of the whole regex")]
    [InlineData("a(?*b)", "unsupported-regex", 1, "not atomic")]
    [InlineData("(?<R>a)(?(R)b)", "unsupported-regex", 7, "a condition")]
    [InlineData(@"(a)(?<=\1)", "unsupported-regex", 3, "depends on a group")]
    [InlineData("(a)(?1)", "unsupported-regex", 3, "call of a group")]
    [InlineData(@"a\p{L}", "unsupported-regex", 1, "Unicode")]
    [InlineData("a(*SKIP)", "unsupported-regex", 1, "verb")]
    [InlineData("a{65536}", "regex-too-large", 1, "65,535")]
    [InlineData("a{99999999999999999999}", "regex-too-large", 1, "65,535")]
    [InlineData("(((((ab){999}){999}){999}){999}){999}", "regex-too-large", 0, "200,000")]
    public void An_error_names_its_place_and_its_cause(string source, string kind, int index, string cause)
    {
        var error = Load.Error(() => RegexPattern.Parse(source, location: new SourceLocation("f", 3, 10)));

        Assert.Equal((kind, 3, 10 + index), error.Place());
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData('(', 60_000, "nested more than 64")]
    [InlineData('a', 65_536, "65,536 bytes")]
    public void A_regex_past_a_limit_is_refused(char character, int count, string cause) => Assert.Contains(
        cause, Load.Error(() => RegexPattern.Parse(new string(character, count))).Cause, StringComparison.Ordinal);

    [Fact]
    public void A_reference_to_too_many_groups_is_refused() => Assert.Equal(
        "regex-too-large",
        Load.Error(() => RegexPattern.Parse($@"(?J){string.Concat(Enumerable.Repeat("(?<n>a)", 65))}\k<n>")).Kind);

    [Theory]
    [InlineData("a{,3}", "a{0,3}")]
    [InlineData("a{1 , 3}b{ 2}", @"a{1,3}b\{ 2}")]
    [InlineData("(a|b)$", @"(?:a|b)\z")]
    [InlineData(@"\e\h\Q[\b]", "ehQb")]
    [InlineData(@"[\w-z]", "[w-z]")]
    [InlineData("[[:a:]", @"[\[:a]")]
    public void Yara_has_a_syntax_of_its_own(string yara, string pcre) =>
        Assert.Equal(RegexPattern.Parse(pcre).Root, RegexPattern.Parse(yara, flavour: RegexFlavour.Yara).Root);

    [Theory]
    [InlineData("\"/a\\/b/smiR\"", @"/a\/b/ims", false, true, "")]
    [InlineData("\"/(a)(b)/Ri, flow:ua/name,pkt:version\"", "/(a)(b)/i", false, true, "")]
    [InlineData(@"""/(a)\\/,pkt:key""", @"/(a)\\/", false, false, "")]
    [InlineData(@"""/a\/b, flow:c/i""", @"/a\/b, flow:c/i", false, false, "")]
    [InlineData("\"/a, flow:c/i\"", "/a, flow:c/i", false, false, "")]
    [InlineData("!\"m!a/b!UG\"", "/a/b/G", true, false, "U")]
    public void A_pcre_option_gives_its_regex_and_its_other_flags(
        string argument, string regex, bool negated, bool relative, string others)
    {
        var option = SnortRegex.Parse(Load.Options($"pcre:{argument}; sid:1;").Options.First(o => o.Keyword == "pcre"));

        Assert.Equal(
            (regex, negated, relative, others),
            ($"{option.Regex}", option.Negated, option.Relative, option.OtherFlags));
    }

    [SharedDataTheory]
    [InlineData("snort3-community.rules")]
    [InlineData("snort-2004")]
    [InlineData("et-open")]
    public void Every_regex_of_a_public_set_is_read(string path)
    {
        var diagnostics = new DiagnosticBag();

        var read = Load.Paths(Repository.Data($"rules/{path}")).SnortRules()
            .SelectMany(rule => rule.Options.Where(option => option.Keyword == "pcre"))
            .Count(option => diagnostics.Try(() => SnortRegex.Parse(option)) is not null);

        Assert.Equal("", string.Join('\n', diagnostics.Errors));
        Assert.True(read > 100);
    }
}
