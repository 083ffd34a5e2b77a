using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Engines;

/// <summary>
/// A register with no initial value may start as anything, so none may decide whether a table is written. Simulators
/// take an unknown strobe for a low one, and so these tests stop them when they meet one.
/// </summary>
public sealed class PowerUpTests
{
    [Theory]
    [InlineData("bit-split")]
    [InlineData("bitmap-ac")]
    [InlineData("hashed")]
    public async Task No_table_is_written_at_power_up_in_Verilog(string arch)
    {
        using var core = await ExampleCore.GenerateAsync("--arch", arch, "--reloadable", "--width", "8");
        core.Edit(
            "rtl/rulefab_ram.v", "endmodule", "always @(posedge clk) if (a_write === 1'bx) $fatal;\nendmodule");

        await PassAsync(core, "icarus");
    }

    /// <summary>A comparison with an unknown value is false in VHDL, so the strobe is watched before any.</summary>
    [Theory]
    [InlineData("bit-split", "rule_module", "write")]
    [InlineData("bitmap-ac", "table", "load_enable")]
    [InlineData("hashed", "table", "load(0)")]
    public async Task No_table_is_written_at_power_up_in_VHDL(string arch, string unit, string strobe)
    {
        using var core = await ExampleCore.GenerateAsync(
            "--arch", arch, "--reloadable", "--width", "8", "--lang", "vhdl");
        core.Edit(
            $"rtl/rulefab_{unit}.vhd",
            "end architecture;",
            $"assert not (rising_edge(clk) and is_x({strobe})) severity failure;\nend architecture;");

        await PassAsync(core, "ghdl");
    }

    private static async Task PassAsync(ExampleCore core, string simulator)
    {
        var run = await CliRun.Of("verify", core.Root, "--simulator", simulator, "--input", core.Input("/etc/passwd"));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }
}
