using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites;

/// <summary>Cores of whole rules: what they cover, what they take, and how fast they are on real traffic.</summary>
internal static class RuleSuite
{
    private const string Community = "rules/snort3-community.rules";

    /// <summary>A part of the community set that has regexes, byte tests, jumps and long windows.</summary>
    private const string Part = "--sids 1900-2200";

    private static readonly string[] Classes = ["exact", "candidate", "approximate", "unsupported"];
    private static readonly string[] Groups = ["content", "position", "header", "bytes", "pcre"];

    private static readonly (string Label, string Path)[] Sets =
        [("Community", Community), ("Snort of 2004", "rules/snort-2004"), ("ET Open", "rules/et-open")];

    public static async Task<Table[]> RunAsync()
    {
        var groups = new Table(["Conformance group", "Exact", .. Target.Headings]);
        foreach (var group in Groups.SelectMany(name => new[] { name, $"random/{name}" }))
        {
            var (bound, goal) = group.EndsWith("pcre", StringComparison.Ordinal) ? (0.70, 0.90) : (0.80, 0.98);
            var target = new Target(bound, goal, Target.Share) { IsFloor = true };
            groups.Add([$"`{group}`", .. target.Cells(await ExactAsync(group))]);
        }

        var sets = new Table(["Rule set", "Rules", .. Classes.Select(name => $"`{name}`"), .. Target.Headings]);
        foreach (var (label, path) in Sets)
        {
            var counts = await InspectAsync(Repository.Data(path), "--skip-invalid");
            var target = path == Community ? new Target(0.05, 0, Target.Share) : new(null, null, Target.Share);
            var shares = Classes[..^1].Select(name => target.Text(Share(counts, name)));
            sets.Add([label, (int)counts["rules"]!, .. shares, .. target.Cells(Share(counts, Classes[^1]))]);
        }

        return [groups, sets];
    }

    public static async Task<Table[]> RunAreaAsync()
    {
        var table = new Table("Width", "Rules", "LUTs", "Estimate", "For each rule", "Flip-flops", "LUT levels");
        foreach (var width in new[] { 1, 4 })
        {
            using var core = await Sample.GenerateAsync(
                Community, $"--match rules --per-packet --width {width} {Part}");
            var (rules, area) = ((int)core.Generation.Json["rules"]!, await core.SynthAsync("xc7"));
            var error = $"{((double)core.Manifest.Figures["estimated_lut6s"] / area.Luts) - 1:+0.0%;-0.0%}";
            table.Add(width, rules, area.Luts, error, (double)area.Luts / rules, area.Ffs, area.LutLevels);
        }

        return [table];
    }

    public static async Task<Table[]> RunCommunityAsync()
    {
        using var core = await Sample.GenerateAsync(Community, "--match rules --per-packet");
        var run = await Tool.RunAsync("verify", core.Root, "--input", Repository.Data("captures/mixed-services.pcap"));
        string[] keys = ["packets", "bytes", "matches", "cycles", "stall_cycles"];
        var table = new Table("Packets", "Bytes", "Rules reported", "Cycles", "Stall cycles");
        table.Add([.. keys.Select(key => (object)(long)run.Json[key]!)]);
        return [table];
    }

    private static double Share(JsonNode counts, string name) =>
        (double)counts["coverage"]![name]! / (int)counts["rules"]!;

    private static async Task<double> ExactAsync(string group)
    {
        var folder = Repository.File($"rtl-tests/conformance/{group}");
        var variables = Directory.GetFiles(folder, "vars.conf").SelectMany(path => new[] { "--vars", path });
        return Share(await InspectAsync([Path.Combine(folder, "rules.rules"), .. variables]), "exact");
    }

    private static async Task<JsonNode> InspectAsync(params string[] arguments) =>
        (await Tool.RunAsync(["inspect", "--match", "rules", "--per-packet", .. arguments])).Json;
}
