using System.Text;
using RuleFab.Rules.ClamAv;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rules.ClamAv;

/// <summary>In each case, <c>»</c> marks the column that must be reported.</summary>
public sealed class ClamAvDiagnosticTests
{
    [Theory]
    [InlineData("»A:0:616263", "bad-signature", "3 fields")]
    [InlineData("»:0:*:616263", "bad-signature", "no name")]
    [InlineData("A;Target:0;0»", "bad-signature", "before its first subsignature")]
    [InlineData("A:»pe:*:616263", "bad-target", "a target type")]
    [InlineData("A;»Engine:81-255;0;6162", "bad-target", "no Target")]
    [InlineData("A;Target:0,Big»;0;6162", "bad-target", "':'")]
    [InlineData("A;Engine:81»,Target:0;0;6162", "bad-target", "a range")]
    [InlineData("A:0:*:616263:»new", "bad-level", "'new'")]
    [InlineData("A:0:»EOF+3:616263", "bad-offset", "an offset")]
    [InlineData("A:1:S1»-3:616263", "bad-offset", "'+'")]
    [InlineData("A:0:*»,3:616263", "bad-offset", "the end of the offset")]
    [InlineData("A:0:»99999999999:616263", "number-too-large", "99999999999")]
    [InlineData("A:0:*:»", "empty-pattern", "no bytes")]
    [InlineData("A:0:*:6162»g3", "broken-hex", "'g3'")]
    [InlineData("A:0:*:61626»", "broken-hex", "second digit")]
    [InlineData("A:0:*:»6162*", "bad-gap", "ends with a gap")]
    [InlineData("A:0:*:6162{1»,2}6364", "bad-gap", "'}'")]
    [InlineData("A:0:*:6162(63»*64|65)", "bad-gap", "an alternative holds")]
    [InlineData("A:0:*:6162»|63", "bad-alternative", "outside any brackets")]
    [InlineData("A:0:*:6162»(63|64", "bad-alternative", "never closed")]
    [InlineData("A:0:*:6162!»63", "bad-alternative", "after '!'")]
    [InlineData("A:0:*:6162»!(6364|65)", "bad-alternative", "differ in length")]
    [InlineData("A;Target:0;0&»;6162", "bad-expression", "number of a subsignature")]
    [InlineData("A;Target:0;(0»;6162", "bad-expression", "')'")]
    [InlineData("A;Target:0;0»);6162", "bad-expression", "'&' or '|'")]
    [InlineData("A;Target:0;0>»;6162", "bad-expression", "a count")]
    [InlineData("A;Target:0;0&»1;6162", "unknown-subsignature", "subsignature 1")]
    [InlineData("A;Target:0;1;6162;»1/x/", "unknown-subsignature", "subsignature 1")]
    [InlineData("A;Target:0;0;6162;»6364", "unused-subsignature", "number 1")]
    [InlineData("A;Target:0;0;6162::i»x", "bad-modifier", "'x'")]
    [InlineData("A;Target:0;1;6162;0/»abc", "bad-pcre", "no closing")]
    [InlineData("A;Target:0;1;6162;0/abc/i»z", "bad-pcre", "a flag")]
    [InlineData("A;Target:0;1;6162;0(»4#ib2#=1)", "bad-byte-compare", "'>>'")]
    [InlineData("A;Target:0;1;6162;0(>>4#»x2#=1)", "bad-byte-compare", "h, d, a or i")]
    [InlineData("A;Target:0;1;6162;0(>>4#ib»3#=1)", "bad-byte-compare", "3 bytes")]
    [InlineData("A;Target:0;1;6162;0(>>4#ib2#»!1)", "bad-byte-compare", "'<', '=' or '>'")]
    [InlineData("A;Target:0;1;6162;0(>>4#ib2#=»x)", "bad-byte-compare", "a number")]
    [InlineData("A;Target:0;1;6162;${1»}2$", "bad-macro", "a macro")]
    [InlineData("A;Target:0;0;fuzzy_img#»abc#0", "bad-image-hash", "image hash")]
    public void A_bad_line_gives_one_error_and_the_next_line_is_read(string marked, string kind, string cause)
    {
        var run = Read($"First:0:*:616263\n{marked.Replace("»", "")}\nLast:0:*:646566");

        var error = Assert.Single(run.Diagnostics.Errors);
        Assert.Equal((kind, $"a.ndb:2:{marked.IndexOf('»') + 1}"), (error.Kind, error.Location.ToString()));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(["First", "Last"], run.Rules.Select(rule => rule.Name));
    }

