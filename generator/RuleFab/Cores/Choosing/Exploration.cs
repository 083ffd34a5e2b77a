using System.Collections.Concurrent;
using RuleFab.Engines;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores.Choosing;

/// <summary>Compiles the rules with several engines, estimates each core, and ranks them for a target.</summary>
/// <param name="source">The rules.</param>
/// <param name="target">What the core is for.</param>
/// <param name="traffic">For the rates that depend on the input.</param>
internal sealed class Exploration(CoreSource source, Target target, SampleTraffic traffic)
{
    private readonly ConcurrentDictionary<CoreSpec, Core> compiled = new();
    private readonly List<Contender> candidates = [];

    public CoreSource Source => source;

    public Target Target => target;

    public SampleTraffic Traffic => traffic;

    public Ranking Ranking { get; } = new(target, source);

    /// <summary>In the order in which they were tried.</summary>
    public IReadOnlyList<Contender> Candidates => candidates;

    public List<Refusal> Refusals { get; } = [];

    /// <summary>The choice, or else what comes nearest.</summary>
    /// <exception cref="BadInputException">Every engine refused the rules.</exception>
    public Contender Best => Ranking.Sort(candidates).FirstOrDefault() ?? throw Refusals[0].Error;

    public bool HasUnbeatable => candidates.Exists(Ranking.IsUnbeatable);

    /// <summary>Trials that can share one compiled matcher are one job, and the jobs run on all cores.</summary>
    public void Try(IEnumerable<Trial> trials, CancellationToken cancellation)
    {
        var suited = trials.Select(trial => trial with { Spec = source.Suit(trial.Spec) });
        var jobs = suited.GroupBy(trial => BasisOf(trial.Spec)).ToArray();
        var results = new List<(Contender? Contender, Refusal? Refusal)>[jobs.Length];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, jobs.Length), EnumerablePartitionerOptions.NoBuffering),
            new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            index => results[index] = Run(jobs[index].Key, [.. jobs[index]]));
        candidates.AddRange(results.SelectMany(job => job, (_, result) => result.Contender).OfType<Contender>());
        Refusals.AddRange(results.SelectMany(job => job, (_, result) => result.Refusal).OfType<Refusal>());
    }

    /// <summary>The real core of a candidate, which may have been compiled already.</summary>
    public Core Build(Contender candidate) =>
        (compiled.GetValueOrDefault(candidate.Spec) ?? source.Compile(candidate.Spec)) with { Target = target };

    /// <summary>The smallest core whose matcher tells the cost of this one's.</summary>
    private static CoreSpec BasisOf(CoreSpec spec) => spec.WithReplicas(1) with
    {
        Width = spec.EngineSettings is LogicSettings { IsSameInEveryLane: true } ? 1 : spec.MatcherWidth,
    };

    private List<(Contender? Contender, Refusal? Refusal)> Run(CoreSpec basis, List<Trial> trials)
    {
        // A lazy value throws the same error each time that it is asked for.
        var core = new Lazy<Core>(() => source.Compile(basis) is var built ? compiled[built.Spec] = built : built);
        return trials.ConvertAll<(Contender?, Refusal?)>(trial =>
        {
            try
            {
                return (Contender.Of(core.Value.Sketch(trial.Spec), trial.Tried, target.Fabric, traffic), null);
            }
            catch (BadInputException error)
            {
                return (null, new Refusal(trial.Spec, trial.Tried, error));
            }
        });
    }
}
