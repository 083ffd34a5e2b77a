using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.Engines;
using RuleFab.Engines.BitmapAc;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Stimuli;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.RtlTests.Engines;

public class BitmapAcTests
{
    private static readonly PatternSet Patterns =
        Notation.Patterns("TEST", "THE", "HE", "TOAST and a long tail", "TIP", "|00 00 00 00 00 00|ELF");

    [Theory]
    [InlineData("bitmap-ac 4", "icarus")]
    [InlineData("bitmap-ac 8 root_bytes=4 banks=1", "ghdl")]
    [InlineData("bitmap-ac 4 paper", "icarus")]
    public async Task The_table_model_counts_the_cycles_of_the_hdl(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(variant, simulator, Patterns);
        var (design, width) = ((TableDesign)bench.Core.Design, bench.Core.Spec.Width);
        var model = new BitmapAcModel(((BitmapAcView)design.Model).Tables.Machines[0].Machine, width);
        List<Transfer> traffic = [.. Stimulus.Short(Patterns, width).Select(transfer => new Transfer(transfer.Bytes))];

        var (empty, _) = await bench.PassAsync([new(default)], stallSeed: 0);
        var (all, _) = await bench.PassAsync([new(default), .. traffic], stallSeed: 0);

        traffic.ForEach(transfer => model.Scan(transfer.Bytes.Span));
        Assert.Equal(1 + bench.Core.Latency, empty.Cycles);
        Assert.Equal(model.Counts.Cycles, all.Cycles - empty.Cycles);
    }

    [Theory]
    [InlineData("bitmap-ac 4 flows=4", "icarus")]
    [InlineData("bitmap-ac 4 flows=4 engines=2 memory=external", "ghdl")]
    [InlineData("bitmap-ac 2 paper flows=4", "icarus")]
    public async Task A_flow_goes_on_until_it_is_cleared_or_reset(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(variant, simulator, Patterns);
        static Transfer In(int flow, string text, bool clears = false) =>
            new(Notation.Bytes(text)) { Flow = new FlowTag(flow, clears) };
        Transfer[] traffic =
        [
            In(1, "..TOAST and"), In(2, ".TE"), In(1, ""), In(3, "ST"),
            In(1, " a long t"), In(2, "ST.TI"), In(1, "ail"), In(2, "P", clears: true),
            In(3, "TI"), In(0, "....") with { Ending = Ending.Reset }, In(3, "P"),
        ];

        var (_, reported) = await bench.PassAsync(traffic, stallSeed: 3);
        await bench.PassAsync(new FlowTable(4).Mix(Stimulus.Thorough(Patterns, 4, seed: 1)), stallSeed: 3);

        var found = reported.SelectMany(packet => packet, (packet, one) => $"{packet.Key} {one.End} {one.Pattern}");
        Assert.Equal(["6 2 \"TEST\"", "7 3 \"TOAST and a long tail\""], found);
    }

    [Theory]
    [InlineData("bitmap-ac 4 memory=external", "icarus")]
    [InlineData("bitmap-ac 4 memory=external both_cases=on engines=2 results=per-packet", "ghdl")]
    [InlineData("bitmap-ac 4 paper memory=external", "icarus")]
    [InlineData("bitmap-ac 4 paper memory=external", "ghdl")]
    public async Task A_bus_error_marks_its_packet_and_no_other(string variant, string simulator)
    {
        using var bench = await Bench.BuildAsync(variant, simulator, Patterns);
        var packet = new Transfer(Notation.Bytes("....TOAST and a long tail.......TEST.."));

        foreach (var failingRead in new[] { 1, 2, 9 })
        {
            bench.Memory = new MemoryBehaviour(Latency: 7, failingRead);
            var (verdict, reported) = await bench.PassAsync([packet, packet, packet], stallSeed: failingRead);

            Assert.Equal((1, 2), (verdict.FailedPackets, reported.Count(matches => matches.Count() == 2)));
        }
    }

