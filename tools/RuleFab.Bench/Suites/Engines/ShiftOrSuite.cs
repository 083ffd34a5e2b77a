using System.Text.RegularExpressions;
using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites.Engines;

internal static partial class ShiftOrSuite
{
    /// <summary>The tuned default, by width and by size.</summary>
    public static async Task<Table[]> RunAsync()
    {
        var table = new Table("`chars-1568` at width", "LUTs", "Flip-flops", "Block RAMs");
        foreach (var width in new[] { 1, 2, 4, 8 })
        {
            using var core = await Sample.GenerateAsync("bench/chars-1568.rules", $"--arch shift-or --width {width}");
            var area = await core.SynthAsync("ice40");
            table.Add(width, area.Luts, area.Ffs, area.BlockRams);
        }

        return [table, await GrowthAsync()];
    }

    /// <summary>The other rows of the paper's Tables 3.1 and 3.3.</summary>
    public static async Task<Table[]> RunPaperAsync()
    {
        var table = new Table("`--preset paper` with", "Cells per byte", "Paper", "Table bits", "Paper");
        (string Options, string Cells, int Bits)[] rows =
        [
            ("--width 1 --set encoder=none", "0.97", 387_584),
            ("--width 2 --set encoder=none --set rom_ports=1", "not built", 102_760_448),
            ("--width 2 --set encoder=private --set rom_ports=1", "1.74", 39_718),
            ("--width 2 --set rom_ports=1", "1.09", 40_768),
        ];
        foreach (var row in rows)
        {
            using var core = await Sample.GenerateAsync(
                "bench/chars-1568.rules", $"--arch shift-or --preset paper {row.Options}");
            if (RefusedSize().Match(core.Generation.Error) is { Success: true } refusal)
            {
                table.Add($"`{row.Options}`", "refused", row.Cells, refusal.Groups[1].Value, row.Bits);
                continue;
            }

            table.Add(
                $"`{row.Options}`",
                (await core.SynthAsync("ice40")).Cells / core.PatternBytes,
                row.Cells,
                core.TableBits,
                row.Bits);
        }

        return [table];
    }

    public static async Task<Table[]> RunCommunityAsync()
    {
        using var core = await Sample.GenerateAsync("rules/snort3-community.rules", "--arch shift-or --width 4");
        var run = await Tool.RunAsync("verify", core.Root, "--input", Repository.Data("captures/mixed-web.pcap"));
        var table = new Table("Packets", "Bytes", "Matches", "Cycles", "Stall cycles", "Seconds to verify");
        string[] keys = ["packets", "bytes", "matches", "cycles", "stall_cycles"];
        table.Add([.. keys.Select(key => (object)(long)run.Json[key]!), (int)run.Seconds]);
        return [table];
    }

    /// <summary>Figure 3.7, on the first rules of one sample, so that each set holds the smaller ones.</summary>
    private static async Task<Table> GrowthAsync()
    {
        var table = new Table("First rules of `chars-8000`", "Pattern bytes", "Cells per byte");
        foreach (var rules in new[] { 40, 80, 160, 320, 480 })
        {
            using var core = await Sample.GenerateAsync("bench/chars-8000.rules", $"--arch shift-or --sids 1-{rules}");
            table.Add(rules, (long)core.PatternBytes, (await core.SynthAsync("ice40")).Cells / core.PatternBytes);
        }

        return table;
    }

    [GeneratedRegex(@"needs ([\d,]+) bits of tables")]
    private static partial Regex RefusedSize();
}
