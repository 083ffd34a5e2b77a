using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Model;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Rules.ClamAv;

public sealed class ClamAvLiteralTests
{
    [Theory]
    [InlineData("6162??6364*6566{3}674?68", "ab cd ef g h")]
    [InlineData("6162(63|64)6566!(67|68)", "ab ef")]
    [InlineData("4162::i", "ab/i")]
    [InlineData("6162??63::w", "a|00|b|00| c|00|")]
    [InlineData("4162::wai", "ab/i a|00|b|00|/i")]
    [InlineData("6162::af", "ab")]
    public void The_literals_are_the_runs_of_fixed_bytes(string body, string expected) =>
        Assert.Equal(expected, string.Join(' ', Read($"A;Target:0;0;{body}").Literals().Select(p => p.Show())));

    [Fact]
    public void A_subsignature_that_must_be_absent_still_gives_its_literal() =>
        Assert.Equal(["aa", "bb"], Read("A;Target:0;0&1=0;6161;6262").Literals().Select(p => p.Show()));

    [Theory]
    [InlineData("6162*6364", "all(ab, cd)")]
    [InlineData("6162(6364|6566)", "all(ab, 1 of(cd, ef))")]
    [InlineData("6162(6364|??)", "ab")]
    [InlineData("6162(6364|)", "ab")]
    [InlineData("6162!(6364|6566)", "ab")]
    [InlineData("6162::wa", "1 of(ab, a|00|b|00|)")]
    public void A_body_needs_its_runs_and_one_branch_of_each_alternative(string body, string expected) =>
        Assert.Equal(expected, Read($"A;Target:0;0;{body}").Requirement().Show());

    [Theory]
    [InlineData("0&1|2", "all(aa, 1 of(bb, cc))")]
    [InlineData("0&1=0&2<5", "aa")]
    [InlineData("0|2=0", "all()")]
    [InlineData("0>0&2=3", "all(aa, cc)")]
    [InlineData("(0|2)=0", "all()")]
    [InlineData("(0|2)<4", "all()")]
    [InlineData("(0|2)<4,1", "1 of(aa, cc)")]
    [InlineData("(0|1|2)>5", "1 of(aa, bb, cc)")]
    [InlineData("(0|1|2)>1,2", "2 of(aa, bb, cc)")]
    [InlineData("((0&1)|2)>1,2", "1 of(all(aa, bb), cc)")]
    [InlineData("(0|0|1|2)>1,2", "2 of(aa, bb, cc)")]
    [InlineData("(0=0|2)>0,2", "all()")]
    public void An_expression_needs_nothing_of_a_part_that_can_hold_with_no_match(string expression, string expected) =>
        Assert.Equal(expected, Read($"A;Target:0;{expression};6161;6262;6363").Requirement().Show());

    [Theory]
    [InlineData("0|1/x/", "1 of(aa, bb)")]
    [InlineData("0=0/x/", "all()")]
    [InlineData("1(>>2#ib1#=3)", "bb")]
    [InlineData("${1-2}3$", "all()")]
    [InlineData("fuzzy_img#0123456789abcdef", "all()")]
    public void A_subsignature_with_no_body_needs_what_its_trigger_needs(string subsignature, string expected) =>
        Assert.Equal(expected, Read($"A;Target:0;2;6161;6262;{subsignature}").Requirement().Show());

    [Fact]
    public void Triggers_that_name_each_other_do_not_multiply()
    {
        var regexes = string.Join(';', Enumerable.Range(0, 63).Select(i => $"{i}&{i}/x/"));

        Assert.Equal("aa", Read($"A;Target:0;0&63;6161;{regexes}").Requirement().Show());
    }

    [Fact]
    public void A_regex_that_is_named_again_and_again_repeats_its_trigger_only_eight_times()
    {
        var rule = Read($"A;Target:0;{string.Join('&', Enumerable.Repeat(1, 1000))};6161;0/x/");

        Assert.Equal(8, Assert.IsType<Requirement.All>(rule.Requirement()).Parts.Length);
    }

    [Theory]
    [InlineData("A:0:*:616263", false)]
    [InlineData("A:3:*:616263", true)]
    [InlineData("A;Target:7;0;616263", true)]
    public void A_literal_for_a_normalised_file_is_marked_as_decoded(string line, bool decoded) =>
        Assert.Equal(decoded, Assert.IsType<Requirement.Literal>(Read(line).Requirement()).Decoded);

    private static Rule Read(string line) => new DialectRun(new ClamAvDialect(), "a.ldb", line).Last;
}
