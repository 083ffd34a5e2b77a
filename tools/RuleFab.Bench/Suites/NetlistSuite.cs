using RuleFab.TestSupport.Mutants;
using RuleFab.TestSupport.Netlists;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

/// <summary>Simulates the netlists of the mutated cores, in Icarus. One that fails ends the run.</summary>
internal static class NetlistSuite
{
    private const int MostPackets = 400;

    public static async Task<Table[]> RunAsync()
    {
        var table = new Table("Core", "Family", "Cells", "Packets", "Matches", "Cycles");

        // Yosys has no model of the block RAM of xc7, so there only cores with no memory can run.
        var rows = MutatedCore.All.Select(core => (core, "ice40"))
            .Concat(MutatedCore.All.Where(core => core.Name is "bcam" or "cam" or "nfa").Select(c => (c, "xc7")));
        foreach (var (core, family) in rows)
        {
            using var folder = new ScratchFolder();
            _ = (await Tool.RunAsync([.. core.Generate, "-o", folder.Root])).Json;
            var cells = await NetlistCore.ReplaceAsync(folder.Root, family);
            var run = await Tool.RunAsync(
                "verify", folder.Root, "--simulator", "icarus", "--stall", "--quick", "--packets", $"{MostPackets}");
            long Count(string key) => (long)run.Json[key]!;
            table.Add($"`{core.Name}`", $"`{family}`", cells, Count("packets"), Count("matches"), Count("cycles"));
        }

        return [table];
    }
}