    [Theory]
    [InlineData("A:»99:*:616263", "unknown-target", 1)]
    [InlineData("A;Target:0,»Colour:red;0;6162", "unknown-attribute", 1)]
    [InlineData("A:0:*:6162»{5-1}6364", "impossible-gap", 1)]
    [InlineData("A;Target:0;0»>=1;6162", "ignored-text", 1)]
    [InlineData("A;Target:0;0»,1;6162", "ignored-text", 1)]
    [InlineData("A;Target:0;0;6162:»:i*6364::i", "ignored-text", 1)]
    [InlineData("A;Target:0;0;6162:»w:i", "ignored-text", 1)]
    [InlineData("A;Target:0;1;6162;0/x/»::i", "ignored-text", 1)]
    [InlineData("»A:0:*:616263:0:20", "other-level", 1)]
    [InlineData("»A;Engine:250-255,Target:0;0;new syntax", "unreadable-level", 0)]
    [InlineData("»A==616263", "disabled-signature", 0)]
    public void What_clamav_loads_or_passes_over_without_a_word_gives_a_warning(string marked, string kind, int rules)
    {
        var run = Read(marked.Replace("»", ""));

        var warning = Assert.Single(run.Diagnostics.Warnings);
        Assert.Equal((kind, marked.IndexOf('»') + 1), (warning.Kind, warning.Location?.Column));
        Assert.Empty(run.Diagnostics.Errors);
        Assert.Equal(rules, run.Rules.Count);
    }

    [Theory]
    [InlineData("A:0:*:6162", "(", "", "too-deep")]
    [InlineData("A;Target:0;", "(", "0;6162", "too-deep")]
    [InlineData("A;Target:0;", "0&0|", "0;6162", "too-deep")]
    [InlineData("A;Target:0;", "0|", "0;6162", "expression-too-long")]
    [InlineData("A;Target:0;0", ";6162", "", "too-many-subsignatures")]
    [InlineData("A;Target:0", ",X:1", ";0;6162", "bad-target")]
    public void A_line_past_a_limit_is_refused(string head, string repeated, string tail, string kind)
    {
        var run = Read(head + string.Concat(Enumerable.Repeat(repeated, 100_000)) + tail);

        Assert.Equal(kind, Assert.Single(run.Diagnostics.Errors).Kind);
    }

    [Fact]
    public void Any_text_gives_rules_or_diagnostics()
    {
        string[] lines =
        [
            .. File.ReadLines(Repository.File("rules/example.ndb")).Where(line => line.StartsWith('E')),
            .. File.ReadLines(Repository.File("rules/example.ldb")).Where(line => line.StartsWith('E')),
            "Old (Clam)=6162??63*6465",
            "A:1:S2+4,8:(B)61[1-2]6263!(64|65){-4}6?6768(69(6a|6b)|{2}):51:255",
            "B;Engine:81-255,Target:1,FileSize:1-9;(0|1)>2,2&2&3|4;EP+0:6162::w;${1-2}3$;0(>>4#hle2#>1,<0x9);"
                + "fuzzy_img#0123456789abcdef#0;EOF-9:0&1/a;b/gi",
        ];
        var accepted = 0;

        Mutator.Fuzz([.. lines.Select(Encoding.UTF8.GetBytes)], quickRounds: 10_000, parse: mutant =>
        {
            var run = new DialectRun(new ClamAvDialect(), "a.ndb", mutant);
            accepted += run.Rules.Count(rule => rule.Literals().Any() && !rule.Requirement().HoldsOn([]));
        });

        Assert.NotEqual(0, accepted);
    }

    private static DialectRun Read(string text) => new(new ClamAvDialect(), "a.ndb", text);
}
