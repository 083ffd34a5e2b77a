using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;

namespace RuleFab.Tests.Stages.RuleTables;

/// <summary>The table model, beside the alerts that Suricata gave and beside the golden model.</summary>
public class TableConformanceTests
{
    /// <summary>The groups with a share of 0 are those whose flows a core may flag.</summary>
    [Theory]
    [InlineData("dns", 1)]
    [InlineData("http", 1)]
    [InlineData("segments", 1)]
    [InlineData("tls", 1)]
    [InlineData("tunnels", 1)]
    [InlineData("flowbits", 0.8)]
    [InlineData("fragments", 0)]
    [InlineData("http-bodies", 0)]
    [InlineData("reorder", 0)]
    public void No_alert_is_lost_and_none_is_invented(string group, double named)
    {
        var one = new FlowCase(Repository.File($"rtl-tests/conformance/flows/{group}"));

        var score = TableScore.Modelled(one, TableScore.CoreOf(one["rules.rules"]));

        Assert.Empty(score.Lost.Concat(score.Faults));
        Assert.InRange(score.Named, Math.Max(named * score.Expected, named), score.Expected);
    }

    [Theory]
    [InlineData("http", "steps", "256")]
    [InlineData("http", "head", "256")]
    [InlineData("tls", "head", "256")]
    [InlineData("segments", "heads", "1")]
    [InlineData("segments", "ring", "2048")]
    [InlineData("flowbits", "flows", "16")]
    public void A_core_that_is_short_of_anything_flags_what_it_does_not_name(string group, string key, string value)
    {
        var one = new FlowCase(Repository.File($"rtl-tests/conformance/flows/{group}"));

        var score = TableScore.Modelled(
            one, TableScore.CoreOf(one["rules.rules"], null, ("processors", "2"), (key, value)));

        Assert.Empty(score.Lost.Concat(score.Faults));
    }
}
