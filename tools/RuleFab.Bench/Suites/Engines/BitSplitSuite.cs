using RuleFab.Engines.BitSplit;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites.Engines;

internal static class BitSplitSuite
{
    private const string Strings = "bench/strings-1000.rules";
    private const string Community = "rules/snort3-community.rules";
    private const string LargeTiles = "--set spare=0 --set tile_states=512 --set module_strings=64";
    private const double BitsInMegabyte = 8e6;

    private const string NewRule = "alert tcp any any -> any any (content:\"one more pattern\"; sid:9000001;)\n";

    /// <summary>The sizes of tables, which need no outside tool.</summary>
    public static async Task<Table[]> RunAsync() => [await StorageAsync(), await SweepAsync(), await GroupingAsync()];

    public static async Task<Table[]> RunAreaAsync()
    {
        var table = new Table("`strings-1000` on `xc7`", "LUTs", "Flip-flops", "RAMB18", "LUT levels");
        foreach (var options in new[] { "--set spare=0", LargeTiles })
        {
            using var core = await GenerateAsync(Strings, options);
            var area = await core.SynthAsync("xc7");
            table.Add($"`{options}`", area.Luts, area.Ffs, area.BlockRams, area.LutLevels);
        }

        return [table];
    }

    public static async Task<Table[]> RunUpdateAsync() => [await OneRuleAsync(), await FullUpdateAsync()];

    private static Task<Sample> GenerateAsync(string rules, string options) =>
        Sample.GenerateAsync(rules, $"--arch bit-split {options}");

    private static async Task<Table> StorageAsync()
    {
        var table = new Table("Rules", "Options", "Modules", "Of them coded", "Table bits", "Bits per byte");
        (string Rules, string Options)[] rows =
        [
            (Strings, "--set spare=0 --set short_codes=off"),
            (Strings, "--set spare=0"),
            (Strings, "--set spare=0 --set tile_states=128 --set module_strings=16 --set match_states=32"),
            (Strings, "--set spare=0 --set tile_states=64 --set module_strings=8 --set match_states=16"),
            (Strings, "--set spare=0 --set tile_states=32 --set module_strings=4 --set match_states=8"),
            (Community, "--set spare=0"),
            (Community, LargeTiles),
            (Community, "--set spare=10"),
        ];
        foreach (var (rules, options) in rows)
        {
            using var core = await GenerateAsync(rules, options);
            var figures = core.Manifest.Figures;
            table.Add(
                $"`{Path.GetFileNameWithoutExtension(rules)}`",
                $"`{options}`",
                figures["rule_modules"],
                figures["coded_modules"],
                core.TableBits,
                core.TableBits / core.PatternBytes);
        }

        return table;
    }

    /// <summary>The paper's Figure 5. As there, a tile has 16 states for each string.</summary>
    private static async Task<Table> SweepAsync()
    {
        int[] tileBits = [1, 2, 4, 8];
        var table = new Table(["MB, by strings a module", .. tileBits.Select(bits => $"`tile_bits={bits}`")]);
        foreach (var strings in new[] { 8, 16, 32, 64, 128 })
        {
            List<object> row = [strings];
            foreach (var bits in tileBits)
            {
                var sizes = $"--set module_strings={strings} --set tile_states={16 * strings}";
                using var core = await GenerateAsync(Strings, $"--preset paper --set tile_bits={bits} {sizes}");
                row.Add(core.TableBits / BitsInMegabyte);
            }

            table.Add([.. row]);
        }

        return table;
    }

    private static async Task<Table> GroupingAsync()
    {
        var table = new Table("`--preset paper`, grouping", "Modules", "States in use", "MB", "Modules at 32 strings");
        foreach (var grouping in Enum.GetNames<Grouping>().Select(name => name.ToLowerInvariant()))
        {
            var options = $"--preset paper --set grouping={grouping}";
            using var core = await GenerateAsync(Strings, options);
            using var wider = await GenerateAsync(Strings, $"{options} --set module_strings=32");
            var figures = core.Manifest.Figures;
            table.Add(
                $"`{grouping}`",
                figures["rule_modules"],
                figures["states"],
                $"{core.TableBits / BitsInMegabyte:0.000}",
                wider.Manifest.Figures["rule_modules"]);
        }

        return table;
    }

    private static async Task<Table> OneRuleAsync()
    {
        using var folder = new ScratchFolder();
        string Place(string name) => Path.Combine(folder.Root, name);
        await File.WriteAllTextAsync(Place("new.rules"), NewRule);
        var rules = Repository.Data(Community);
        string[] update = ["update", Place("core"), rules, Place("new.rules"), "-o", Place("next")];

        await Tool.RunAsync("generate", rules, "--arch", "bit-split", "-o", Place("core"));
        var result = (await Tool.RunAsync(update)).Json;
        var table = new Table(["Update", "Register writes", "Modules rewritten", .. Target.Headings]);
        var modules = new Target(2, 1, Target.Whole).Cells((int)result["epoch"]!);
        table.Add(["One new rule", (int)result["writes"]!, .. modules]);
        return table;
    }

    /// <summary>From one sample of the 2004 rules to a smaller one, which changes every module.</summary>
    private static async Task<Table> FullUpdateAsync()
    {
        using var core = await GenerateAsync(Strings, "");
        using var next = new ScratchFolder();
        var rules = Repository.Data("bench/chars-8000.rules");
        var update = (await Tool.RunAsync("update", core.Root, rules, "-o", next.Root)).Json;
        var run = (await Tool.RunAsync("verify", core.Root, "--quick", "--update", next.Root)).Json;
        var table = new Table("Removed", "Added", "Modules rewritten", "Register writes", "Cycles", "Stall cycles");
        table.Add(
            (int)update["removed"]!,
            (int)update["added"]!,
            (int)update["epoch"]!,
            (int)update["writes"]!,
            (long)run["update_cycles"]!,
            (long)run["stall_cycles"]!);
        return table;
    }
}
