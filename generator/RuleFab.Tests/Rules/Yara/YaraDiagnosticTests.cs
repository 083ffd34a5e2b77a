using System.Text;
using RuleFab.Rules.Yara;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rules.Yara;

/// <summary>In each case, <c>»</c> marks the column that must be reported.</summary>
public sealed class YaraDiagnosticTests
{
    [Theory]
    [InlineData("»rul r { condition: true }", "syntax", "'rule'")]
    [InlineData("rule »all { condition: true }", "syntax", "the rule's name")]
    [InlineData("rule r { meta: a = »b condition: true }", "syntax", "a text, a number")]
    [InlineData("rule r { strings: »condition: true }", "syntax", "the name of a string")]
    [InlineData("rule r { strings: $a = \"a\" »}", "syntax", "'condition:'")]
    [InlineData("rule caf»é { condition: true }", "stray-character", "'é'")]
    [InlineData("rule»\u00a0r { condition: true }", "pasted-character", "U+00A0")]
    [InlineData("import »“pe”", "curly-quote", "U+201C")]
    [InlineData("include \"b.yar»”", "curly-quote", "U+201D")]
    [InlineData("rule r { condition: filesize »\u2212 1 }", "pasted-character", "U+2212")]
    [InlineData("import »pe", "syntax", "the name of a module")]
    [InlineData("»rule first { condition: true }", "duplicate-name", "a.yar:1:1")]
    [InlineData("rule r { strings: $a = \"a\" »$a = \"b\" condition: $a }", "duplicate-name", "$a")]
    [InlineData("rule r { strings: »$a = \"a\" condition: true }", "unused-string", "$a")]
    public void A_bad_rule_is_reported(string marked, string kind, string cause) => AssertError(marked, kind, cause);

    [Theory]
    [InlineData("»5", "syntax", "a text, a hex string or a regex")]
    [InlineData("»\"\"", "empty-pattern", "empty")]
    [InlineData("{ »}", "empty-pattern", "no byte")]
    [InlineData("»\"abc", "unclosed-string", "text")]
    [InlineData("»/abc", "unclosed-string", "regex")]
    [InlineData("\"c:»\\windows\"", "bad-escape", "'\\w'")]
    [InlineData("\"»\\x4\"", "bad-escape", "'\\x'")]
    [InlineData("»“abc”", "curly-quote", "U+201C")]
    [InlineData("\"abc»”", "curly-quote", "U+201D")]
    [InlineData("»\u00a0{ 61 }", "pasted-character", "U+00A0")]
    [InlineData("{ 61»\u00a062 }", "pasted-character", "U+00A0")]
    [InlineData("{ 61 [1»–2] 62 }", "pasted-character", "U+2013")]
    [InlineData("\"a\" xor(1»–2)", "pasted-character", "U+2013")]
    [InlineData("\"a\" xor(»\u200b1)", "pasted-character", "U+200B")]
    [InlineData("{ 61 6» }", "broken-hex", "second digit")]
    [InlineData("{ 61 »zz }", "broken-hex", "'zz")]
    [InlineData("{ 61 »~?? }", "broken-hex", "~??")]
    [InlineData("{ 61 »| 62 }", "broken-hex", "'}'")]
    [InlineData("{» 61 [2] }", "bad-gap", "end with a jump")]
    [InlineData("{ 61 »[4-2] 62 }", "bad-gap", "not a jump")]
    [InlineData("{ 61 »[0] 62 }", "bad-gap", "not a jump")]
    [InlineData("{ 61 [»0x80000000] 62 }", "bad-number", "31 bits")]
    [InlineData("»\"\"\"abc", "unclosed-string", "text")]
    [InlineData("{ 61 [»9999999999] 62 }", "number-too-large", "9999999999")]
    [InlineData("{ »( 61 | 62 }", "bad-alternative", "never closed")]
    [InlineData("{ 61 } »wide", "bad-modifier", "a hex string cannot")]
    [InlineData("/a/ »xor", "bad-modifier", "a regex cannot")]
    [InlineData("\"a\" wide »wide", "bad-modifier", "follow 'wide'")]
    [InlineData("\"a\" nocase »xor", "bad-modifier", "follow 'nocase'")]
    [InlineData("\"a\" base64 »fullword", "bad-modifier", "follow 'base64'")]
    [InlineData("\"a\" xor(»256)", "bad-modifier", "0 to 255")]
    [InlineData("\"a\" xor(5-»1)", "bad-modifier", "5 to 255")]
    [InlineData("\"a\" base64(»\"abc\")", "bad-modifier", "length is 3")]
    public void A_bad_string_is_reported(string marked, string kind, string cause) =>
        AssertError($"rule r {{ strings: $a = {marked} condition: $a }}", kind, cause);

