using RuleFab.Cores;
using RuleFab.Golden;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

/// <summary>The speed of rulefab itself.</summary>
internal static class SoftwareSuite
{
    private const int WarmUpPasses = 60;
    private const int TimedPasses = 31;

    private static readonly Target Stated = new(null, null);

    private static readonly (string Label, string Path)[] WholeSets =
        [("community", "snort3-community.rules"), ("ET Open", "et-open"), ("ClamAV", "clamav"), ("YARA", "yara")];

    public static async Task<Table[]> RunAsync() => [await CommandsAsync(), Search()];

    private static async Task<Table> CommandsAsync()
    {
        using var folder = new ScratchFolder();
        var table = new Table(["Command and rules", "Peak MB", "Seconds", .. Target.Headings]);
        async Task TimeAsync(string command, string label, Target target, params string[] rest)
        {
            var run = await Tool.TimeAsync([.. command.Split(' '), .. rest]);
            table.Add([$"`{command}`, {label}", run.PeakMegabytes, .. target.Cells(run.Seconds)]);
        }

        Task GenerateAsync(string options, string label, Target target, string rules) =>
            TimeAsync($"generate {options}".Trim(), label, target, rules, "-o", folder["core"]);

        var (community, etOpen) = (Workloads.CommunityRules, Repository.Data("rules/et-open"));
        await TimeAsync("inspect", "ET Open", new(3, 1), etOpen);
        await TimeAsync("explore --device xc7k325t", "community", new(30, 5), community);
        await GenerateAsync("", "the example", new(0.5, null), Repository.File("rules/example.rules"));
        await GenerateAsync("", "community", Stated, community);
        await GenerateAsync("--arch shift-or --width 4", "community", new(5, 1), community);
        await GenerateAsync("--match rules --per-packet", "community", new(30, 5), community);
        await GenerateAsync("--match regexes --arch nfa", "community", Stated, community);
        await GenerateAsync("--arch hashed --match fast-patterns", "ET Open", new(30, 3), etOpen);
        await GenerateAsync(
            "--arch bitmap-ac", "`clamav-2003.ndb`", new(20, 3), Repository.Data("rules/clamav/clamav-2003.ndb"));
        foreach (var engine in EngineList.All.Select(engine => engine.Name).Where(name => name != "dfa"))
        {
            var target = engine is "bcam" or "cam" or "dcam" or "bit-split" ? new(10, 2) : Stated;
            await TimeAsync($"generate --arch {engine}", "community", target, community, "-o", folder[engine]);
        }

        File.WriteAllText(folder["new.txt"], "a pattern that is new\n");
        await TimeAsync(
            "update", "one more", new(3, 1), folder["bit-split"], community, folder["new.txt"], "-o", folder["next"]);

        string[] mixed = [.. Workloads.Captures.SelectMany(name => new[] { "--input", Workloads.PathOf(name) })];
        await TimeAsync("scan --match regexes --count", "community", Stated, [community, .. mixed]);
        foreach (var (label, path) in WholeSets)
        {
            await TimeAsync("scan --match rules", label, Stated, [Repository.Data($"rules/{path}"), .. mixed]);
        }

        return table;
    }

    private static Table Search()
    {
        var (model, target) = (new LiteralModel(Workloads.Community), new Target(50, 300, "0") { IsFloor = true });
        var table = new Table(["The golden model's search", "Matches", "MB/s", .. Target.Headings]);
        foreach (var (capture, packets) in Workloads.Captures.Zip(Workloads.Payloads))
        {
            long Count() => packets.Sum(packet => model.Count(packet.Span));
            var rate = Workloads.Bytes(packets) / Timing.Seconds(() => Count(), TimedPasses, WarmUpPasses) / 1e6;
            table.Add([$"Golden model, `{capture}.pcap`", Count(), .. target.Cells(rate)]);
        }

        return table;
    }
}
