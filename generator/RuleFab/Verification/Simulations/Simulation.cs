using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Stored;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Verification.Stimuli;

namespace RuleFab.Verification.Simulations;

/// <summary>
/// Simulates the files that are in a core folder now. Load traffic, build, and run; one build serves any number of
/// loads and runs.
/// </summary>
internal sealed class Simulation : IDisposable
{
    private const string ResultsFile = "results.txt";

    private readonly ScratchFolder scratch;
    private readonly ToolContext context;
    private readonly HashSet<Simulator> built = [];
    private LoadedTraffic traffic = new(0, 0, 0, 0);

    /// <param name="folder">The core.</param>
    /// <param name="context">The tools.</param>
    /// <param name="updates">Those that its traffic will apply, in order.</param>
    public Simulation(CoreFolder folder, ToolContext context, params List<LoadedUpdate> updates)
    {
        this.context = context;
        Oracle = Oracle.Open(folder, updates.Select(update => update.Folder));
        Workload = Workload.Of(Core, Oracle.Codes.Patterns.Size);
        scratch = new ScratchFolder();
        try
        {
            folder.CopyTo(scratch.Root, FileRole.Rtl, FileRole.Table, FileRole.Testbench);
        }
        catch
        {
            scratch.Dispose();
            throw;
        }
    }

    public Oracle Oracle { get; }

    public StoredCore Core => Oracle.Core;

    public Workload Workload { get; }

    /// <summary>For a core with external memory. Set it before traffic is loaded.</summary>
    public MemoryBehaviour Memory { get; set; } = new();

    /// <summary>The copy of the core that is simulated.</summary>
    public string Root => scratch.Root;

    private string Top => $"{Core.Name}_tb";

    private IEnumerable<string> Sources => Core.PathsOf(FileRole.Rtl, FileRole.Testbench);

    /// <summary>Only the simulator knows which files an include leads to, so such a build is never kept.</summary>
    private BuildCache? Cache =>
        Sources.Any(path => Includes.AreIn(File.ReadAllBytes(scratch[path]))) ? null : context.Cache;

    public GeneratedStimulus Stimulus(int seed) => new(Oracle, seed);

    public void Load(IEnumerable<Transfer> transfers, Action<Diagnostic> warn) =>
        Load(UpdateSchedule.None(transfers), warn);

    /// <summary>Prepares traffic, and its true matches.</summary>
    public void Load(UpdateSchedule schedule, Action<Diagnostic> warn)
    {
        context.Report("Running the golden model", null);
        traffic = LoadedTraffic.Write(schedule, this, context.Cancellation);
        if (traffic.Packets == 0)
        {
            throw new BadInputException(
                "no-packets", null, "the input has no packet, so nothing would be checked", "use other input");
        }

        if (traffic.WrappedPackets > 0)
        {
            warn(Diagnostic.Warning(
                "offset-wraps",
                null,
                $"the core's {Core.Layout.Offset.Bits}-bit offset wraps in "
                + $"{Wording.Count(traffic.WrappedPackets, "packet")}, so it reports only the low bits of those ends",
                "for whole offsets, generate the core with a larger --set offset_bits"));
        }

        if (traffic.PastParser is var (frames, first) && frames > 0)
        {
            warn(Diagnostic.Warning(
                "past-the-parser",
                null,
                $"in {Wording.Count(frames, "frame")}, first in packet {first}, 'scan' opens a tag or a tunnel that "
                + "the core's parser neither opens nor flags, so the core can miss what 'scan' finds there",
                "generate it with flag_unknown_types and flag_udp_tunnels on, as they are by default"));
        }
    }

    /// <summary>The simulator that should end first on the loaded traffic.</summary>
    public Simulator Quickest(List<Simulator> candidates) => candidates.MinBy(simulator =>
        (built.Contains(simulator) || Cache?.Has(BuildKey(simulator)) == true ? 0 : simulator.BuildSeconds(Workload))
        + (traffic.Beats / simulator.BeatsPerSecond(Workload)))!;

    /// <summary>Runs the loaded traffic in the quickest simulator, which it builds if it has not yet.</summary>
    public async Task<SimulationResult> RunAsync(List<Simulator> candidates, int stallSeed, Action<long, Match> onMatch)
    {
        var simulator = Quickest(candidates);
        var wasBuilt = !built.Contains(simulator) && await BuildAsync(simulator);
        return await RunAsync(simulator, stallSeed, onMatch) with { ReusedBuild = !wasBuilt };
    }

