using RuleFab.Engines.Hashed.Models;
using RuleFab.Toolchain;
using RuleFab.Traffic;

namespace RuleFab.Bench.Suites.Engines;

/// <summary>The core for ET Open's fast patterns, in a simulator and in Yosys.</summary>
internal static class HashedSuite
{
    public static async Task<Table[]> RunAsync()
    {
        using var core = await GenerateAsync();
        using var folder = new ScratchFolder();
        var tables = HashedModelSuite.Compile(Workloads.EtOpen, "");
        await File.WriteAllBytesAsync(folder["slowest.bin"], SlowInput.Find(tables));

        var table = new Table(
            ["Traffic", "Matches", "Cycles", "In the model", "Bytes a beat", "Bytes a cycle", .. Target.Headings]);
        var captures = Workloads.Captures.Select(name => ($"`{name}.pcap`", Workloads.PathOf(name)));
        foreach (var (label, path) in captures.Append(("The slowest traffic found", folder["slowest.bin"])))
        {
            var run = (await Tool.RunAsync("verify", core.Root, "--input", path, "--simulator", "verilator")).Json;
            var model = CycleModel.Run(tables, TrafficFiles.Read([path], _ => { }).Select(packet => packet.Bytes));
            var (bytes, cycles) = ((double)run["bytes"]!, (long)run["cycles"]!);
            var target = path == folder["slowest.bin"] ? new Target(null, 8) : new Target(32, 50);
            var rate = (target with { IsFloor = true }).Cells(bytes / cycles);
            table.Add([label, (long)run["matches"]!, cycles, model.Cycles, bytes / model.Beats, .. rate]);
        }

        return [table];
    }

    public static async Task<Table[]> RunAreaAsync()
    {
        using var core = await GenerateAsync();
        var area = await core.SynthAsync("xcup");
        var table = new Table(["Measure", "Measured", .. Target.Headings]);
        void Add(string measure, double figure, double? bound = null, double? goal = null) =>
            table.Add([measure, .. new Target(bound, goal, Target.Whole).Cells(figure)]);

        Add("Patterns", core.Manifest.Patterns.Length);
        Add("Table bits", core.TableBits, 64e6, 24e6);
        Add("LUTs", area.Luts, 400_000, 120_000);
        Add("Flip-flops", area.Ffs);
        Add("RAMB18", area.BlockRams);
        Add("LUT levels", area.LutLevels, 8, 4);
        return [table];
    }

    private static Task<Sample> GenerateAsync() =>
        Sample.GenerateAsync("rules/et-open", "--match fast-patterns --arch hashed");
}
