using System.Text.Json.Nodes;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

/// <summary>The estimates of <c>explore</c> against Yosys, and the clock on an iCE40.</summary>
internal static class ChoosingSuite
{
    private const int Seeds = 3;

    private static readonly (string Rules, string Device, string Options)[] Cores =
    [
        ("chars-8000", "ice40hx8k", "shift-or --width 1"),
        ("chars-1568", "xc7a200t", "shift-or --width 2"),
        ("chars-1568", "lfe5u-85f", "bcam --width 2"),
        ("chars-1568", "ice40hx8k", "cam --width 1"),
        ("chars-8000", "xc7a200t", "dcam --width 2"),
        ("chars-1568", "5cseba6", "dcam --width 2"),
        ("chars-500", "lfe5u-85f", "dcam --width 16 --set replicas=2"),
        ("chars-1568", "xc7a200t", "dcam --width 4 --match rules"),
        ("chars-1568", "xc7a200t", "nfa --width 2"),
        ("chars-1568", "lfe5u-85f", "bit-split --width 2"),
        ("chars-8000", "xc7a200t", "bitmap-ac --width 4"),
        ("chars-500", "xcku5p", "hashed --width 8"),
    ];

    public static async Task<Table[]> RunEstimatesAsync()
    {
        var table = new Table(
            "Rules", "Family", "`--arch`", "LUTs", "Estimate", "Flip-flops", "Estimate", "Block RAMs", "Estimate");
        foreach (var (name, device, options) in Cores)
        {
            var (rules, flags) = ($"bench/{name}.rules", $"--arch {options}");
            var run = await Tool.RunAsync(["explore", Repository.Data(rules), "--device", device, .. flags.Split(' ')]);
            var (family, estimate) = ($"{run.Json["family"]}", run.Json["candidates"]![0]!);
            var chosen = estimate["settings"]!.AsObject().Select(setting => $" --set {setting.Key}={setting.Value}");
            using var core = await Sample.GenerateAsync(rules, flags + string.Concat(chosen));
            var area = await core.SynthAsync(family);
            table.Add(
            [
                $"`{name}`", $"`{family}`", $"`{options}`",
                .. Beside(area.Luts, estimate["luts"]),
                .. Beside(area.Ffs, estimate["ffs"]),
                .. Beside(area.BlockRams, estimate["block_rams"]),
            ]);
        }

        return [table];
    }

    public static async Task<Table[]> RunIce40Async()
    {
        var ceiling = await MedianAsync(CeilingAsync);
        var table = new Table(["On an HX8K", "Logic cells", "MHz", .. Target.Headings]);
        table.Add("A block RAM, a LUT and a flip-flop", "", $"{ceiling:0}");
        foreach (var options in new[] { "shift-or", "dcam", "dcam --set lut_inputs=4" })
        {
            using var core = await Sample.GenerateAsync("bench/chars-1568.rules", $"--arch {options}");
            var clock = await MedianAsync(async seed => (await core.PlaceAsync(seed))!.FmaxMhz);
            var target = new Target(100, 0.8 * ceiling, "0") { IsFloor = true };
            table.Add([$"`{options}`", (await core.PlaceAsync(seed: 1))!.LogicCells, .. target.Cells(clock)]);
        }

        return [table];
    }

    private static object[] Beside(int measured, JsonNode? estimate) =>
        [measured, measured == 0 ? $"{estimate}" : $"{((double)estimate! / measured) - 1:+0%;-0%;0%}"];

    public static async Task<double> MedianAsync(Func<int, Task<double>> measure)
    {
        var results = new List<double>();
        while (results.Count < Seeds)
        {
            results.Add(await measure(results.Count + 1));
        }

        return results.Order().ElementAt(Seeds / 2);
    }

    private static async Task<double> CeilingAsync(int seed)
    {
        using var folder = new ScratchFolder();
        Task RunAsync(string program, params string[] arguments) =>
            CliWrap.Cli.Wrap(program).WithArguments(arguments).WithWorkingDirectory(folder.Root).ExecuteAsync();

        await RunAsync("yosys", "-p", "synth_ice40 -json bare.json", Repository.File("tools/RuleFab.Bench/bare.v"));
        var options = $"--hx8k --package ct256 --json bare.json --report r.json --seed {seed}".Split(' ');
        await RunAsync("nextpnr-ice40", [.. options, .. PlaceAndRoute.ForSpeed]);
        var clocks = JsonNode.Parse(File.ReadAllText(folder["r.json"]))!["fmax"]!.AsObject();
        return (double)clocks.Single().Value!["achieved"]!;
    }
}