    /// <summary>False if the cache had a build of the same files by the same programs.</summary>
    public async Task<bool> BuildAsync(Simulator simulator)
    {
        context.Report($"Building with {simulator.Name}", null);
        built.Add(simulator);
        var folder = Directory.CreateDirectory(scratch[simulator.Name]).FullName;
        var cache = simulator.Product is null ? null : Cache;
        var (key, product) = (cache is null ? "" : BuildKey(simulator), Path.Combine(folder, simulator.Product ?? ""));
        if (cache?.TryRestore(key, product) == true)
        {
            return false;
        }

        await context.WarnIfTooOldAsync(simulator.Tools[0]);
        foreach (var step in BuildSteps(simulator))
        {
            await context.Toolbox.RunAsync(step, folder, TimeoutOf(180), _ => false, context.Cancellation);
        }

        cache?.Keep(key, product);
        return true;
    }

    /// <param name="simulator">One that has been built.</param>
    /// <param name="stallSeed">Seeds idle cycles and a sink that pauses; 0 for none.</param>
    /// <param name="onMatch">Is given each match that the hardware reported, with its packet's number.</param>
    public async Task<SimulationResult> RunAsync(Simulator simulator, int stallSeed, Action<long, Match> onMatch)
    {
        var step = $"Simulating {Wording.Count(traffic.Beats, "beat")} with {simulator.Name}";
        context.Report(step, 0);
        var (folder, run) = (scratch[simulator.Name], Run(simulator, stallSeed));
        var results = Path.Combine(folder, ResultsFile);
        File.Delete(results);

        var log = new BenchLog(beats => context.Report(step, (double)beats / Math.Max(1, traffic.Beats)));
        var lastOutput = await context.Toolbox.RunAsync(run, folder, TimeoutOf(60), log.Read, context.Cancellation);
        if (log is not { Cycles: { } cycles, HasVerdict: true } || !File.Exists(results))
        {
            throw Toolbox.Failed(run.Tool, "ended with no verdict from the testbench", lastOutput);
        }

        context.Report("Comparing", null);
        var comparison = new ResultComparison(Oracle, onMatch) { Lost = LostPackets(folder) };
        var golden = GoldenSpool.Read(scratch[GoldenSpool.FileName]);
        var replay = new Replay(Oracle, comparison.Lost, scratch[TestVectors.StimulusFile]);
        comparison.Run(Results(simulator), replay.Of(golden, Results(simulator)));
        var overload = NamedReason.NameOf(FlowReason.Overload);
        string?[] faults =
        [
            comparison.Fault,
            replay.Faults.FirstOrDefault(),
            log.Failure is { } failure ? $"the testbench says: {failure}" : null,
            stallSeed == 0 && log.StallCycles > 0 && Core.NeverStalls
                ? "the core held its input back while the sink was ready"
                : null,
            log.StallCycles < Core.RuleTables?.Stall && comparison.Flagged.Exists(one => one.Reason == overload)
                ? "the core shed a packet before it had held its input back for as long as it may"
                : null,
        ];
        return new SimulationResult(
            simulator.Name,
            faults.Any(fault => fault is not null) ? string.Join('\n', faults.OfType<string>()) : null,
            traffic.Packets,
            traffic.Bytes,
            comparison.Matches,
            cycles,
            log.StallCycles,
            comparison.Epochs,
            log.UpdateCycles,
            comparison.FailedPackets)
        { Frames = log.Frames, Candidates = comparison.Candidates, Flagged = [.. comparison.Flagged] };
    }

    /// <summary>A line for each result beat of the last run, with its cycle.</summary>
    public IEnumerable<string> Results(Simulator simulator) =>
        File.ReadLines(Path.Combine(scratch[simulator.Name], ResultsFile));

    public void Dispose() => scratch.Dispose();

    /// <summary>Those that the input FIFO did not take. The testbench checks that it had cause.</summary>
    private static HashSet<long> LostPackets(string folder) => Path.Combine(folder, "lost.txt") is var path
        && File.Exists(path) ? [.. File.ReadLines(path).Select(BenchLog.Number)] : [];

    private Invocation[] BuildSteps(Simulator simulator) => simulator.Build(Top, Sources.Select(path => $"../{path}"));

    /// <summary>Tables and traffic are read when a run starts, so they are no part of it.</summary>
    private string BuildKey(Simulator simulator) => BuildCache.KeyOf(
        simulator.Tools.Select(context.Toolbox.StampOf).Concat(BuildSteps(simulator).SelectMany(one => one.Arguments)),
        Sources.Select(path => scratch[path]));

    private Invocation Run(Simulator simulator, int stallSeed)
    {
        var run = simulator.Run(Top, stallSeed);
        var settings = Core.Stages.SelectMany(stage => stage.BenchSettings)
            .Select(name => simulator.Setting(name, Memory.BenchSettings[name]));
        return run with { Arguments = [.. run.Arguments, .. settings] };
    }

    /// <summary>A large core takes long to start, and a compiler prints nothing while it works on a file.</summary>
    private TimeSpan TimeoutOf(int seconds) => context.Timeout
        ?? TimeSpan.FromSeconds(seconds * (1 + (Math.Max(Workload.Size, Oracle.Codes.Patterns.Size) / 10_000)));
}
