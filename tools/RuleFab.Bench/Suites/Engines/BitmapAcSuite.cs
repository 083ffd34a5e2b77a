using RuleFab.CoreFolders;
using RuleFab.Engines.BitmapAc;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.Bench.Suites.Engines;

internal static class BitmapAcSuite
{
    private const string Thousand = "bench/signatures-1000.ndb";
    private const string Database = "rules/clamav/clamav-2003.ndb";
    private const string Text = "/usr/share/common-licenses/GPL-3";
    private const string Program = "/bin/bash";
    private const string Plain = "--preset paper --set root_index=off --set pre_hash=off";
    private const int Width = 4;

    public static async Task<Table[]> RunAsync() => [await RatesAsync()];

    /// <summary>Input bits for each cycle, on the text and on the program.</summary>
    public static async Task<List<double>> RatesAsync(Sample core)
    {
        using var simulation = await BuildAsync(core);
        return await RatesAsync(simulation, int.MaxValue, Files());
    }

    public static async Task<Table[]> RunExternalAsync()
    {
        var table = new Table("Rules", "With", "Latency", "Text", "Program", "Every signature");
        (string Rules, string Options)[] rows = [(Thousand, ""), (Database, ""), (Database, "--set reads=1")];
        foreach (var (rules, options) in rows)
        {
            using var core = await GenerateAsync(rules, $"--set memory=external {options}");
            using var simulation = await BuildAsync(core);
            byte[] signatures = [.. Load(rules).Patterns.SelectMany(pattern => pattern.Bytes)];
            foreach (var latency in new[] { 20, 100 })
            {
                simulation.Memory = new MemoryBehaviour(latency);
                var rates = await RatesAsync(simulation, int.MaxValue, [.. Files(), signatures]);
                table.Add([$"`{Path.GetFileName(rules)}`", Label(options), latency, .. rates]);
            }
        }

        using var whole = await GenerateAsync(Database, "--set memory=external");
        var (area, figures) = (await whole.SynthAsync("xc7"), whole.Manifest.Figures);
        var sizes = new Table("Trie states", "Bits on chip", "External bytes", "LUTs on `xc7`", "Block RAMs");
        sizes.Add(
            figures["trie_states"], figures["on_chip_bits"], figures["external_bytes"], area.Luts, area.BlockRams);
        return [table, sizes];
    }

    /// <summary>The thesis's Figures 13 to 15, from the table model of its design.</summary>
    public static Task<Table[]> RunPreHashAsync()
    {
        var table = new Table("Signatures", "Vector", "File", "At the root", "Misses", "True hits", "False hits");
        var all = Load(Thousand).Patterns;
        int[] sizes = [200, 500, 1000], vectors = [8, 16, 32];
        string[] names = ["text", "program"];
        foreach (var (count, bits) in sizes.SelectMany(_ => vectors, (count, bits) => (count, bits)))
        {
            var patterns = new PatternSet(Enumerable.Range(0, count).Select(index => all[index * all.Length / count]));
            var machine = MachineOf(patterns, new BitmapAcSettings { Compress = false, Banks = 1, VectorBits = bits });
            foreach (var (file, bytes) in names.Zip(Files()))
            {
                var model = new BitmapAcModel(machine, Width);
                model.Scan(bytes);
                var counts = model.Counts;
                double tests = counts.Misses + counts.TrueHits + counts.FalseHits;
                table.Add(
                    count,
                    bits,
                    file,
                    $"{100 * counts.AtRoot / (counts.AtRoot + tests):0.0}%",
                    $"{100 * counts.Misses / tests:0.0}%",
                    $"{100 * counts.TrueHits / tests:0.0}%",
                    $"{100 * counts.FalseHits / tests:0.0}%");
            }
        }

        return Task.FromResult<Table[]>([table]);
    }

    private static async Task<Table> RatesAsync()
    {
        var table = new Table(
            "With", "Text", "Program", "Worst found", "Gain on text", "Gain on program", "Table bits");
        const int Whole = int.MaxValue, Frame = 1500;
        (string Options, BitmapAcSettings Settings, int PacketBytes)[] rows =
        [
            (Plain, new() { Compress = false, Banks = 1, RootIndex = false, PreHash = false }, Whole),
            ("--preset paper", new() { Compress = false, Banks = 1 }, Whole),
            ("", new(), Whole),
            ("--set banks=1", new() { Banks = 1 }, Whole),
            ("--set flows=256", new() { Flows = 256 }, Whole),
            ("--set engines=2", new(), Frame),
        ];
        var (patterns, plain) = (Load(Thousand), new List<double>());
        foreach (var (options, settings, packetBytes) in rows)
        {
            using var core = await GenerateAsync(Thousand, options);
            using var simulation = await BuildAsync(core);
            var worst = SlowInput.Find(MachineOf(patterns, settings), Width);
            var rates = await RatesAsync(simulation, packetBytes, [.. Files(), worst]);
            plain = plain.Count == 0 ? rates : plain;
            var label = Label(options) + (packetBytes == Whole ? "" : $", packets of {packetBytes:N0} bytes");
            var bits = (double)core.TableBits / core.Manifest.Figures["trie_states"];
            table.Add([label, .. rates, rates[0] / plain[0], rates[1] / plain[1], bits]);
        }

        return table;
    }

    private static string Label(string options) => options.Length == 0 ? "The defaults" : $"`{options}`";

    private static byte[][] Files() => [File.ReadAllBytes(Text), File.ReadAllBytes(Program)];

    private static PatternSet Load(string rules) =>
        LoadedRules.Load([Repository.Data(rules)], new RuleOptions()).Selection.RequirePatterns();

    private static Machine MachineOf(PatternSet patterns, BitmapAcSettings settings) =>
        BitmapAcCompiler.Compile(patterns, settings, Width).Machines.Single().Machine;

    private static Task<Sample> GenerateAsync(string rules, string options) =>
        Sample.GenerateAsync(rules, $"--arch bitmap-ac {options}");

    private static async Task<Simulation> BuildAsync(Sample core)
    {
        var simulation = new Simulation(CoreFolder.Open(core.Root), new ToolContext());
        await simulation.BuildAsync(Simulator.Verilator);
        return simulation;
    }

    /// <summary>Input bits for each cycle, in runs that must agree with the golden model.</summary>
    private static async Task<List<double>> RatesAsync(Simulation simulation, int packetBytes, byte[][] inputs)
    {
        var rates = new List<double>();
        foreach (var input in inputs)
        {
            simulation.Load(input.Chunk(packetBytes).Select(packet => new Transfer(packet)), _ => { });
            var verdict = await simulation.RunAsync(Simulator.Verilator, stallSeed: 0, (_, _) => { });
            rates.Add(verdict.Passed
                ? 8.0 * verdict.Bytes / verdict.Cycles
                : throw new InvalidOperationException(verdict.Fault));
        }

        return rates;
    }
}