    [Theory]
    [InlineData("$_a and »", "syntax", "a value or a test")]
    [InlineData("$_a »$_a", "syntax", "'}'")]
    [InlineData("($_a »", "syntax", "')'")]
    [InlineData("1 < 2 »< 3", "syntax", "'}'")]
    [InlineData("$_a in (1»,2)", "syntax", "'..'")]
    [InlineData("for any of ($_a, »first) : ($)", "syntax", "a string")]
    [InlineData("any of (»$_*, first)", "syntax", "a name with *")]
    [InlineData("any of (»fi*, true)", "syntax", "a name with *")]
    [InlineData("any of ($_a, true) »at 0", "syntax", "'}'")]
    [InlineData("with n »: (n)", "syntax", "'='")]
    [InlineData("with n = 1 »(n)", "syntax", "':'")]
    [InlineData("filesize < »0x_10", "bad-number", "63 bits")]
    [InlineData("»$b", "unknown-string", "'$b'")]
    [InlineData("any of (»$b*)", "unknown-string", "'$b*'")]
    [InlineData("»# > 1", "unknown-string", "outside a loop")]
    [InlineData("any of (»later*)", "unknown-rule", "later*")]
    [InlineData("»pe.is_dll()", "missing-import", "'pe'")]
    [InlineData("filesize < »9223372036854775808", "bad-number", "63 bits")]
    [InlineData("filesize < »9007199254740992KB", "bad-number", "63 bits")]
    [InlineData("»101% of them", "bad-number", "percentage")]
    [InlineData("1 + »\"a\"", "type-mismatch", "a number")]
    [InlineData("filesize »contains \"a\"", "type-mismatch", "'contains'")]
    [InlineData("for any i in »5 : (true)", "bad-loop", "run over")]
    [InlineData("for any k, v in »(1, 2) : (v)", "bad-loop", "two variables")]
    public void A_bad_condition_is_reported(string marked, string kind, string cause) =>
        AssertError($"rule r {{ strings: $_a = \"a\" condition: {marked}}}", kind, cause);

    [Theory]
    [InlineData("rule r { condition: »filename == \"a\" or filename == \"b\" }", "external-variable")]
    [InlineData("»import \"androguard\" rule r { condition: androguard.x }", "unknown-module")]
    [InlineData("rule r { condition: »filename.len() > 4 }", "external-variable")]
    [InlineData("rule r { strings: $a = /»a[[:digit:]]/ condition: $a }", "unclear-dialect")]
    [InlineData(@"rule r { strings: $a = /»\Aa/ condition: $a }", "unclear-dialect")]
    [InlineData("rule r { condition: true } »/* rule s { condition: true }", "unclosed-comment")]
    public void What_may_be_a_slip_gives_one_warning(string marked, string kind)
    {
        var run = Read(marked.Replace("»", ""));

        var warning = Assert.Single(run.Diagnostics.Warnings);
        Assert.Equal((kind, marked.IndexOf('»') + 1), (warning.Kind, warning.Location?.Column));
        Assert.Equal("r", run.Last.Name);
    }

    [Fact]
    public void A_rule_that_needs_a_faulty_one_is_faulty_too() => Assert.Equal(
        ["syntax", "faulty-reference"],
        Read("rule a { condition: } rule b { condition: not a }").Diagnostics.Errors.Select(error => error.Kind));

    [Fact]
    public void A_pasted_character_is_blamed_for_only_one_error_of_its_line() => Assert.Equal(
        ["curly-quote", "syntax"],
        Read("rule a { condition: “x” } rule b { }").Diagnostics.Errors.Select(error => error.Kind));

    [Fact]
    public void A_pasted_character_in_a_text_a_regex_or_a_comment_is_not_blamed() => Assert.Equal(
        "syntax",
        Read("rule r { strings: $a = \"“\" $b = /–/ $c = { 61 /* – */ } }").Diagnostics.Errors.Single().Kind);

