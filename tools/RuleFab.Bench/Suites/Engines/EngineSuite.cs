using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites.Engines;

/// <summary>Every engine on the same rule sets.</summary>
internal static class EngineSuite
{
    /// <summary>Beyond this Yosys needs hours for the engines in logic, so the area is the estimate.</summary>
    private const long MostSynthesisedBytes = 100_000;

    private const string Family = "xc7", Device = "xc7k325t", PlacedDevice = "ice40hx8k";

    private static readonly (string Label, string Rules, string Options)[] Sets =
    [
        ("`chars-500`", "bench/chars-500.rules", ""),
        ("`chars-8000`", "bench/chars-8000.rules", ""),
        ("Community", "rules/snort3-community.rules", ""),
        ("ET Open", "rules/et-open", "--match fast-patterns"),
    ];

    public static async Task<Table[]> RunAsync()
    {
        var table = new Table(
            "Rules", "Engine", "Width", "LUTs", "Flip-flops", "RAMB18", "Table bits", "LUT levels", "Worst",
            "On `mixed-web`", "MHz on an HX8K");
        var points = new List<(string Engine, double Bytes, double Luts, double Rams)>();
        foreach (var (label, rules, match) in Sets)
        {
            foreach (var engine in EngineList.All)
            {
                var width = engine.Name switch { "hashed" => 8, "bitmap-ac" => 4, _ => 1 };
                var options = $"{match} --arch {engine.Name} --width {width}";
                using var core = await Sample.GenerateAsync(rules, options);
                if (core.Generation.ExitCode != 0)
                {
                    table.Add(label, $"`{engine.Name}`", width, $"refused: `{core.Generation.ErrorKind}`");
                    continue;
                }

                var model = await ModelAsync(rules, options, Device);
                var area = core.PatternBytes <= MostSynthesisedBytes ? await core.SynthAsync(Family) : null;
                object Count(int? measured, string key) => measured ?? (object)$"~{(long)model[key]!:N0}";
                table.Add(
                    label,
                    $"`{engine.Name}`",
                    width,
                    Count(area?.Luts, "luts"),
                    Count(area?.Ffs, "ffs"),
                    Count(area?.BlockRams, "block_rams"),
                    core.TableBits,
                    $"{area?.LutLevels}",
                    (double)model["guaranteed_bytes_per_cycle"]!,
                    (double)model["capture_bytes_per_cycle"]!,
                    area is not null && (bool)(await ModelAsync(rules, options, PlacedDevice))["fits"]!
                        ? $"{(await core.PlaceAsync(seed: 1))?.FmaxMhz:0}"
                        : "");
                var (luts, rams) = (area?.Luts ?? (int)model["luts"]!, area?.BlockRams ?? (int)model["block_rams"]!);
                points.Add((engine.Name, core.PatternBytes, luts, rams));
            }
        }

        Plots.Lines("luts", "LUTs", points.Select(point => (point.Engine, point.Bytes, point.Luts)));
        Plots.Lines("rams", "RAMB18", points.Select(point => (point.Engine, point.Bytes, point.Rams)));
        return [table];
    }

    private static async Task<JsonNode> ModelAsync(string rules, string options, string device)
    {
        var run = await Tool.RunAsync(
        [
            "explore", Repository.Data(rules), "--device", device, "--input", Workloads.PathOf("mixed-web"),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        return run.Json["candidates"]!.AsArray().First(one => one!["settings"]!["memory"] is null)!;
    }
}
