using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites.Engines;

internal static class CamSuite
{
    private const string PaperSized = "bench/chars-19715.rules";
    private const string Community = "rules/snort3-community.rules";
    private const string Capture = "captures/mixed-services.pcap";

    private static readonly string[] Engines = ["bcam", "dcam"];

    public static async Task<Table[]> RunAsync()
    {
        Row[] rows =
        [
            await MeasureAsync("cam", "xc2v"),
            await MeasureAsync("bcam --preset paper", "xc2v"),
            await MeasureAsync("bcam", "xc2v"),
            await MeasureAsync("dcam", "xc2v"),
            await MeasureAsync("dcam --set lut_inputs=4 --set share=prefixes", "xc2v"),
            await MeasureAsync("dcam --set lut_inputs=4", "xc2v"),
            await MeasureAsync("dcam --set lut_inputs=4 --width 6", "xc2v"),
            await MeasureAsync("dcam", "xc7"),
        ];
        return [Details(rows)];
    }

    public static async Task<Table[]> RunCommunityAsync()
    {
        var table = new Table("Engine", "Packets", "Bytes", "Matches", "Cycles", "Stall cycles", "Seconds to verify");
        string[] keys = ["packets", "bytes", "matches", "cycles", "stall_cycles"];
        foreach (var engine in Engines)
        {
            using var core = await Sample.GenerateAsync(Community, $"--arch {engine}");
            var run = await Tool.RunAsync("verify", core.Root, "--input", Repository.Data(Capture));
            table.Add([$"`{engine}`", .. keys.Select(key => (object)(long)run.Json[key]!), (int)run.Seconds]);
        }

        return [table];
    }

    private static Table Details(Row[] rows)
    {
        var table = new Table(
            "`--arch`", "Family", "LUTs", "Estimate", "Flip-flops", "LUT levels", "Latency", "Efficiency");
        foreach (var row in rows)
        {
            table.Add(
                $"`{row.Options}`",
                $"`{row.Family}`",
                row.Area.Luts,
                $"{((double)row.EstimatedLuts / row.Area.Luts) - 1:+0.0%;-0.0%}",
                row.Area.Ffs,
                row.Area.LutLevels,
                row.Latency,
                $"{8 * row.Width / row.LutsPerByte:0.0}");
        }

        return table;
    }

    private static async Task<Row> MeasureAsync(string options, string family)
    {
        using var core = await Sample.GenerateAsync(PaperSized, $"--arch {options}");
        var (width, latency) = ((int)core.Generation.Json["width"]!, (int)core.Generation.Json["latency"]!);
        var estimate = core.Manifest.Figures[family == "xc2v" ? "estimated_lut4s" : "estimated_lut6s"];
        var area = await core.SynthAsync(family);
        return new Row(options, family, area, estimate, core.PatternBytes, width, latency);
    }

    private sealed record Row(
        string Options, string Family, Measured Area, long EstimatedLuts, double PatternBytes, int Width, int Latency)
    {
        public double LutsPerByte => Area.Luts / PatternBytes;
    }
}
