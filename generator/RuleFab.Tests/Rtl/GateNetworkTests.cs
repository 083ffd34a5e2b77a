using RuleFab.Rtl.Codes;
using RuleFab.Rtl.Gates;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rtl;

public class GateNetworkTests
{
    [Fact]
    public void Equal_gates_are_one_net_in_any_order_of_inputs()
    {
        var network = new GateNetwork(2);
        var (a, b) = (network.Data[0], network.Data[1]);

        Assert.Equal(network.And("x", [a, !b]), network.And("y", [!b, a]));
        Assert.NotEqual(network.And("x", [a, !b]), network.And("x", [!a, b]));
        Assert.NotEqual(network.And("x", [a, b]), network.Or("x", [a, b]));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(16, 1)]
    [InlineData(17, 2)]
    [InlineData(257, 3)]
    public void A_wide_gate_takes_a_stage_for_each_factor_of_16(int inputs, int stages)
    {
        var network = new GateNetwork(1);

        var all = network.Reduce(
            GateKind.And, "all", Enumerable.Range(0, inputs).Select(age => network.Earlier(network.Data[0], age)));

        Assert.Equal(stages, all.Stage);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(4, 5)]
    [InlineData(8, 3)]
    public void Looking_back_costs_a_flip_flop_for_each_byte_at_any_width(int lanes, int bytes)
    {
        var network = new GateNetwork(lanes);
        var earlier = network.Earlier(network.Data[0], bytes);

        var netlist = network.Finish([[earlier]], earlier);

        Assert.Equal(bytes, netlist.Nets.OfType<PreviousBeat>().Sum(register => lanes - netlist.LowestLane(register)));
    }

    [Fact]
    public void What_no_output_needs_is_dropped()
    {
        var network = new GateNetwork(1);
        var used = network.Gate(GateKind.Or, "used", [network.Data[0], network.Data[1]], registered: true);
        network.And("idle", [network.Data[2], network.Data[3]]);

        Assert.Equal(["bit0", "bit1", "used"], network.Finish([[used]], used).Nets.Select(net => net.Name));
    }

    [Fact]
    public void A_code_names_its_pattern_and_all_its_suffixes_of_the_same_case_rule()
    {
        var codes = new MatchCodes(Notation.Patterns("she", "he", "e", "the", "he/i", "hers"));

        var meanings = Enumerable.Range(1, codes.Count).Select(code => string.Join(' ', codes.PatternsOf(code)));

        Assert.Equal(
            ["\"e\"", "\"he\" \"e\"", "\"she\" \"he\" \"e\"", "\"the\" \"he\" \"e\"", "\"hers\"", "\"he\" nocase"],
            meanings);
    }
}
