using System.Text;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Stages.WholeRules;
using RuleFab.Tests.Support;
using RuleFab.Traffic;

namespace RuleFab.Tests.Rules.Yara;

/// <summary>The cases are model-written. Their verdicts, a digit for each file, are those of YARA-X 1.20.</summary>
public sealed class YaraXTests
{
    /// <summary>YARA refuses this rule, so it shows whose the file is.</summary>
    private const string Telltale = "rule x { condition: 1_0 == 0 }";

    private static readonly string[] Files = ["oat", "rye oat oat", "Oat\nrye\n", "{n`u an`u", "tot\v\0b2F0 rye"];

    [Theory]
    [InlineData("filesize > 1_0", "01001")]
    [InlineData("filesize < 0x0_9 or filesize == 0o1_3", "11100")]
    [InlineData("with n = #_a, m = n + #_b : (m == 3)", "01000")]
    [InlineData("with n = 0 : (with n = n + 4 : ($_a at n) and $_b at n)", "01000")]
    [InlineData("not with n = uint8(9) : (n == 0x61)", "00001")]
    [InlineData("2 of ($_a, $_b at 4, filesize < 9)", "10100")]
    [InlineData("1 of ($_b, x)", "01101")]
    [InlineData("50% of ($_a and not $_b, #_a > 1)", "11000")]
    [InlineData("any of (uint8(9) == 0x61, $_a)", "01000")]
    [InlineData("any of ($_a, uint8(9) == 0x61)", "11000")]
    [InlineData("not all of ($_b, uint8(9) == 0x61)", "10011")]
    [InlineData("none of ($_a, uint8(8) == 0)", "00011")]
    [InlineData("2 of ($_*, $_a)", "01000")]
    [InlineData("for 50% i in (0..3) : (uint8(i) == 0x74)", "00001")]
    [InlineData("for any of ($_a) : (for any of ($_b) : ($) and # == 2)", "01000")]
    [InlineData("for all of them : (1 of ($, filesize == 8))", "01100")]
    public void A_condition_has_its_verdicts_and_is_exact_in_a_core(string condition, string verdicts)
    {
        var rules = WithCondition(condition);

        AssertVerdicts(rules, verdicts);
        Assert.Equal(Coverage.Exact, RulePlan.Of(rules).Rules[^1].Coverage);
    }

    [Theory]
    [InlineData("not $_a at uint8(9)", "01001")]
    [InlineData("uint8(9) of them in (0..9)", "00000")]
    [InlineData("not any of them at uint8(9)", "11111")]
    [InlineData("not for uint8(9) i in (1..#_a) : (true)", "01111")]
    public void An_undefined_number_has_its_meaning_in_yara_x(string condition, string verdicts) =>
        AssertVerdicts(WithCondition(condition), verdicts);

    [Theory]
    [InlineData(@"""""""oat""""""", "11000")]
    [InlineData(@"""\x0b\0""", "00001")]
    [InlineData(@"""oat"" xor(1) fullword", "00010")]
    [InlineData("{ 72 [0x2-0o4] 6f }", "01000")]
    [InlineData("{ 4f [-3] 72 }", "00100")]
    [InlineData("{ ( 72 [2-] 74 | 00 00 ) }", "01000")]
    [InlineData("/(?i)OAT/", "11100")]
    [InlineData("/T.R/si", "00100")]
    [InlineData("/(?:oat ?){2}/", "01000")]
    [InlineData(@"/(?P<n>\x{6f})at\z/", "11000")]
    [InlineData(@"/\Arye/", "01000")]
    [InlineData("/(?m)^rye$/", "00100")]
    [InlineData("/[[:upper:]]at/", "00100")]
    [InlineData(@"/t\v/", "00001")]
    [InlineData("/t.{0,300}?r/", "00001")]
    public void A_string_has_its_verdicts(string definition, string verdicts) =>
        AssertVerdicts(WithString(definition), verdicts);

    [Theory]
    [InlineData(@"with s = ""oat"" : ($_a and s.len() == 3)", "11000")]
    [InlineData("$_b and float32(0) < 1_0.5", "01101")]
    [InlineData("$_b and 0 of ($_b)", "01101")]
    public void What_is_not_evaluated_is_a_caveat(string condition, string verdicts) =>
        AssertVerdicts(WithCondition(condition), verdicts, caveats: 1);

    [Fact]
    public void A_base64_string_is_a_caveat() =>
        AssertVerdicts(WithString("\"oat\" base64"), "00001", caveats: 1);

    [Theory]
    [InlineData("/(?x) a/")]
    [InlineData("/(?u)a/")]
    [InlineData(@"/\u0061/")]
    [InlineData(@"/\x{e9}/")]
    [InlineData(@"/\b{start}a/")]
    [InlineData("/[a[b]]/")]
    [InlineData("/[a-z&&b]/")]
    [InlineData("/[a-z--b]/")]
    [InlineData("/[a--b]/")]
    public void A_regex_that_is_beyond_the_parser_is_an_error(string regex) =>
        Assert.Equal("unsupported-regex", Load.Error(() => WithString(regex)).Kind);

    [Theory]
    [InlineData("meta: a = \"\"\"one\n\\\"two\\\"\"\"\" condition: true", true)]
    [InlineData("meta: a = -1.5 condition: true", true)]
    [InlineData("condition: with n = 1 : (n)", true)]
    [InlineData("condition: pe.sections.len() > 1", true)]
    [InlineData("strings: $a = /a(?:b)/ condition: $a", true)]
    [InlineData(@"strings: $a = /[\x{61}]/ condition: $a", true)]
    [InlineData(@"strings: $a = /\(?a[(?]\\x{2}/ condition: $a", false)]
    [InlineData("meta: with = \"1_0\" condition: with or 7 % with == 1", false)]
    [InlineData("strings: $a = { 61 [-] 62 [1-] 63 } condition: 1 of ($a) and 50% of them", false)]
    public void Only_what_yara_refuses_makes_a_file_that_of_yara_x(string body, bool isYaraX)
    {
        var run = new DialectRun(new YaraDialect(), "a.yar", $"import \"pe\" rule r {{ {body} }}");

        Assert.Equal(isYaraX, ((YaraRule)run.Last).Namespace.IsYaraX);
    }

    [Fact]
    public void A_sum_that_doubles_with_each_name_is_left_to_the_host()
    {
        var doublings = string.Concat(Enumerable.Repeat(", n = n + n", 60));

        var rules = WithCondition($"with n = #_a{doublings} : (n > 0)");

        Assert.Equal(Coverage.Candidate, RulePlan.Of(rules).Rules[^1].Coverage);
    }

    private static ImmutableArray<RuleLogic> WithCondition(string condition) =>
        LoadedLogic.Of("yara", $"{Telltale} rule r {{ strings: $_a = \"oat\" $_b = \"rye\" condition: {condition} }}");

    private static ImmutableArray<RuleLogic> WithString(string definition) =>
        LoadedLogic.Of("yara", $"{Telltale} rule r {{ strings: $a = {definition} condition: $a }}");

    private static void AssertVerdicts(ImmutableArray<RuleLogic> rules, string verdicts, int caveats = 0)
    {
        var packets = Files.Select(file => new Packet(1, Encoding.Latin1.GetBytes(file)));

        Assert.Equal(Files.Where((_, index) => verdicts[index] == '1'), rules[^1].FiresOn(Files));
        Assert.Equal(caveats, rules[^1].Caveats.Length);
        StageRun.AssertAgrees(rules, packets, width: 2, _ => "the rule");
    }
}
