using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Engines;

/// <summary>
/// All cases in one core, as a Verilator build for each would take an hour. A class for each runs them side by side.
/// </summary>
public static class CaseTests
{
    internal static PatternSet AllPatterns => Notation.Patterns(RtlCase.All.SelectMany(one => one.Patterns));

    /// <summary>Every case goes through every lane, so an interpreter's time grows with the width squared.</summary>
    private const int WidestInterpreted = 8;

    /// <summary>The hashed engine takes long to build, and <see cref="HashedTests"/> runs the cases on it.</summary>
    public static TheoryData<string> Defaults =>
    [
        .. EngineVariants.Defaults.Where(variant => !variant.StartsWith("hashed", StringComparison.Ordinal)),
        "shift-or 8 replicas=4 results=per-packet",
    ];

    public static TheoryData<string> AllVariants => [.. EngineVariants.All];

    /// <summary>Every other narrow variant.</summary>
    public static TheoryData<string> NarrowVariants(int half) =>
    [
        .. EngineVariants.All.Where(variant => EngineVariants.Spec(variant).Width <= WidestInterpreted)
            .Where((_, index) => index % 2 == half),
    ];

    private static async Task<List<string>> PassAllCases(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(variant, simulator, AllPatterns);
        await bench.PassAsync(RtlCase.All);
        return bench.Trace;
    }

    private static async Task PassAsTwins(string variant) =>
        Assert.Equal(await PassAllCases(variant, "icarus"), await PassAllCases(variant, "ghdl"));

    public class EvenTwins
    {
        [Theory]
        [MemberData(nameof(NarrowVariants), 0, MemberType = typeof(CaseTests))]
        public Task Every_case_passes_in_both_languages_in_the_same_cycles(string variant) => PassAsTwins(variant);
    }

    public class OddTwins
    {
        [Theory]
        [MemberData(nameof(NarrowVariants), 1, MemberType = typeof(CaseTests))]
        public Task Every_case_passes_in_both_languages_in_the_same_cycles(string variant) => PassAsTwins(variant);
    }

    public class InVerilator
    {
        [Theory]
        [MemberData(nameof(Defaults), MemberType = typeof(CaseTests))]
        public Task Every_case_passes(string variant) => PassAllCases(variant, "verilator");
    }

    /// <summary>
    /// A core of one case is tiny, and so has shapes that the large one lacks: one code, no history, one case rule.
    /// </summary>
    public class Alone
    {
        public static TheoryData<string, string> Engines()
        {
            var rows = new TheoryData<string, string>();
            foreach (var engine in EngineList.All)
            {
                rows.Add($"{engine.Name} {Math.Min(engine.Widths[0], 8)}", "ghdl");
                rows.Add($"{engine.Name} {Math.Min(engine.Widths[^1], 8)}", "icarus");
            }

            return rows;
        }

        [Theory]
        [MemberData(nameof(Engines))]
        public async Task Each_case_passes_in_a_core_of_its_own(string variant, string simulator)
        {
            foreach (var one in RtlCase.All)
            {
                using var bench = await Bench.BuildAsync(variant, simulator, Notation.Patterns(one.Patterns));
                await bench.PassAsync([one]);
            }
        }
    }
}
