using RuleFab.Engines;
using RuleFab.Engines.Nfa;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>The circuit against the golden model, on random rules.</summary>
public class StagePropertyTests
{
    private const int RulesInCore = 30;
    private const int Packets = 60;

    [Fact]
    public void Position_chains_agree() => AssertAgrees(RandomRules.Positions);

    [Fact]
    public void Lengths_and_byte_tests_agree() => AssertAgrees(RandomRules.Numbers);

    [Fact]
    public void Regexes_agree() => AssertAgrees(RandomRules.Regexes);

    [Fact]
    public void Regexes_agree_where_a_string_is_one_state() =>
        AssertAgrees(RandomRules.Strings, new NfaSettings { StringBytes = 4 });

    [Fact]
    public void Jumps_agree() => AssertAgrees(RandomRules.Jumps);

    [Fact]
    public void All_of_them_together_agree() => AssertAgrees(RandomRules.Everything);

    /// <summary>With no tool named, a rule is read as all three would.</summary>
    [Theory]
    [InlineData("suricata")]
    [InlineData("snort")]
    public void The_readings_of_other_tools_agree(string dialect) =>
        AssertAgrees(RandomRules.Disputed, dialect: dialect);

    private static void AssertAgrees(
        Func<RandomRules, string>[] kinds, LogicSettings? engine = null, string dialect = "snort3")
    {
        int[] widths = [1, 2, 4, 1, 3, 8];
        foreach (var round in RandomRegexes.Seeds(usual: widths.Length))
        {
            var random = new RandomRules(round);
            List<string> options = [.. Enumerable.Range(0, RulesInCore).Select(_ => random.Options(kinds))];
            var lines = options.Select((one, sid) => $"alert udp any any -> any any ({one} sid:{sid + 1};)\n");
            var rules = LoadedLogic.Of(dialect, string.Concat(lines));
            var packets = Enumerable.Range(1, Packets).Select(random.Packet);

            var width = widths[round % widths.Length];
            var firings = StageRun.AssertAgrees(rules, packets, width, rule => options[rule], engine);

            Assert.InRange(firings, 1, RulesInCore * Packets * 3 / 4);
        }
    }
}
