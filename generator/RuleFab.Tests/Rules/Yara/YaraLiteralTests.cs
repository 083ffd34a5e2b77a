using RuleFab.Rules.Model;
using RuleFab.Rules.Yara;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Rules.Yara;

public sealed class YaraLiteralTests
{
    private const string Strings = "strings: $_a = \"a\" $_b = \"b\" $_c = \"c\" $_regex = /r/";

    // The base64 forms are those that `yara -s` prints.
    [Theory]
    [InlineData(@"""q\""\\\t\r\n\x00é""", "q|22 5c 09 0d 0a 00 c3 a9|")]
    [InlineData("\"Ab\" nocase fullword", "ab/i")]
    [InlineData("\"ab\" wide", "a|00|b|00|")]
    [InlineData("\"Ab\" wide ascii nocase", "ab/i a|00|b|00|/i")]
    [InlineData("\"ab\" xor(1-3)", "`c c` ba")]
    [InlineData("\"AB\" xor(0x20) wide", "a b ")]
    [InlineData("\"hello\" base64", "aGVsbG hlbGxv oZWxsb")]
    [InlineData("\"hello\" base64 wide", "aABlAGwAbABvA gAZQBsAGwAbw oAGUAbABsAG8A")]
    [InlineData("\"h\" base64 base64wide", "a o a|00| o|00|")]
    [InlineData("\"h\" base64(\"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+/\")", "A O")]
    [InlineData("{ 61 62 ?? 63 [2] 64 ~65 ( 66 | 67 ) }", "ab c d")]
    [InlineData("{ ( 61 62 | 63 ( 64 | 65 ) ) ?? }", "ab c")]
    [InlineData("/abc/", "")]
    public void A_string_gives_each_of_its_forms(string value, string expected)
    {
        var rule = Read($"rule r {{ strings: $a = {value} condition: not $a }}");

        Assert.Equal(expected, string.Join(' ', rule.Literals().Select(literal => literal.Show())));
    }

    [Fact]
    public void Xor_with_no_keys_takes_all_256() =>
        Assert.Equal(256, Read("rule r { strings: $a = \"ab\" xor condition: $a }").Literals().Distinct().Count());

    [Theory]
    [InlineData("\"ab\" xor(1-2)", "1 of(`c, c`)")]
    [InlineData("\"ab\" ascii wide", "1 of(ab, a|00|b|00|)")]
    [InlineData("\"hello\" base64", "1 of(aGVsbG, hlbGxv, oZWxsb)")]
    [InlineData("{ 61 ( 62 | 63 ?? 64 ) }", "all(a, 1 of(b, all(c, d)))")]
    [InlineData("{ 61 ( 62 | ~63 ) }", "a")]
    public void A_string_needs_one_of_its_forms(string value, string expected) =>
        Assert.Equal(expected, Read($"rule r {{ strings: $a = {value} condition: $a }}").Requirement().Show());

    [Theory]
    [InlineData("$_a at 0 and ($_b or $_c in (0..9))", "all(a, 1 of(b, c))")]
    [InlineData("$_a and not $_b and $_regex and filesize < 9", "a")]
    [InlineData("2 of ($_a, $_b, $_c)", "2 of(a, b, c)")]
    [InlineData("2 of them", "1 of(a, b, c)")]
    [InlineData("all of them", "all(a, b, c)")]
    [InlineData("34% of ($_a, $_b, $_c)", "2 of(a, b, c)")]
    [InlineData("(3 - 2) of ($_a, $_b)", "1 of(a, b)")]
    [InlineData("#_a > 0 and 2 == #_b and #_c", "all(a, b, c)")]
    [InlineData("#_a != 0", "a")]
    [InlineData("#_a + #_b >= 3", "1 of(a, b)")]
    [InlineData("#_a > #_b", "1 of(a, b)")]
    [InlineData("uint8(@_a[2] + !_b) != 0", "all(a, b)")]
    [InlineData("defined @_a", "a")]
    [InlineData("for 2 of ($_a, $_b, $_c) : (# > 1)", "2 of(a, b, c)")]
    [InlineData("for any i in (1..#_a) : (@_a[i] == 4)", "a")]
    [InlineData("for all i in (1..2) : ($_a at i)", "a")]
    public void A_condition_needs_the_strings_without_which_it_fails(string condition, string expected) =>
        Assert.Equal(expected, Read($"rule r {{ {Strings} condition: {condition} }}").Requirement().Show());

    [Theory]
    [InlineData("not $_a")]
    [InlineData("$_a or not $_b")]
    [InlineData("$_a or $_regex")]
    [InlineData("$_a or filesize < 9")]
    [InlineData("any of them")]
    [InlineData("none of ($_a, $_b)")]
    [InlineData("0 of ($_a, $_b)")]
    [InlineData("#_c of ($_a, $_b)")]
    [InlineData("#_a == 0")]
    [InlineData("#_a < 3")]
    [InlineData("#_a >= 0")]
    [InlineData("#_a != 2")]
    [InlineData("#_a > -1")]
    [InlineData("#_a == #_b")]
    [InlineData("#_a + 1 > 0")]
    [InlineData("#_a > filesize - 9")]
    [InlineData("not defined @_a")]
    [InlineData("for all of ($_a, $_b) : (not $)")]
    [InlineData("for all of ($_a, $_b) : (# < 2)")]
    [InlineData("for none of ($_a, $_b) : ($)")]
    [InlineData("for none i in (1..2) : ($_a at i)")]
    [InlineData("for all i in (1..#_a) : (@_a[i] > 4)")]
    public void A_condition_that_can_hold_with_no_literal_needs_none(string condition) =>
        Assert.Equal("all()", Read($"rule r {{ {Strings} condition: {condition} }}").Requirement().Show());

    [Theory]
    [InlineData("x and not y", "x")]
    [InlineData("any of (x, y)", "1 of(x, y)")]
    [InlineData("x or external", "all()")]
    public void A_rule_needs_what_the_rules_that_it_names_need(string condition, string expected)
    {
        var rule = Read($$"""
            private rule x { strings: $ = "x" condition: all of them }
            global rule y { strings: $ = "y" condition: all of them }
            rule r { condition: {{condition}} }
            """);

        Assert.Equal(expected, rule.Requirement().Show());
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("{0} and {0}")]
    public void A_long_chain_of_rules_is_followed_only_so_far(string link)
    {
        var chain = Enumerable.Range(0, 20_000)
            .Select(i => $"rule r{i + 1} {{ condition: {link.Replace("{0}", $"r{i}")} }}\n");

        var rule = Read(
            $"rule r0 {{ condition: true }} {string.Concat(chain)} rule r {{ {Strings} condition: $_a and r20000 }}");

        Assert.Equal("a", rule.Requirement().Show());
    }

    [Theory]
    [InlineData("$_a or ", "$_b")]
    [InlineData("#_a + ", "#_b > 0")]
    public void A_long_flat_chain_is_read(string repeated, string last)
    {
        var condition = string.Concat(Enumerable.Repeat(repeated, 100_000)) + last;

        var requirement = Read($"rule r {{ {Strings} condition: $_c and ({condition}) }}").Requirement();

        Assert.True(requirement.HoldsOn("bc"u8.ToArray()));
        Assert.False(requirement.HoldsOn("ab"u8.ToArray()));
    }

    private static Rule Read(string text) => new DialectRun(new YaraDialect(), "a.yar", text).Last;
}