    [Fact]
    public void A_file_that_is_cut_off_says_so() =>
        Assert.Contains("the file ends", Assert.Single(Read("rule a { condition: true").Diagnostics.Errors).Cause);

    [Fact]
    public void The_search_for_the_next_rule_passes_over_comments_and_texts()
    {
        var run = Read("""
            rule bad { meta: = "rule quoted { condition: true }"
            /*
            rule commented { condition: true }
            */
            rule unclosed { condition: true
            private rule good { condition: true }
            """);

        Assert.Equal([1, 6], run.Diagnostics.Errors.Select(error => error.Location!.Value.Line));
        Assert.True(Assert.IsType<YaraRule>(Assert.Single(run.Rules)).IsPrivate);
    }

    [Theory]
    [InlineData("condition: ", "(", "too-deep")]
    [InlineData("condition: ", "not ", "too-deep")]
    [InlineData("condition: ", "-", "too-deep")]
    [InlineData("condition: ", "uint8(", "too-deep")]
    [InlineData("condition: ", "pe.f(", "too-deep")]
    [InlineData("condition: ", "pe.a[", "too-deep")]
    [InlineData("condition: ", "@a[", "too-deep")]
    [InlineData("condition: ", "#a in (", "too-deep")]
    [InlineData("condition: ", "for any i in (1) : (", "too-deep")]
    [InlineData("condition: ", "1 of (", "too-deep")]
    [InlineData("condition: with ", "n = 1, ", "too-deep")]
    [InlineData("$b = { ", "(", "too-deep")]
    [InlineData("condition: ", "x", "name-too-long")]
    [InlineData("", "$ = \"a\" xor ", "expansion-too-large")]
    public void A_rule_past_a_limit_is_refused(string head, string repeated, string kind)
    {
        var text = $"rule r {{ strings: $a = \"a\" {head}{string.Concat(Enumerable.Repeat(repeated, 20_000))}";

        Assert.Equal(kind, Assert.Single(Read(text).Diagnostics.Errors).Kind);
    }

    [Fact]
    public void Sets_that_range_over_too_many_names_are_refused()
    {
        var strings = string.Concat(Enumerable.Repeat("$ = \"a\" ", 5000));
        var sets = string.Concat(Enumerable.Repeat("$a*, ", 5000));

        var run = Read($"rule r {{ strings: {strings} $a = \"a\" condition: any of ({sets} $*) }}");

        Assert.Equal("expansion-too-large", Assert.Single(run.Diagnostics.Errors).Kind);
    }

    [Fact]
    public void Any_text_gives_rules_or_diagnostics()
    {
        var dense = """
            import "pe" include "b.yar" global rule a { meta: x = -1 condition: true }
            rule b { strings: $a = "a\x00" xor(1-2) wide $b = { ~6? ( 61 [1-2] 62 | 63 ) } $ = "c" base64wide
            condition: for 2 of ($a, $) : ( # > 1 and $ at @b[1] + !b ) or 50% of them in (0..1KB) or all of (a*)
            or for any k, v in pe.x : ( k matches /a/i and not defined uint8(v.y[0x1] \ -2) )
            or with n = 1_0, m = #a : ( 2 of (n > m, $b, a, float32(n) > 1.5) ) }
            """;
        byte[][] samples = [File.ReadAllBytes(Repository.File("rules/example.yar")), Encoding.UTF8.GetBytes(dense)];
        var accepted = 0;

        Mutator.Fuzz(samples, quickRounds: 5000, parse: mutant =>
        {
            var run = new DialectRun(new YaraDialect(), "a.yar", mutant);
            accepted += run.Rules.Count(rule => rule.Literals().Any() && !rule.Requirement().HoldsOn([]));
        });

        Assert.NotEqual(0, accepted);
    }

    /// <summary>The marked line gives one error, and the rules around it are read.</summary>
    private static void AssertError(string marked, string kind, string cause)
    {
        var line = marked.Replace("»", "");

        var run = Read($"rule first {{ condition: true }}\n{line}\nrule last {{ condition: true }}");

        var error = Assert.Single(run.Diagnostics.Errors);
        Assert.Equal((kind, $"a.yar:2:{marked.IndexOf('»') + 1}"), (error.Kind, error.Location.ToString()));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(["first", "last"], run.Rules.Select(rule => rule.Name));
    }

    private static DialectRun Read(string text) => new(new YaraDialect(), "a.yar", text);
}
