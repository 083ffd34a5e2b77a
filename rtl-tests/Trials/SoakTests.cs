using RuleFab.Cores;
using RuleFab.TestSupport.Soak;

namespace RuleFab.RtlTests.Trials;

public class SoakTests
{
    /// <summary>The start of what <c>./build.sh soak</c> runs.</summary>
    [Fact]
    public async Task The_first_configurations_pass()
    {
        var simulated = 0;
        for (var seed = 1; simulated < 24; seed++)
        {
            var outcome = await SoakRun.AsideAsync(SoakDraw.Of(seed));

            Assert.True(outcome.Fault is null, $"{outcome.Case}\n{outcome.Fault}");
            simulated += outcome.Refusal is null ? 1 : 0;
            Assert.True(seed < 100, $"Most configurations are refused: {outcome.Refusal}");
        }
    }

    [Fact]
    public void Every_engine_is_drawn() => Assert.Equal(
        EngineList.All.Select(engine => engine.Name).Order(),
        Enumerable.Range(1, 2000).Select(seed => SoakDraw.Of(seed).Engine).Distinct().Order());

    [Fact]
    public async Task A_fault_is_found_and_shrunk_to_one_rule_and_one_packet()
    {
        var one = Case(["icarus"], "--width 2", "--set tag_bits=9", "--set offset_bits=20");
        var tamper = Edit("rtl/rulefab_results.v", "offset + BEAT_BYTES", "offset");

        var failing = await SoakRun.AsideAsync(one, tamper);
        var small = await new Shrinker(failing.Case, async c => (await SoakRun.AsideAsync(c, tamper)).Fault is not null)
            .ShrinkAsync();

        Assert.NotNull(failing.Fault);
        Assert.Equal((1, 1, 0, 0), (small.Rules.Length, small.Traffic?.Length, small.Options.Length, small.StallSeed));
    }

    [Fact]
    public async Task Twins_that_are_both_right_but_differ_in_a_cycle_are_a_fault()
    {
        var one = Case(["icarus", "ghdl"], "--set replicas=2");

        var outcome = await SoakRun.AsideAsync(
            one, Edit("rtl/rulefab_dispatcher.v", "if (backlog[probe] < backlog[idlest])", "if (0)"));

        Assert.StartsWith("the simulators first differ", outcome.Fault, StringComparison.Ordinal);
    }

    private static SoakCase Case(ImmutableArray<string> simulators, params ImmutableArray<string> options) => new()
    {
        Seed = 1,
        Extension = "txt",
        Rules = ["he\n", "she\n", "his\n"],
        Engine = "dcam",
        Options = options,
        Simulators = simulators,
        StallSeed = 7,
    };

    private static Action<string> Edit(string file, string before, string after) => core =>
    {
        if (Path.Combine(core, file) is var path && File.Exists(path))
        {
            File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));
        }
    };
}
