using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Choosing;

/// <summary>The order that the manual states, on a device of 1,000 LUTs and a target of 4 bytes a cycle.</summary>
public class RankingTests
{
    private static readonly Ranking Ranking = new(
        new(new Device("d", "xc7", 1000, 1000, 1000), RateGbps: 4, ClockMhz: 125),
        new CoreSource(LoadedRules.Load([Repository.File("rules/example.txt")], new RuleOptions())));

    [Fact]
    public void A_core_fits_up_to_four_fifths_of_the_logic_and_all_the_block_rams() => Assert.Equal(
        [true, false, false, false],
        new Resources[] { new(800, 800, 1000), new(801, 0, 0), new(0, 801, 0), new(0, 0, 1001) }.Select(Ranking.Fits));

    [Fact]
    public void Each_test_outweighs_the_area()
    {
        Contender[] inOrder =
        [
            Of("dcam 4", luts: 700, worst: 4, sample: 4),
            Of("shift-or 4", luts: 750, worst: 4, sample: 4),
            Of("cam 4", luts: 600, worst: 4, sample: 4),
            Of("hashed 8", luts: 400, worst: 0.1, sample: 7),
            Of("dcam 8 replicas=8", luts: 500, worst: 1, sample: 7),
            Of("bitmap-ac 8", luts: 300, worst: 0.1, sample: 5) with { ExternalBytes = 1 },

            // The rest miss the target: by a tenth in area, by half in rate, and by half in both.
            Of("dcam 8", luts: 880, worst: 8, sample: 8),
            Of("dcam 2", luts: 100, worst: 2, sample: 2),
            Of("cam 2", luts: 1600, worst: 2, sample: 2),
        ];

        Assert.Equal(inOrder, Ranking.Sort(inOrder.Reverse()));
        Assert.Equal(6, inOrder.Count(Ranking.Meets));
    }

    private static Contender Of(string variant, int luts, double worst, double sample) =>
        new(EngineVariants.Spec(variant), [], new(luts, 0, 0), new(worst, sample), Latency: 1, Reloads: false, 0);
}
