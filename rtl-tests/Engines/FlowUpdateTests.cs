using System.Globalization;
using System.Numerics;
using RuleFab.CoreFolders;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.RtlTests.Engines;

/// <summary>What becomes of the flows of <c>bitmap-ac</c> in an update.</summary>
public sealed class FlowUpdateTests : IDisposable
{
    private static readonly string[] Rules = ["attack\none", "attack\ntwo", "attack\nsix"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Flow 4 sleeps through both updates, after which its generation is the current one again.</summary>
    [Theory]
    [InlineData("icarus", "")]
    [InlineData("ghdl", "--lang vhdl --set engines=2")]
    [InlineData("icarus", "--frames --per-packet --set ip_extensions=0 --inline --preset paper --set banks=2")]
    public async Task The_next_packet_of_each_flow_that_it_cleared_is_flagged(string simulatorName, string options)
    {
        var (core, updates) = await GenerateAsync(options);
        Transfer[] before = [In(2, "att"), In(3, "att"), In(4, "att"), In(5, "att")];
        List<Transfer> between = [In(2, "ack"), In(2, "att"), In(2, "ack"), In(3, "ack", clears: true), In(6, "ack")];
        List<Transfer> after = [In(4, "ack"), In(4, "attack"), In(7, "ack"), In(6, ""), In(5, "ack", clears: true)];
        var simulator = Simulator.All.Single(one => one.Name == simulatorName);
        using var simulation = new Simulation(core, new ToolContext(), updates);
        var schedule = new UpdateSchedule(before, [new(updates[0], [], between), new(updates[1], [], after)]);
        simulation.Load(schedule, _ => { });
        await simulation.BuildAsync(simulator);
        List<long> matched = [];

        var verdict = await simulation.RunAsync(simulator, stallSeed: 0, (packet, _) => matched.Add(packet));

        Assert.True(verdict.Passed, verdict.Fault);
        var flags = simulation.Results(simulator).Select(line => line.Split(' ')).Where(fields => fields[1] == "1")
            .Select(fields => BigInteger.Parse($"0{fields[2]}", NumberStyles.HexNumber, null))
            .Select(core.Core.Layout.FlagsIn);
        Assert.Equal([5, 10, 13], flags.Index().Where(one => one.Item.Unparsed).Select(one => one.Index + 1));
        Assert.Equal([7, 11], matched);
    }

    [Fact]
    public async Task Verify_fails_a_core_that_does_not_flag_them()
    {
        await GenerateAsync("");
        string[] verify = ["verify", folder["0"], "--update", folder["1"], "--quick", "--packets", "80"];
        var (sound, path) = (await CliRun.Of(verify), folder["0/rtl/rulefab_flows.v"]);
        File.WriteAllText(path, File.ReadAllText(path).Replace("mark != UNUSED", "1'b0", StringComparison.Ordinal));

        var broken = await CliRun.Of(verify);

        Assert.Equal((0, 1), (sound.ExitCode, broken.ExitCode));
        Assert.Contains("its results must be flagged as unparsed", broken.Output, StringComparison.Ordinal);
    }

    private static Transfer In(int flow, string text, bool clears = false) =>
        new(Notation.Bytes(text)) { Flow = new FlowTag(flow, clears), Header = new() { Protocol = 253 } };

    private async Task<(CoreFolder Core, List<LoadedUpdate> Updates)> GenerateAsync(string options)
    {
        var flags = $"--arch bitmap-ac --set flows=8 --set spare=100 {options}".Trim().Split(' ');
        foreach (var (day, rules) in Rules.Index())
        {
            string[] rest = [folder.Write($"{day}.txt", rules), "-o", folder[$"{day}"]];
            var run = await CliRun.Of(
                day == 0 ? ["generate", .. rest, .. flags] : ["update", folder[$"{day - 1}"], .. rest]);
            Assert.True(run.ExitCode == 0, run.Error);
        }

        var core = CoreFolder.Open(folder["0"]);
        return (core, UpdateChain.Load(core, [CoreFolder.Open(folder["1"]), CoreFolder.Open(folder["2"])]));
    }
}
