using RuleFab.TestSupport;
using RuleFab.TestSupport.Netlists;

namespace RuleFab.RtlTests.Trials;

/// <summary>The <c>netlists</c> suite of the benchmark has the engines that take Yosys longer.</summary>
public class NetlistTests
{
    [Theory]
    [InlineData("shift-or", "ice40")]
    [InlineData("dcam", "xc7")]
    public async Task The_netlist_agrees_with_the_golden_model(string engine, string family)
    {
        using var core = await ExampleCore.GenerateAsync("--arch", engine);

        var cells = await NetlistCore.ReplaceAsync(core.Root, family);
        var run = await CliRun.Of("verify", core.Root, "--simulator", "icarus", "--stall", "--quick", "--json");

        Assert.InRange(cells, 100, 2000);
        Assert.Equal((0, ""), (run.ExitCode, File.ReadAllText(core["rtl/rulefab_matcher.v"])));
    }

    [Fact]
    public async Task Logic_that_only_a_simulator_has_is_found()
    {
        using var core = await ExampleCore.GenerateAsync("--arch", "dcam");
        core.Edit("rtl/rulefab_feeder.v", "assign out_found", "`ifndef SYNTHESIS\nassign out_found");
        core.Edit("rtl/rulefab_feeder.v", "genvar index;", "`else\nassign out_found = 0;\n`endif\ngenvar index;");
        var before = await CliRun.Of("verify", core.Root, "--simulator", "icarus", "--quick");

        await NetlistCore.ReplaceAsync(core.Root, "ice40");

        var after = await CliRun.Of("verify", core.Root, "--simulator", "icarus", "--quick");
        Assert.Equal((0, 1), (before.ExitCode, after.ExitCode));
    }
}
