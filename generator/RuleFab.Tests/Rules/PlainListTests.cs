using System.Text;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rules;

public sealed class PlainListTests
{
    private static readonly RuleOptions AsList = new() { Dialect = "list" };

    [Theory]
    [InlineData("  two words\t", "two words")]
    [InlineData(@"C:\new|old#1", @"C:\new|old#1")]
    [InlineData("Accept: */*", "Accept: */*")]
    [InlineData("' OR 1=1 #", "' OR 1=1 #")]
    [InlineData("http://evil.example/a#b", "http://evil.example/a#b")]
    [InlineData("say \"é\"", "say \"\xc3\xa9\"")]
    [InlineData("\" a|0d 0a|\\\" \"", " a\r\n\" ")]
    [InlineData("\"#Tag\" nocase  # a comment", "#tag/i")]
    public void A_bare_line_is_taken_as_it_is_and_a_quoted_one_in_snort_notation(string line, string pattern)
    {
        var loaded = Load.Text($"# heading\n\n{line}\n", AsList);

        Assert.Equal([pattern], loaded.Patterns());
        Assert.Empty(loaded.Warnings);
    }

    [Theory]
    [InlineData("GET|20|/")]
    [InlineData("select nocase")]
    [InlineData("\e[32mgreen")]
    [InlineData("“select”")]
    [InlineData(@"\x90\x90")]
    [InlineData("union select # seen in May")]
    [InlineData("union\u00a0select")]
    [InlineData("evil-*.example")]
    [InlineData("see evil[.]example")]
    [InlineData("192.0.2.0/24")]
    [InlineData(@"^evil\.example$")]
    [InlineData("44d88612fea8a8f36de82e1278abb02f  eicar.com")]
    [InlineData("; a list of blocks")]
    [InlineData("news.example##.ad")]
    [InlineData("news.example#@#.ad")]
    [InlineData("@@||good.example^")]
    [InlineData("@ IN SOA rpz.example. root.example. 1")]
    [InlineData(@"(\.|^)evil\.example$")]
    public void A_bare_line_that_looks_like_notation_gets_a_warning(string line) =>
        Assert.Equal(["taken-literally"], Load.Text(line, AsList).Kinds());

    [Theory]
    [InlineData("0.0.0.0 evil.example")]
    [InlineData("127.0.0.1 localhost\n::1 ip6-localhost ip6-loopback\n127.0.0.1\tevil.example # tracker")]
    [InlineData("0.0.0.0 0.0.0.0\n192.0.2.7 evil.example localhost")]
    [InlineData("evil.example  # C2 server")]
    [InlineData("evil.example#C2")]
    [InlineData("evil.example ; SBL1")]
    [InlineData("\u200bevil.example\u00a0")]
    [InlineData("evil[.]example")]
    [InlineData("evil(dot)example")]
    [InlineData("*evil.example*")]
    [InlineData("||evil.example^$third-party")]
    [InlineData("address=/evil.example/0.0.0.0")]
    [InlineData("[Adblock Plus]\n! Title: ads\n!\n||evil.example^")]
    [InlineData(";\n; a zone\nevil.example CNAME . ; seen in May")]
    [InlineData("local-zone: \"evil.example.\" always_nxdomain")]
    [InlineData("0 evil.example.")]
    public void An_indicator_is_taken_out_of_its_dress(string lines)
    {
        var loaded = Load.Text(lines, AsList);

        Assert.Equal(["evil.example"], loaded.Patterns());
        Assert.Empty(loaded.Warnings);
    }

    [Theory]
    [InlineData("*.evil.example", ".evil.example")]
    [InlineData("hxxps[://]evil[.]example/a.php?b=1", "https://evil.example/a.php?b=1")]
    [InlineData("192[.]0[.]2[.]1", "192.0.2.1")]
    [InlineData("bob[at]evil[.]example", "bob@evil.example")]
    [InlineData("address=/a.example/b.example/", "a.example b.example")]
    [InlineData("a.example|192.0.2.1", "192.0.2.1 a.example")]
    [InlineData("192.0.2.1|443", "192.0.2.1")]
    [InlineData("0.0.0.0 a.example b.example", "a.example b.example")]
    public void Other_indicators_are_too(string line, string patterns) =>
        Assert.Equal(patterns.Split(' '), Load.Text(line, AsList).Patterns());

    [Theory]
    [InlineData("\"пароль\" nocase", "nocase-outside-ascii")]
    [InlineData("regex /é/i", "nocase-outside-ascii")]
    [InlineData("\"пароль\"\n\"密码\" nocase", "")]
    public void Nocase_on_a_letter_outside_ascii_gets_a_warning(string lines, string kind) =>
        Assert.Equal(kind, string.Concat(Load.Text(lines, AsList).Kinds()));

    [Fact]
    public void An_entry_that_is_not_utf8_is_refused_but_a_comment_is_not()
    {
        var list = Encoding.Latin1.GetBytes("# año\nevil.example # año\ncontraseña");

        Assert.Equal(("not-utf8", 3, 1), Load.Error(() => Load.Bytes(list, AsList)).Place());
    }

    [Theory]
    [InlineData("\"open", "unclosed-string", 1)]
    [InlineData("\"open”", "curly-quote", 6)]
    [InlineData("\"a\" wide", "unknown-flag", 4)]
    [InlineData(" \"|4|\"", "broken-hex", 4)]
    [InlineData("\"\"", "empty-pattern", 2)]
    public void A_malformed_line_is_refused_at_its_place(string line, string kind, int column) =>
        Assert.Equal((kind, 2, column), Load.Error(() => Load.Text($"good\n{line}", AsList)).Place());

    [Fact]
    public void Any_pattern_as_it_is_printed_reads_back_as_itself()
    {
        var random = new Random(1);
        var patterns = new PatternSet(Enumerable.Range(0, 500).Select(index =>
        {
            var bytes = new byte[1 + (index % 8)];
            random.NextBytes(bytes);
            return new Pattern(bytes, noCase: index % 3 == 0);
        })).Patterns;

        Assert.Equal<Pattern>(patterns, Load.Text(string.Join('\n', patterns), AsList).Selection.Patterns.Patterns);
    }

    [Fact]
    public void The_example_list_loads_without_a_warning()
    {
        var loaded = Load.Paths(Repository.File("rules/example.txt"));

        Assert.Contains("union select/i", loaded.Patterns());
        Assert.Empty(loaded.Warnings);
    }
}
