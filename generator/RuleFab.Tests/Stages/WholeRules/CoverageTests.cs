using System.Text;
using RuleFab.Rules.Model;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Support;
using RuleFab.Traffic;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>Which rules are exact, and what the circuit makes of those that are and of those that are not.</summary>
public class CoverageTests
{
    [Theory]
    [InlineData("""content:"a"; content:"b",distance 1,within 1;""", "a---a-b", "a---ab-")]
    [InlineData("""content:"a"; content:!"b",within 20; content:"c",within 2;""", "acb-a-c", "acb-acb")]
    [InlineData("""content:"a"; content:!"b",distance 0; content:"c",distance 0;""", "acba-c", "acba-cb")]
    [InlineData("""content:"b"; content:"a",distance -4,within 1;""", "b-a--b", "ba---b")]
    [InlineData("""content:"a"; isdataat:2,relative; content:!"b",within 30;""", "aba---", "aba--")]
    [InlineData("""content:"a",startswith; content:"b",distance 0,endswith;""", "abab", "abab-")]
    [InlineData("""content:"a"; content:!"b",distance 1,endswith;""", "a-ab", "a--b")]
    [InlineData("""content:"="; byte_test:4,>,255,0,relative,string,hex;""", "=ff =100", "=ff =0ff")]
    [InlineData("""pcre:"/n\d+/"; content:"5",within 2;""", "n55-5", "n555")]
    [InlineData("""pcre:"/(?<=a )b/";""", "b a b", "b-b")]
    [InlineData("""content:"a"; pcre:!"/^b+c/R";""", "abcabb", "abcabbc")]
    [InlineData("""byte_jump:1,0,align; content:"x",within 1;""", "\u0001----x", "\u0001-x---")]
    [InlineData("""byte_extract:1,0,n; content:"x",distance n,within 1;""", "\u0002--x", "\u0002-x-")]
    [InlineData("""content:"a",offset 100000;""", null, "a")]
    public void A_chain_is_exact(string options, string? fires, string quiet)
    {
        var rule = LoadedLogic.Options(options);

        Assert.Empty(RulePlan.Of([rule]).Rules[0].Reasons);
        Assert.Equal((true, false), (Fires(rule, fires ?? $"{new string('-', 100_000)}a"), Fires(rule, quiet)));
    }

    [Theory]
    [InlineData("""pcre:"/<(\w)\1>/";""", "back-reference", "<aa>", "<a>")]
    [InlineData("""pcre:!"/<(\w)\1>/"; dsize:4;""", "back-reference", "<ab>", "<a>")]
    [InlineData("""content:"a"; byte_jump:1,0,relative; content:"x",within 1;""", "several cursors", "a\0x", "xa\0")]
    [InlineData("""content:"a"; byte_jump:1,0,relative,from_beginning; content:"x",within 1;""", "back", "xa\0", "a\0")]
    [InlineData("""byte_extract:1,0,n; content:"x",within n;""", "byte_extract", "\u0002-x", "x--")]
    [InlineData("""content:"a"; content:!"b",within 3000; content:"c",within 1;""", "too far", "ac", "a-c")]
    [InlineData("""content:"a"; content:"b",distance -3000,within 3000;""", "too far", "ba", "a")]
    [InlineData("""ipopts:rr; content:"a";""", "ipopts", "a", "b")]
    public void What_cannot_be_built_is_over_approximated_and_says_why(
        string options, string reason, string fires, string quiet)
    {
        var rule = LoadedLogic.Options(options);
        var planned = RulePlan.Of([rule]).Rules[0];

        Assert.Equal(Coverage.Candidate, planned.Coverage);
        Assert.Contains(reason, Assert.Single(planned.Reasons), StringComparison.Ordinal);
        Assert.Equal((true, false), (Fires(rule, fires), Fires(rule, quiet)));
    }

    [Fact]
    public void A_distance_too_long_for_a_shift_register_keeps_its_lower_end()
    {
        var rule = LoadedLogic.Options("""content:"a"; content:"b",distance 9000,within 1;""");

        var fired = Enumerable.Range(8999, 3).Select(gap => Fires(rule, $"a{new string('-', gap)}b"));

        Assert.Equal([false, true, true], fired);
        Assert.Equal(Coverage.Candidate, RulePlan.Of([rule]).Rules[0].Coverage);
    }

    [Fact]
    public void The_codes_of_each_flag_are_one_run_and_an_unsupported_rule_has_none()
    {
        string[] actions = ["pass", "alert", "drop"];
        string[] options = ["rev:1;", "flowbits:isset,x;", "tcp.hdr; content:\"a\";"];
        var text = actions.SelectMany(_ => options, (action, one) => $"{action} tcp any any -> any any ({one})\n");

        var plan = RulePlan.Of(LoadedLogic.Of("snort", string.Concat(text)));

        Assert.Equal([6, 5, null, 1, 4, null, 2, 3, null], plan.Rules.Select(rule => rule.Code));
    }

    private static bool Fires(RuleLogic rule, string payload)
    {
        var packet = new Packet(1, Encoding.Latin1.GetBytes(payload)) { Header = LoadedLogic.Udp };
        int[] widths = [1, 4];
        return widths.Select(width => StageRun.Model(RulePlan.Of([rule]), width).Evaluate(packet).Count > 0)
            .Distinct()
            .Single();
    }
}
