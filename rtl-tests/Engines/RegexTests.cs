using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Stages.Deduplication;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.RtlTests.Engines;

public class RegexTests
{
    /// <summary>Each kind of circuit, with the ends that follow from reading the regex.</summary>
    private static readonly (string Regex, string Packet, int[] Ends)[] Cases =
    [
        ("/^ab/m", "ab\nab ab\n", [2, 5]),
        ("/ab$/", "ab\nab\n", [5]),
        ("/ab$/E", "ab\nab", [5]),
        (@"/\bab\b/", "ab abc ab", [2, 9]),
        ("/ab(?!cdefgh)/", "abcdefgh abcdefg", [11]),
        ("/(?<=xy.)a/", "xy-a y-a xyaa", [4, 13]),
        ("/x(ab|c)*y/", "xy xcabcy xay", [2, 9]),
        ("/x(a+b?)+y/", "xaababy xby", [7]),
        ("/xa{12,}/", "xaaaaaaaaaaaaa aaaaaaaaaaaa", [13, 14]),
        ("/x.{0,12}y/", "x123456789012y x1234567890123y xx123456789012y", [14, 46]),
        ("/xa{10,11}/", "xaaaaaaaaaaaaa", [11, 12]),
        ("/x.{20}/", "xx3x56789012345678901234", [21, 22, 24]),
        (@"/=(['""])a\1/", "='a' =\"a' =\"a\"", [4, 14]),
        ("/b+xyzzy/", "bxyzzy xyzzy bxxyzzy", [6]),
        ("/A+/i", "aAb", [1, 2]),
    ];

    private static PatternSet Patterns => new(
        [Notation.Pattern("ab"), Notation.Pattern("aa/i")],
        Cases.Select(one => one.Regex).Append(@"/<(\w+)\1>/").Select(text => RegexPattern.ParseSlashed(text)));

    [Theory]
    [InlineData("nfa 1 string_bytes=6", "icarus")]
    [InlineData("nfa 1 results=per-packet", "ghdl")]
    [InlineData("nfa 4 string_bytes=6", "verilator")]
    [InlineData("nfa 8 records=on", "icarus")]
    [InlineData("nfa 6 replicas=3 replica_buffer=16", "icarus")]
    [InlineData("nfa 4 replicas=2 replica_buffer=16 flow_control=elastic", "ghdl")]
    [InlineData("shift-or 2", "ghdl")]
    public async Task Every_case_passes_and_so_does_generated_stimulus(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(variant, simulator, Patterns);
        var generated = Stimulus.Short(Patterns, bench.Core.Spec.Width);

        var reported = await bench.ReportedAsync(
            Cases.Select(one => new Transfer(Notation.Bytes(one.Packet))).Concat(generated), stallSeed: 5);

        Assert.All(Cases.Index(), one => Assert.Equal(
            one.Item.Ends.Take(
                bench.Core.Spec.Stage<DeduplicationStage>().Results == ResultForm.PerPacket ? 1 : int.MaxValue),
            reported[(one.Index + 1, one.Item.Regex)]));
    }

    [Theory]
    [InlineData("nfa 4", "icarus")]
    [InlineData("nfa 2", "ghdl")]
    [InlineData("dfa 1 table_states=64 table_classes=16", "icarus")]
    public async Task Random_regexes_agree_with_the_golden_model(string variant, string simulator)
    {
        var random = new RandomRegexes(seed: 3, longestCount: 12);
        var patterns = new PatternSet([], Enumerable.Range(0, 20).Select(_ => random.Next()));
        using var bench = await Bench.BuildAsync(variant, simulator, patterns);

        var reported = await bench.ReportedAsync(
            Enumerable.Range(0, 40).Select(_ => new Transfer(random.Subject())), stallSeed: 2);

        Assert.True(reported.Sum(ends => ends.Count()) > 1000);
    }

    /// <summary>Nine regexes fill several rows of hits. All end at an 'a', one at a 'b', and none at a 'c'.</summary>
    [Theory]
    [InlineData("nfa 1", "icarus")]
    [InlineData("nfa 4", "ghdl")]
    [InlineData("nfa 2 flow_control=elastic", "icarus")]
    [InlineData("dfa 1 table_regexes=4 table_states=16 table_classes=8", "ghdl")]
    public async Task A_byte_takes_a_further_cycle_only_for_each_further_regex(string variant, string simulator)
    {
        var regexes = Enumerable.Range(1, 8).Select(other => $"[a{other}]").Append("[ab](?!dd)");
        using var bench = await Bench.BuildAsync(
            variant, simulator, new PatternSet([], regexes.Select(text => RegexPattern.Parse(text))));
        var beats = 20 * 8 / bench.Core.Spec.Width;
        async Task<(long Cycles, long Stalls)> RunAsync(string packet)
        {
            var verdict = await bench.VerdictAsync(Enumerable.Repeat(new Transfer(Notation.Bytes(packet)), 20));
            return (verdict.Cycles - bench.Core.Latency, verdict.StallCycles);
        }

        Assert.Equal((beats, 0), await RunAsync("bbbbcbcb"));
        Assert.Equal(beats + (20 * 8), (await RunAsync("bbbbcbab")).Cycles);
    }

    [Theory]
    [InlineData("nfa 1")]
    [InlineData("nfa 16")]
    [InlineData("dfa 3 table_states=32 table_classes=16")]
    [InlineData("nfa 2 flow_control=elastic")]
    public async Task The_linters_print_nothing(string variant)
    {
        foreach (var patterns in new[] { Patterns, new PatternSet([], [RegexPattern.Parse("a^")]) })
        {
            await LintTests.Lint(patterns, EngineVariants.Spec(variant, Language.Verilog));
            await LintTests.Lint(patterns, EngineVariants.Spec(variant, Language.Vhdl));
        }
    }
}
