using RuleFab.Rtl.Gates;

namespace RuleFab.Tests.Rtl;

public class GateTreeTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void A_packed_tree_has_the_fewest_luts_and_the_fewest_stages(int lutInputs)
    {
        for (var inputs = 2; inputs <= 220; inputs++)
        {
            var network = new GateNetwork(1) { LutInputs = lutInputs };

            var all = network.Reduce(GateKind.And, "all", Taps(network, inputs));

            var luts = network.Finish([[all]], all).Nets.OfType<Gate>().Where(gate => gate.Inputs.Length > 1).ToList();
            Assert.All(luts, lut => Assert.InRange(lut.Inputs.Length, 2, lutInputs));
            Assert.Equal(Math.Ceiling((inputs - 1.0) / (lutInputs - 1)), luts.Count);
            Assert.InRange(inputs, Math.Pow(lutInputs, all.Stage - 1) + 1, Math.Pow(lutInputs, all.Stage));
        }
    }

    [Fact]
    public void A_late_input_joins_at_the_root()
    {
        var network = new GateNetwork(1) { LutInputs = 4 };

        var all = network.Reduce(GateKind.And, "all", Taps(network, 12).Prepend(network.At(5, network.Data[1])));

        Assert.Equal(6, all.Stage);
    }

    [Theory]
    [InlineData(4, 0, 0)]
    [InlineData(5, 2, 1)]
    [InlineData(70, 18 + 5 + 2, 3)]
    public void A_fan_out_tree_of_4_has_a_level_for_each_factor_of_4(int readers, int copies, int stage)
    {
        var network = new GateNetwork(1);

        List<Signal> leaves = [.. network.Spread(!network.Data[0], readers, limit: 4)];

        Assert.Equal(readers, leaves.Count(leaf => leaf.Inverted && leaf.Stage == stage));
        Assert.InRange(leaves.CountBy(leaf => leaf).Max(leaf => leaf.Value), 1, 4);
        Assert.Equal(copies, network.Finish([[.. leaves]], leaves[0]).Nets.Count(net => net is Gate { Kept: true }));
    }

    private static IEnumerable<Signal> Taps(GateNetwork network, int count) =>
        Enumerable.Range(0, count).Select(age => network.Earlier(network.Data[0], age));
}
