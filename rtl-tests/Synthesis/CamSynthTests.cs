using System.Text.RegularExpressions;
using RuleFab.CoreFolders;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Synthesis;

public class CamSynthTests
{
    [Theory]
    [InlineData("bcam", "xc2v", "estimated_lut4s")]
    [InlineData("cam", "xc2v", "estimated_lut4s")]
    [InlineData("dcam", "xc7", "estimated_lut6s")]
    [InlineData("shift-or", "xc7", "estimated_lut6s")]
    public async Task The_estimate_is_within_a_fifth_of_yosys(string engine, string family, string figure)
    {
        using var core = await ExampleCore.GenerateAsync("--arch", engine);

        var luts = await CountAsync(core.Root, family, "luts");

        Assert.InRange(CoreFolder.Open(core.Root).Manifest.Figures[figure], 0.8 * luts, 1.2 * luts);
    }

    /// <summary>On a family with no LUT shift registers, every register of the netlist is a flip-flop.</summary>
    [Fact]
    public async Task Fan_out_trees_survive_synthesis_by_their_attributes()
    {
        using var folder = new TempFolder();
        var rules = folder.Write("scripts.txt", string.Concat("abcdefgh".Select(letter => $"{letter}.cgi\n")));
        await CliRun.Of(
            "generate", rules, "-o", folder["core"], "--arch", "bcam", "--set", "depth=1", "--set", "max_fan_out=2");
        var matcher = Path.Combine(folder["core"], "rtl", "rulefab_matcher.v");

        var kept = await CountAsync(folder["core"], "xc2v", "ffs");
        File.WriteAllText(matcher, Regex.Replace(File.ReadAllText(matcher), @"\(\*.*\*\)", ""));
        var merged = await CountAsync(folder["core"], "xc2v", "ffs");

        // Eight readers need levels of two and four registers, and each level merges into one.
        Assert.Equal((2 - 1) + (4 - 1), kept - merged);
    }

    private static async Task<int> CountAsync(string core, string family, string key)
    {
        var run = await CliRun.Of("synth", core, "--family", family, "--json");
        Assert.True(run.ExitCode == 0, run.Error);
        return (int)run.Json[key]!;
    }
}
