using RuleFab.CoreFolders;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Engines;

/// <summary>The load bus has another layout for each shape, and a coded module takes other words.</summary>
public class BitSplitLoadTests
{
    private const string Coded = "module_strings=2 tile_states=8 match_states=4 spare=0";
    private const string ManyWords = "tile_bits=1 module_strings=33 tile_states=32 match_states=16 spare=0";

    [Theory]
    [InlineData("verilog", Coded, 3)]
    [InlineData("vhdl", Coded, 3)]
    [InlineData("verilog", ManyWords, 0)]
    [InlineData("vhdl", ManyWords, 0)]
    public async Task Every_module_can_be_rewritten_under_traffic(string lang, string settings, int codedModules)
    {
        using var folder = new TempFolder();
        var before = folder.Write("before.txt", "\"harbour\"\n\"lantern\" nocase\n\"a long pattern\"");
        var after = folder.Write("after.txt", "\"Quay\" nocase\n\"beacon\"\n\"a new long one\"");
        string[] options = ["--lang", lang, .. settings.Split(' ').SelectMany(setting => new[] { "--set", setting })];
        await CliRun.Of(["generate", before, "--arch", "bit-split", "-o", folder["old"], .. options]);
        var update = await CliRun.Of("update", folder["old"], after, "-o", folder["new"], "--json");

        var run = await CliRun.Of("verify", folder["old"], "--update", folder["new"], "--quick", "--stall");

        Assert.True(run.ExitCode == 0, update.Error + run.Output + run.Error);
        var figures = CoreFolder.Open(folder["old"]).Manifest.Figures;
        Assert.Equal(codedModules, figures["coded_modules"]);
        Assert.Equal(figures["rule_modules"], (long)update.Json["epoch"]!);
    }
}
