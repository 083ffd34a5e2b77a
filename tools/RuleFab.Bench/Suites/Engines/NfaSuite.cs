using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites.Engines;

internal static class NfaSuite
{
    private const string Community = "rules/snort3-community.rules";

    /// <summary>A regex with a larger count gains from a counter, and would flatter the figure.</summary>
    private const int LongestShortCount = 8;

    private static List<RegexPattern> Distinct => [.. Read(Community).OfType<RegexPattern>().Distinct()];

    public static async Task<Table[]> RunAsync()
    {
        var plain = Distinct.FindAll(regex =>
            regex.Root.Nodes().OfType<RegexNode.Repeat>().All(one => (one.Max ?? one.Min) <= LongestShortCount));
        return [Shares(), await AreasAsync(plain, "ice40", "xc7")];
    }

    public static async Task<Table[]> RunAllAsync() => [await AreasAsync(Distinct, "ice40")];

    private static Table Shares()
    {
        var use = new RegexUse(RegexOrigin.Packet, AllEnds: true, RegexSettings.UsualLookAhead);
        var table = new Table(["Regexes", "Count", "Share", .. Target.Headings]);
        void Add(string label, List<RegexPattern?> regexes, bool hasTarget = false)
        {
            void AddShare(string what, double? bound, double? goal, Func<RegexNode, bool> holds)
            {
                var target = new Target(hasTarget ? bound : null, hasTarget ? goal : null, Target.Share)
                {
                    IsFloor = true,
                };
                var count = regexes.Count(regex => regex is not null && holds(regex.Root));
                table.Add([$"{label} that {what}", count, .. target.Cells((double)count / regexes.Count)]);
            }

            AddShare("compile", 0.95, 1, root => RegexPlan.Of(root, use).States <= HardwareLimits.RegexStates);
            AddShare("are exact", 0.80, 0.87, root => RegexPlan.Of(root, use).IsExact);
        }

        foreach (var (label, rules) in new[] { ("community", Community), ("ET Open", "rules/et-open") })
        {
            var all = Read(rules);
            List<RegexPattern?> distinct = [.. all.OfType<RegexPattern>().Distinct(), .. all.Where(one => one is null)];
            Add($"Distinct {label} regexes", distinct, hasTarget: rules == Community);
            Add($"`pcre` options of the {label} rules", all);
        }

        return table;
    }

    /// <summary>That of every option, or null for one that cannot be read.</summary>
    private static List<RegexPattern?> Read(string rules) =>
    [
        .. from rule in RuleLoader.Load([Repository.Data(rules)], new RuleOptions()).Rules.OfType<SnortRule>()
           from option in rule.Options
           where option.Keyword == "pcre"
           select new DiagnosticBag().Try(() => SnortRegex.Parse(option))?.Regex,
    ];

    private static async Task<Table> AreasAsync(List<RegexPattern> regexes, params string[] families)
    {
        using var folder = new ScratchFolder();
        File.WriteAllLines(folder["regexes.txt"], regexes.Select(regex => $"regex {regex}"));
        using var core = await Sample.GenerateAsync(folder["regexes.txt"], "--arch nfa");
        var positions = core.Manifest.Figures["regex_positions"];
        var table = new Table(
            ["Core", "Positions", "LUTs", "Flip-flops", "LUT levels", "Cells per position", .. Target.Headings]);
        foreach (var family in families)
        {
            var area = await core.SynthAsync(family);
            var cells = new Target(1.5, 0.8).Cells((double)area.Cells / positions);
            var label = $"{regexes.Count} regexes on `{family}`";
            table.Add([label, positions, area.Luts, area.Ffs, area.LutLevels, .. cells]);
        }

        return table;
    }
}