    [Fact]
    public async Task Memory_that_was_never_filled_does_not_read_as_clean()
    {
        using var core = await ExampleCore.GenerateAsync("--arch", "bitmap-ac", "--set", "memory=external");
        var image = core["memory/image.hex"];
        File.WriteAllLines(image, File.ReadAllLines(image).Select(word => new string('0', word.Length)));

        var run = await CliRun.Of("verify", core.Root, "--packets", "8", "--simulator", "icarus");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("memory_error", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Reads_in_flight_shorten_a_long_match()
    {
        var pattern = string.Concat(Enumerable.Range(0, 100).Select(number => $"{number},"));
        async Task<long> CyclesAsync(int reads)
        {
            var variant = $"bitmap-ac 4 memory=external cache_words=16 reads={reads}";
            using var bench = await Bench.BuildAsync(variant, "icarus", Notation.Patterns(pattern));
            bench.Memory = new MemoryBehaviour(Latency: 100);
            return (await bench.PassAsync([new(Notation.Bytes(pattern))], stallSeed: 0)).Result.Cycles;
        }

        Assert.InRange(await CyclesAsync(1) / await CyclesAsync(8), 4, 8);
    }

    [Fact]
    public async Task Two_engines_halve_the_time_of_slow_packets()
    {
        async Task<double> CyclesAsync(int engines)
        {
            using var bench = await Bench.BuildAsync($"bitmap-ac 4 paper engines={engines}", "icarus", Patterns);
            var traffic = Enumerable.Repeat(new Transfer(Notation.Bytes("TOAST and a long tail")), 20);
            return (await bench.PassAsync(traffic, stallSeed: 0)).Result.Cycles;
        }

        Assert.InRange(await CyclesAsync(1) / await CyclesAsync(2), 1.9, 2.0);
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task Two_updates_clear_a_flow_that_no_packet_came_to_between_them(string lang)
    {
        using var folder = new TempFolder();
        string[] options = ["--arch=bitmap-ac", $"--lang={lang}", "--set=flows=2", "--set=root_bytes=1"];
        await CliRun.Of(["generate", folder.Write("0.txt", "stays\n"), "-o", folder["0"], .. options]);
        await CliRun.Of("update", folder["0"], folder.Write("1.txt", "other\n"), "-o", folder["1"]);
        await CliRun.Of("update", folder["1"], folder["0.txt"], "-o", folder["2"]);
        var core = CoreFolder.Open(folder["0"]);
        var updates = UpdateChain.Load(core, [CoreFolder.Open(folder["1"]), CoreFolder.Open(folder["2"])]);
        using var simulation = new Simulation(core, new ToolContext(), updates);
        var simulator = lang == "vhdl" ? Simulator.Ghdl : Simulator.Icarus;
        static Transfer Piece(string text) => new(Notation.Bytes(text)) { Flow = new FlowTag(1, Clears: false) };
        List<UpdateRound> rounds = [new(updates[0], [], []), new(updates[1], [], [Piece("ys sta"), Piece("ys")])];

        simulation.Load(new UpdateSchedule([Piece("sta")], rounds), _ => { });
        await simulation.BuildAsync(simulator);
        List<long> packets = [];
        var verdict = await simulation.RunAsync(simulator, stallSeed: 0, (packet, _) => packets.Add(packet));

        Assert.True(verdict.Passed, verdict.Fault);
        Assert.Equal([3], packets);
    }

    [SharedDataFact]
    public async Task A_whole_virus_database_in_external_memory_finds_every_signature_in_real_files()
    {
        using var folder = new TempFolder();
        var rules = Repository.Data("rules/clamav/clamav-2003.ndb");
        var signatures = LoadedRules.Load([rules], new RuleOptions()).Selection.RequirePatterns().Patterns;
        string[] hosts = [Environment.ProcessPath!, Repository.File("README.md")];
        List<string> verify = ["verify", folder["core"], "--quick", "--stall", "--json", "--matches", folder["found"]];
        foreach (var (index, planted) in signatures.Chunk((signatures.Length + 1) / 2).Index())
        {
            var host = File.ReadAllBytes(hosts[index]);
            int Cut(int part) => (int)((long)host.Length * part / planted.Length);
            byte[] infected = [.. planted.SelectMany((one, part) => host[Cut(part)..Cut(part + 1)].Concat(one.Bytes))];
            verify.AddRange(["--input", hosts[index], "--input", folder.Write($"infected{index}", infected)]);
        }

        await CliRun.Of("generate", rules, "--arch", "bitmap-ac", "--set", "memory=external", "-o", folder["core"]);
        var run = await CliRun.Of([.. verify]);

        Assert.True(run.ExitCode == 0, run.Error);
        var found = File.ReadLines(folder["found"]).Select(line => (string)JsonNode.Parse(line)!["pattern"]!);
        Assert.Equal(signatures.Length, found.Distinct().Count());
    }

    /// <summary>The third update goes back to the first bank, of which a cache or a flow may still know.</summary>
    [Theory]
    [InlineData("verilog", "engines=2 root_bytes=1")]
    [InlineData("vhdl", "compress=off root_bytes=1")]
    [InlineData("verilog", "memory=external flows=4 both_cases=on root_bytes=1")]
    [InlineData("vhdl", "memory=external flows=4 root_index=off")]
    public async Task A_chain_of_updates_under_traffic_loses_nothing(string lang, string settings)
    {
        using var folder = new TempFolder();
        string[] sets = ["stays\nfirst\n", "stays\nsecond\ntay\n", "stays\nsecond\ntay\n", "stays\nfirst one\nsay\n"];
        string Rules(int index) => folder.Write($"{index}.txt", sets[index]);
        var options = settings.Split(' ').Select(setting => $"--set={setting}");
        await CliRun.Of(["generate", Rules(0), "--arch", "bitmap-ac", "--lang", lang, "-o", folder["0"], .. options]);
        List<string> verify = ["verify", folder["0"], "--quick", "--stall", "--json"];
        for (var index = 1; index < sets.Length; index++)
        {
            var update = await CliRun.Of("update", folder[$"{index - 1}"], Rules(index), "-o", folder[$"{index}"]);
            Assert.Equal((0, ""), (update.ExitCode, update.Error));
            verify.AddRange(["--update", folder[$"{index}"]]);
        }

        var (chain, alone) = (await CliRun.Of([.. verify]), await CliRun.Of("verify", folder["1"], "--quick"));

        Assert.True(chain.ExitCode == 0 && alone.ExitCode == 0, chain.Error + alone.Output);
        Assert.Equal(3, (int)chain.Json["epochs"]!);
    }
}
