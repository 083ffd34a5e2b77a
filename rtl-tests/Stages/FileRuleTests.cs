using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Stages;

/// <summary>Simulated cores of whole rules, against the verdicts of real ClamAV and YARA.</summary>
public class FileRuleTests
{
    [Theory]
    [InlineData("clamav", "verilog", "icarus", "4")]
    [InlineData("clamav", "vhdl", "ghdl", "1")]
    [InlineData("yara", "verilog", "icarus", "1")]
    [InlineData("yara", "vhdl", "ghdl", "4")]
    public async Task Nothing_is_missed_and_every_exact_verdict_is_the_tools(
        string name, string language, string simulator, string width)
    {
        using var folder = new TempFolder();
        var group = new ConformanceGroup(name);
        var inputs = group.Packets.SelectMany(
            file => new[] { "--input", folder.Write($"files/{file.Number}", file.Bytes.ToArray()) });
        string[] options = ["--match", "rules", "--lang", language, "--width", width];

        var generated = await CliRun.Of(["generate", .. group.RuleFiles, .. options, "-o", folder["core"]]);
        var verified = await CliRun.Of(
            ["verify", folder["core"], "--simulator", simulator, "--stall", "--matches", folder["found"], .. inputs]);

        Assert.True(verified.ExitCode == 0, generated.Error + verified.Output + verified.Error);
        var reported = File.ReadLines(folder["found"]).Select(line => JsonNode.Parse(line)!)
            .ToLookup(line => (bool)line["exact"]!, line => ((long)line["packet"]!, (string)line["rule"]!));
        Assert.Empty(group.Expected.Except(reported.SelectMany(lines => lines)));
        Assert.Empty(reported[true].Except(group.Expected));
        Assert.InRange(reported[true].Count(), 0.9 * group.Expected.Count, group.Expected.Count);
    }
}
