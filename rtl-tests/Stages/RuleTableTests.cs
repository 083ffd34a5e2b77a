using System.Text.Json.Nodes;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;

namespace RuleFab.RtlTests.Stages;

public sealed class RuleTableTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Core => folder["core"];

    public void Dispose() => folder.Dispose();

    /// <summary>One build serves all, as the hardware of a reloadable core holds any of these rules.</summary>
    [Fact]
    public async Task The_hardware_names_Suricatas_alerts_and_takes_an_update_under_traffic()
    {
        var (http, tls) = (Group("http"), Group("tls"));
        await GenerateAsync(
            http, "--frames --reloadable --width 16 --set processors=4 --set ultra_ram=on --set stall=1000000");
        await CliRun.Of("update", Core, tls["rules.rules"], "-o", folder["next"]);

        await PassAsync("verilator", "--input", http.Capture, "--matches", folder["named"]);
        var updated = await PassAsync("verilator", "--update", folder["next"], "--input", tls.Capture, "--stall");
        await PassAsync("verilator", "--quick");

        var sids = File.ReadLines(folder["named"]).Select(line => JsonNode.Parse(line)!)
            .ToLookup(line => (long)line["packet"]!, line => (long)line["sid"]!);
        var score = TableScore.Of(
            http,
            TrafficFiles.Read([http.Capture], _ => { })
                .Select(one => new PacketVerdict(one, sids[one.Number], false)));
        Assert.Equal(score.Expected, score.Named);
        Assert.True((long)updated["matches"]! > 0);
    }

    [Fact]
    public async Task A_core_that_falls_behind_marks_packets_and_drops_none()
    {
        await GenerateAsync(
            Group("flowbits"), "--frames --inline --records --set processors=2 --set stall=16 --set ring=2048");

        var verdict = await PassAsync("verilator", "--input", Group("flowbits").Capture);

        Assert.True((long)verdict["unparsed_reasons"]!["overload"]! > 0);
        Assert.Equal(0, (long)verdict["frames"]!["dropped"]!);
    }

    /// <summary>Among the generated frames are tunnels that hold no IP.</summary>
    [Fact]
    public async Task A_rule_on_addresses_alone_flags_every_tunnel()
    {
        folder.Write("rules.rules", "alert ip 192.168.0.0/16 any -> any any (sid:1;)");
        await GenerateAsync(new FlowCase(folder.Root), "--frames --set processors=2 --set flows=64");

        var verdict = await PassAsync("verilator", "--quick");

        Assert.True((long)verdict["unparsed_reasons"]!["tunnel"]! > 0);
    }

    [Theory]
    [InlineData("icarus", "--width 8")]
    [InlineData("ghdl", "--width 8 --lang vhdl --inline --set ultra_ram=on")]
    public async Task Headers_may_come_on_tuser(string simulator, string options)
    {
        await GenerateAsync(Group("dns"), $"{options} --set processors=2 --set flows=16");

        var verdict = await PassAsync(simulator, "--quick", "--packets", "12");

        Assert.True((long)verdict["matches"]! > 0);
    }

    [Fact]
    public async Task A_table_that_has_lost_its_keys_fails()
    {
        await GenerateAsync(Group("dns"), "--width 8 --set processors=2 --set flows=16");
        foreach (var path in Directory.GetFiles(folder["core/rtl"], "*narrow*.mem"))
        {
            File.WriteAllLines(path, [.. File.ReadAllLines(path).Select(line => line.StartsWith('/') ? line : "00")]);
        }

        var run = await CliRun.Of("verify", Core, "--simulator", "icarus", "--quick", "--packets", "12");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("the core missed sid", run.Output + run.Error, StringComparison.Ordinal);
    }

    private static FlowCase Group(string name) => new(Repository.File($"rtl-tests/conformance/flows/{name}"));

    private async Task GenerateAsync(FlowCase rules, string options)
    {
        var run = await CliRun.Of(
        [
            "generate", rules["rules.rules"], "--dialect", "suricata", "--match", "rules", "--arch", "hashed",
            "-o", Core,
            .. options.Split(' '),
        ]);
        Assert.True(run.ExitCode == 0, run.Error);
        await LintTests.Lint(Core);
    }

    private async Task<JsonNode> PassAsync(string simulator, params string[] options)
    {
        var run = await CliRun.Of(["verify", Core, "--json", "--simulator", simulator, .. options]);
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        return run.Json;
    }
}
