using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;

namespace RuleFab.Bench.Suites;

/// <summary>The golden model of flows beside Suricata: its recorded alerts, and what each takes to run.</summary>
internal static class SuricataSuite
{
    private const int Rounds = 20, TimedRuns = 3;

    private static readonly string EtOpen = Repository.Data("rules/et-open");

    /// <summary>The bounds on the shares that are missed, and that are extra.</summary>
    private static readonly (string Set, double Missed, double Extra)[] Sets =
        [("streams", 0, 0.10), ("et-open", 0.01, 0.25), ("peer", 0.03, 0.15), ("mix", 0.01, 0.25)];

    public static async Task<Table[]> RunAlertsAsync()
    {
        var table = new Table(["Measure", "Count", "Of", "Share", .. Target.Headings]);
        void Add(string measure, int count, int all, Target target) =>
            table.Add([measure, count, all, .. (target with { Format = Target.Share }).Cells((double)count / all)]);

        foreach (var (set, mostMissed, mostExtra) in Sets)
        {
            var (expected, missed, extra) = FlowCase.ScoreOf(set);
            Add($"Missed: `{set}`", missed.Length, expected, new(mostMissed, 0));
            Add($"Extra: `{set}`", extra.Length, expected, new(mostExtra, 0.02));
            Add($"Extra with no caveat: `{set}`", extra.Count(one => !one.HasCaveat), expected, new(0.03, null));
        }

        var read = (await Tool.RunAsync("inspect", EtOpen, "--match", "rules")).Json;
        Add("ET Open rules with no caveat", (int)read["rules_without_caveat"]!, (int)read["rules"]!, new(0.9, 0.99)
        {
            IsFloor = true,
        });
        return [table];
    }

    public static async Task<Table[]> RunCostsAsync()
    {
        using var folder = new TempFolder();
        var rules =
            folder.Write("all.rules", [.. Directory.GetFiles(EtOpen, "*.rules").Order().SelectMany(File.ReadAllBytes)]);
        var load = await BothAsync(rules, folder.Write("none.pcap", new Wire().Udp("").Pcap()));
        var once = await BothAsync(rules, MadeCaptures.WriteMix(folder["once.pcap"], rounds: 1));
        var often = await BothAsync(rules, MadeCaptures.WriteMix(folder["often.pcap"], Rounds));

        var table = new Table(["Measure", "Suricata", "rulefab", "Ratio", .. Target.Headings]);
        void Add(string measure, Func<Func<Pair, ToolRun>, double> figure, Target target)
        {
            var (theirs, ours) = (figure(pair => pair.Theirs), figure(pair => pair.Ours));
            table.Add([measure, theirs, ours, .. target.Cells(ours / theirs)]);
        }

        Add("CPU seconds to load ET Open", of => of(load).ProcessorSeconds, new(1, 0.3));
        Add($"CPU seconds to scan `mix` {Rounds} times", of => of(often).ProcessorSeconds, new(3, 1));
        Add("The same, less the load", of => of(often).ProcessorSeconds - of(load).ProcessorSeconds, new(3, 1));
        Add("Peak MB on `mix`", of => of(once).PeakMegabytes, new(1, 0.5));
        Add($"Peak MB on `mix` {Rounds} times", of => of(often).PeakMegabytes, new(1, 0.5));
        return [table];
    }

    /// <summary>The runs of the two take turns, and that of median time counts for each.</summary>
    private static async Task<Pair> BothAsync(string rules, string capture)
    {
        List<Pair> runs = [];
        while (runs.Count < TimedRuns)
        {
            using var logs = new TempFolder();
            string[] ours = ["scan", rules, "--match", "rules", "--vars", Suricata.Settings, "--input", capture];
            runs.Add(new Pair(
                await Tool.TimeProgramAsync(Suricata.CommandLine(rules, capture, logs.Root)),
                await Tool.TimeOnceAsync(cache: null, [.. ours, "--alerts", "eve"])));
        }

        return new Pair(Median(runs.Select(pair => pair.Theirs)), Median(runs.Select(pair => pair.Ours)));

        static ToolRun Median(IEnumerable<ToolRun> some) =>
            some.OrderBy(run => run.ProcessorSeconds).ElementAt(TimedRuns / 2);
    }

    private sealed record Pair(ToolRun Theirs, ToolRun Ours);
}
