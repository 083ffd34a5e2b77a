namespace RuleFab.Bench.Suites.Engines;

/// <summary>Each paper's headline figures, beside those of its preset and of the tuned default.</summary>
internal static class PaperSuite
{
    private const double BitsInMegabyte = 8e6;

    private static readonly Target None = new(null, null), NoStall = new(0, 0, Target.Whole);

    public static async Task<Table[]> RunAsync()
    {
        Sheet[] sheets = [await ShiftOrAsync(), await CamAsync(), await BitSplitAsync(), await BitmapAcAsync()];
        Plots.Bars("papers", [.. sheets.SelectMany(sheet => sheet.Gains)]);
        return [.. sheets.Select(sheet => sheet.Table)];
    }

    private static async Task<Sheet> ShiftOrAsync()
    {
        var sheet = new Sheet("shift-or");
        (int Bytes, int Width, double Paper, Target Cells, int? PaperBits, Target Bits)[] rows =
        [
            (8000, 1, 0.95, new(0.95, 0.80), null, None),
            (1568, 1, 0.99, new(1.15, 0.95), 25_738, new(25_738, 16_000, Target.Whole)),
            (1568, 2, 1.08, new(1.45, 1.08), 20_826, new(40_768, 20_826, Target.Whole)),
        ];
        foreach (var row in rows)
        {
            using var pair = await Pair.OfAsync($"chars-{row.Bytes}.rules", $"--arch shift-or --width {row.Width}");
            var label = $"`chars-{row.Bytes}`, width {row.Width}";
            var cells = await pair.EachAsync(async core => (await core.SynthAsync("ice40")).Cells / core.PatternBytes);
            sheet.Add($"Cells per byte: {label}", row.Paper, cells, row.Cells);
            if (row.PaperBits is { } bits)
            {
                sheet.Add($"Table bits: {label}", bits, pair.Each(core => core.TableBits), row.Bits);
            }
        }

        using var large = await Pair.OfAsync("chars-8000.rules", "--arch shift-or");
        var levels = await large.EachAsync(async core => (await core.SynthAsync("xc7")).LutLevels);
        sheet.Add("LUT levels on `xc7`: `chars-8000`", null, levels, new(4, 2, Target.Whole));
        sheet.Add("Stall cycles in `verify`: `chars-500`", 0, await StallsAsync("shift-or"), NoStall);
        return sheet;
    }

    private static async Task<Sheet> CamAsync()
    {
        const string Rules = "chars-19715.rules";
        static async Task<double> LutsAsync(Sample core, string family) =>
            (await core.SynthAsync(family)).Luts / core.PatternBytes;

        var sheet = new Sheet("bcam");
        using var bcam = await Pair.OfAsync(Rules, "--arch bcam");
        using var dcam = await Sample.GenerateAsync($"bench/{Rules}", "--arch dcam");
        using var wide = await Sample.GenerateAsync($"bench/{Rules}", "--arch dcam --set lut_inputs=4 --width 6");
        var series7 = await dcam.SynthAsync("xc7");
        var luts = await bcam.EachAsync(core => LutsAsync(core, "xc2v"));
        sheet.Add("LUTs per byte: `bcam`", 0.60, luts, new(0.60, 0.45));
        sheet.Add("LUTs per byte: `dcam`", 0.60, (null, await LutsAsync(dcam, "xc2v")), new(0.40, 0.25));
        sheet.Add("LUTs per byte: `dcam`, width 6", 3.6, (null, await LutsAsync(wide, "xc2v")), new(3.6, 2.0));
        sheet.Add("LUTs per byte on `xc7`: `dcam`", null, (null, series7.Luts / dcam.PatternBytes), new(0.35, 0.18));
        sheet.Add("Flip-flops per byte on `xc7`: `dcam`", null, (null, series7.Ffs / dcam.PatternBytes), new(1, 0.5));
        sheet.Add("LUT levels on `xc7`: `dcam`", null, (null, series7.LutLevels), new(4, 2, Target.Whole));
        sheet.Add("Stall cycles in `verify`: `bcam`, `chars-500`", 0, await StallsAsync("bcam"), NoStall);
        sheet.Add("Stall cycles in `verify`: `dcam`, `chars-500`", null, await StallsAsync("dcam"), NoStall);
        return sheet;
    }

