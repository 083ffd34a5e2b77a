using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages.Deduplication;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.RtlTests;

/// <summary>A core in a temporary folder, built in one simulator.</summary>
internal sealed class Bench : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Simulator simulator;
    private readonly Simulation simulation;

    /// <summary>By the core's indexes. Its engine may have made regexes of them.</summary>
    private readonly Pattern[] literals;

    private Bench(Core core, Simulator simulator, PatternSet given)
    {
        (Core, this.simulator) = (core, simulator);
        literals = core.Patterns.Count > 0
            ? [.. core.Patterns.Patterns]
            : [.. given.Patterns.OrderBy(RegexPattern.Of, RegexPattern.Order)];
        CoreFolderWriter.Write(RenderedCore.Of(core, "contents"), folder.Root);
        simulation = new Simulation(CoreFolder.Open(folder.Root), new ToolContext()) { Memory = new(Latency: 4) };
    }

    public Core Core { get; }

    /// <summary>Every result beat so far with its cycle, and each run's stall cycles.</summary>
    public List<string> Trace { get; } = [];

    public MemoryBehaviour Memory { get => simulation.Memory; set => simulation.Memory = value; }

    public static async Task<Bench> BuildAsync(string variant, string simulatorName, PatternSet patterns)
    {
        var simulator = Simulator.All.Single(one => one.Name == simulatorName);
        var core = Core.Compile(patterns, EngineVariants.Spec(variant, simulator.Language));
        var bench = new Bench(core, simulator, patterns);
        await bench.simulation.BuildAsync(simulator);
        return bench;
    }

    /// <summary>
    /// Asserts that the core agrees with the golden model, and gives what it reported for each packet.
    /// </summary>
    public async Task<(SimulationResult Result, ILookup<long, (long End, Pattern Pattern)> Reported)> PassAsync(
        IEnumerable<Transfer> traffic, int stallSeed)
    {
        var reported = new List<(long Packet, long End, Pattern Pattern)>();
        var verdict = await VerdictAsync(
            traffic, stallSeed, (packet, match) => reported.Add((packet, match.End, literals[match.Pattern])));
        return (verdict, reported.ToLookup(match => match.Packet, match => (match.End, match.Pattern)));
    }

    /// <summary>The same for any core, and gives the ends by packet and by the text of their pattern.</summary>
    public async Task<ILookup<(long Packet, string Pattern), int>> ReportedAsync(
        IEnumerable<Transfer> traffic, int stallSeed)
    {
        var reported = new List<(long Packet, Match Match)>();
        await VerdictAsync(traffic, stallSeed, (packet, match) => reported.Add((packet, match)));
        return reported.ToLookup(
            one => (one.Packet, Core.Patterns.TextOf(one.Match.Pattern)), one => (int)one.Match.End);
    }

    public async Task<SimulationResult> VerdictAsync(
        IEnumerable<Transfer> traffic, int stallSeed = 0, Action<long, Match>? onMatch = null)
    {
        simulation.Load(traffic, _ => { });
        var verdict = await simulation.RunAsync(simulator, stallSeed, onMatch ?? ((_, _) => { }));
        Assert.True(verdict.Passed, verdict.Fault);
        Trace.AddRange([.. simulation.Results(simulator), $"{verdict.StallCycles} stall cycles"]);
        return verdict;
    }

    /// <summary>Asserts that the core reports what the cases say, with and without stalls.</summary>
    public async Task PassAsync(IEnumerable<RtlCase> cases)
    {
        var packets = cases.SelectMany(one => one.AtEveryLane(Core.Spec.Width), (one, packet) => (Case: one, packet))
            .ToList();
        foreach (var stallSeed in new[] { 0, 5 })
        {
            var (verdict, reported) = await PassAsync(packets.Select(one => one.packet.Transfer), stallSeed);
            foreach (var (index, (one, packet)) in packets.Where(p => p.packet.Transfer.Ending != Ending.Reset).Index())
            {
                var ofCase = reported[index + 1]
                    .Where(match => one.Patterns.Select(Notation.Pattern).Contains(match.Pattern));
                var expected = Core.Spec.Stage<DeduplicationStage>().Results == ResultForm.PerPacket
                    ? packet.Matches.OrderBy(match => match.End).DistinctBy(match => match.Pattern)
                    : packet.Matches;
                Assert.Equal(Describe(one, expected), Describe(one, ofCase));
            }

            var mayStall = stallSeed != 0 || Core.Spec.Replicas > 1 || Core.Spec.Engine.Stalls
                || Core.Design.RegexHits is not null;
            Assert.True(mayStall || verdict.StallCycles == 0, "The core stalled while the sink was ready.");
        }
    }

    public void Dispose()
    {
        simulation.Dispose();
        folder.Dispose();
    }

    private static IEnumerable<string> Describe(RtlCase one, IEnumerable<(long End, Pattern Pattern)> matches) =>
        matches.Select(match => $"{one.Name}: {match.Pattern} ends at {match.End}").Order(StringComparer.Ordinal);
}
