using System.Text;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Support;
using RuleFab.Traffic.Flows;

namespace RuleFab.Tests.Faults;

/// <summary>Both sides of the limits on evaluating regexes and whole rules, as the manual gives them.</summary>
public class SearchLimitTests
{
    /// <summary>Bytes at which no match can start take no step, so they move the limit and not the work.</summary>
    [Fact]
    public void A_search_takes_up_to_20000000_steps_and_100_for_each_byte()
    {
        var matcher = new RegexMatcher(RegexPattern.Parse($@"(a){Times(@"\1", 999)}b").Root);
        var steps = Search(length: 1_000_000).Steps;
        var enough = (int)(steps - 20_000_000 + 99) / 100;

        Assert.Equal((false, true), (Search(enough).GaveUp, Search(enough - 1).GaveUp));

        RegexResult<RegexMatch> Search(int length) =>
            matcher.Successive(Encoding.ASCII.GetBytes(Times("a", 24_000).PadRight(length, '-')));
    }

    /// <summary>Each round leaves a choice open, and so does the one that fails.</summary>
    [Theory]
    [InlineData(4_000_000, false)]
    [InlineData(4_000_001, true)]
    public void A_search_keeps_up_to_4000000_choices_open(int choices, bool givesUp)
    {
        var matcher = new RegexMatcher(RegexPattern.Parse("^(?:ab)*").Root);

        Assert.Equal(givesUp, matcher.Successive(Encoding.ASCII.GetBytes(Times("ab", choices - 1))).GaveUp);
    }

    /// <summary>The loop and its two bounds are a term each, and so is every round.</summary>
    [Theory]
    [InlineData(100, false)]
    [InlineData(99, true)]
    public void A_rule_takes_up_to_20000000_steps_and_100_for_each_byte(int bytes, bool givesUp)
    {
        var rounds = ((20_000_000 + (100 * 100)) / 8) - 3;

        var rule = Yara($"for all i in (1..{rounds}) : (true)");

        Assert.Equal(givesUp, Assert.Single(rule.Evaluate(Times("-", bytes))).Undecided);
    }

    [Theory]
    [InlineData(16_777_215, false)]
    [InlineData(16_777_216, true)]
    public void Up_to_16777215_matches_of_a_string_are_kept(int matches, bool givesUp)
    {
        var rule = LoadedLogic.Of("yara", "rule r { strings: $a = \"a\" fullword condition: not $a }").Single();

        Assert.Equal(givesUp, Assert.Single(rule.Evaluate(new string('a', matches))).Undecided);
    }

    [Theory]
    [InlineData(1_000_000)]
    [InlineData(1_000_001)]
    public void A_yara_string_has_up_to_a_million_matches(int occurrences) =>
        Assert.Single(Yara("#_a == 1000000").FiresOn([new string('a', occurrences)]));

    [Fact]
    public void A_clamav_signature_needs_a_file_of_6_bytes() =>
        Assert.Equal(["oat---"], LoadedLogic.Of("clamav", "A:0:*:6f6174").Single().FiresOn(["oat--", "oat---"]));

    /// <summary>An answer in a flow that was forgotten opens a new one.</summary>
    [Theory]
    [InlineData(65_536, FlowState.ToClient | FlowState.Established)]
    [InlineData(65_537, FlowState.ToServer)]
    internal void Up_to_65536_flows_are_followed(int flows, FlowState ofFirstAnswer)
    {
        var tracker = new FlowTracker();
        for (var client = 1u; client <= flows; client++)
        {
            tracker.Follow(LoadedLogic.Udp with { Source = client });
        }

        Assert.Equal(ofFirstAnswer, tracker.Follow(LoadedLogic.Udp with { Destination = 1 }).Flow);
    }

    [Fact]
    public void A_core_counts_up_to_256() => AssertExactUpTo(256, n => Yara($"#_a >= {n}"));

    [Fact]
    public void A_core_unrolls_up_to_256_rounds() =>
        AssertExactUpTo(256, n => Yara($"for any i in (1..{n}) : ($_a at i)"));

    /// <summary>The "and" is a term too.</summary>
    [Fact]
    public void A_core_takes_up_to_20000_terms() =>
        AssertExactUpTo(20_000, n => Yara($"{Times("true and ", n - 2)}$_a"));

    [Fact]
    public void A_core_takes_up_to_200_levels() => AssertExactUpTo(200, n =>
    {
        var chain = Enumerable.Range(2, n - 1).Select(level => $"rule r{level} {{ condition: r{level - 1} }}\n");
        return LoadedLogic.Of("yara", $"rule r1 {{ strings: $a = \"a\" condition: $a }} {string.Concat(chain)}")[^1];
    });

    private static void AssertExactUpTo(int most, Func<int, RuleLogic> rule) => Assert.Equal(
        [Coverage.Exact, Coverage.Candidate],
        RulePlan.Of([rule(most), rule(most + 1)]).Rules.Select(planned => planned.Coverage));

    private static RuleLogic Yara(string condition) =>
        LoadedLogic.Of("yara", $"rule r {{ strings: $_a = \"a\" condition: {condition} }}").Single();

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
