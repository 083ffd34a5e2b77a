using System.Text.Json;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Mutants;
using YamlDotNet.Serialization;

namespace RuleFab.Bench.Suites;

/// <summary>
/// A line or a gate that survives, and that no proof clears, counts as missed unless <c>harmless.yaml</c> says why it
/// changes no result. Such table bits are tried by the exhaustive traffic alone.
/// </summary>
internal static class MutantSuite
{
    private static readonly string Reasons =
        File.ReadAllText(Repository.File("generator/RuleFab.TestSupport/Mutants/harmless.yaml"));

    private static readonly HashSet<string> Harmless =
        [.. new Deserializer().Deserialize<Dictionary<string, List<string>>>(Reasons).SelectMany(one => one.Value)];

    public static async Task<Table[]> RunAsync() => [await RunAsync([])];

    public static async Task<Table> RunAsync(string[] names)
    {
        var table = new Table(
            "Core", "Mutants", "Harmless", "Of them proved", "Caught", "With `--quick`", "Missed", "Share caught");
        void Add(string name, List<Outcome> some)
        {
            int Count(MutantOutcome outcome) => some.Count(one => one.Result == outcome);
            var (quickly, missed) = (Count(MutantOutcome.CaughtQuickly), some.Count(one => one.IsMissed));
            var (caught, proved) = (quickly + Count(MutantOutcome.Caught), Count(MutantOutcome.ProvedHarmless));
            var share = caught + missed == 0 ? "" : $"{100.0 * caught / (caught + missed):0.0}%";
            table.Add(name, some.Count, some.Count - caught - missed, proved, caught, quickly, missed, share);
        }

        var all = new List<Outcome>();
        foreach (var core in MutatedCore.All.Where(core => names is [] || names.Contains(core.Name)))
        {
            var outcomes = await HuntAsync(core);
            outcomes.FindAll(one => one.IsMissed)
                .ForEach(one => Console.Error.WriteLine($"{core.Name}, {one.Result}: {one.Name}"));
            Add($"`{core.Name}`", outcomes);
            all.AddRange(outcomes);
        }

        Add("Table bits", all.FindAll(one => one.Kind == MutantKind.Bit));
        Add("Gates", all.FindAll(one => one.Kind == MutantKind.Gate));
        Add("Lines", all.FindAll(one => one.Kind == MutantKind.Line));
        Add("All", all);
        return table;
    }

    /// <summary>Kept for this build, so that a new reason or an interruption costs no second hunt.</summary>
    private static async Task<List<Outcome>> HuntAsync(MutatedCore core)
    {
        var kept = Path.Combine(BenchmarkRun.Cache, $"mutants-{core.Name}-{BenchmarkRun.BuildStamp}.json");
        if (!File.Exists(kept))
        {
            var hunted = await MutantHunt.RunAsync(core, new MutantDraw(seed: 1));
            var outcomes = hunted.Select(one => new Outcome(one.Key.Kind, one.Key.Name, one.Value));
            File.WriteAllText(kept, JsonSerializer.Serialize(outcomes));
        }

        return JsonSerializer.Deserialize<List<Outcome>>(File.ReadAllText(kept))!;
    }

    private sealed record Outcome(MutantKind Kind, string Name, MutantOutcome Result)
    {
        public bool IsMissed => Result == MutantOutcome.Missed
            || (Result == MutantOutcome.Survived && Kind != MutantKind.Bit && !Harmless.Contains(Name));
    }
}