    private static async Task<Sheet> BitSplitAsync()
    {
        var sheet = new Sheet("bit-split");
        using var pair = await Pair.OfAsync("strings-1000.rules", "--arch bit-split --set spare=0");
        var megabytes = pair.Each(core => core.TableBits / BitsInMegabyte);
        sheet.Add(
            "Megabytes; the target is for the preset", 0.4, megabytes, new(0.42, 0.40, "0.000"), onPreset: true);
        var bits = pair.Each(core => core.TableBits / core.PatternBytes);
        sheet.Add("Table bits per byte", 258, bits, new(115, 75, "0.0"));
        sheet.Add("Stall cycles in `verify`: `chars-500`", 0, await StallsAsync("bit-split"), NoStall);
        return sheet;
    }

    private static async Task<Sheet> BitmapAcAsync()
    {
        var sheet = new Sheet("bitmap-ac");
        using var pair = await Pair.OfAsync("signatures-1000.ndb", "--arch bitmap-ac");
        var (preset, tuned) = (await BitmapAcSuite.RatesAsync(pair.Preset), await BitmapAcSuite.RatesAsync(pair.Tuned));
        var rate = new Target(7.65, 16) { IsFloor = true };
        sheet.Add("Input bits a cycle: text", 7.65, (preset[0], tuned[0]), rate);
        sheet.Add("Input bits a cycle: program", 7.65, (preset[1], tuned[1]), rate);
        var bits = pair.Each(core => (double)core.TableBits / core.Manifest.Figures["trie_states"]);
        sheet.Add("Table bits per trie state", 336, bits, new(336, 48, "0.0"));
        var luts = await pair.EachAsync(async core => (await core.SynthAsync("xc7")).Luts);
        sheet.Add("LUTs", 1688, luts, new(2500, 1688, Target.Whole));
        return sheet;
    }

    private static async Task<(double?, double)> StallsAsync(string engine)
    {
        static async Task<double> OfAsync(Sample core) =>
            (long)(await Tool.RunAsync("verify", core.Root, "--quick")).Json["stall_cycles"]!;

        using var tuned = await Sample.GenerateAsync("bench/chars-500.rules", $"--arch {engine}");
        using var preset = await Sample.GenerateAsync("bench/chars-500.rules", $"--arch {engine} --preset paper");
        return (engine == "dcam" ? null : await OfAsync(preset), await OfAsync(tuned));
    }

    /// <summary>One paper's table.</summary>
    private sealed class Sheet(string engine)
    {
        public Table Table { get; } =
            new(["Measure", "Paper", "`--preset paper`", "Tuned", .. Target.Headings]) { Mark = $"papers-{engine}" };

        /// <summary>How many times better than the paper's figure ours are.</summary>
        public List<(string Label, double? Preset, double Tuned)> Gains { get; } = [];

        public void Add(
            string measure, double? paper, (double? Preset, double Tuned) ours, Target target, bool onPreset = false)
        {
            var verdict = target.Cells(onPreset ? ours.Preset!.Value : ours.Tuned)[1..];
            Table.Add([measure, target.Text(paper), target.Text(ours.Preset), target.Text(ours.Tuned), .. verdict]);
            if (paper is > 0 and var theirs && !onPreset)
            {
                double Gain(double figure) => target.IsFloor ? figure / theirs : theirs / figure;
                var label = $"{engine}. {measure.Replace("`", "", StringComparison.Ordinal)}";
                Gains.Add((label, ours.Preset is { } preset ? Gain(preset) : null, Gain(ours.Tuned)));
            }
        }
    }

    private sealed record Pair(Sample Preset, Sample Tuned) : IDisposable
    {
        public static async Task<Pair> OfAsync(string sample, string options) => new(
            await Sample.GenerateAsync($"bench/{sample}", $"{options} --preset paper"),
            await Sample.GenerateAsync($"bench/{sample}", options));

        public (double?, double) Each(Func<Sample, double> measure) => (measure(Preset), measure(Tuned));

        public async Task<(double?, double)> EachAsync(Func<Sample, Task<double>> measure) =>
            (await measure(Preset), await measure(Tuned));

        public void Dispose()
        {
            Preset.Dispose();
            Tuned.Dispose();
        }
    }
}
