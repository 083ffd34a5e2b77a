using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cores.Choosing;

/// <summary>A checked request, with its target. It names a core, or leaves the choice to rulefab.</summary>
internal sealed class CoreOrder
{
    /// <summary>No logic engine has needed fewer flip-flops than one for this many bytes of patterns.</summary>
    private const int BytesForAFlipFlop = 4;

    private readonly CoreSpec? named;

    private CoreOrder(CoreRequest request, Target target)
    {
        Target = target;
        request = request with { DeviceSize = target.Device?.Size };
        var isOpen = request.IsAuto || (target.RateGbps is not null && request.Width is null);
        named = isOpen ? null : CoreSpec.From(request);
        Trials = Choosing.Trials.Of(request, target);
    }

    public Target Target { get; }

    public List<Trial> Trials { get; }

    public static CoreOrder Of(CoreRequest request)
    {
        var errors = new DiagnosticBag();
        var target = errors.Try(() => Target.Of(request));
        var order = errors.Try(() => new CoreOrder(request, target ?? Target.None));
        errors.ThrowIfErrors();
        return order!;
    }

    /// <summary>Builds the core. One that was named is built even if it misses the target, with a warning.</summary>
    /// <param name="source">The rules.</param>
    /// <param name="warn">Is told of a miss.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="BadInputException">Nothing meets the target; it names what comes nearest.</exception>
    public Core Build(CoreSource source, Action<Diagnostic> warn, CancellationToken cancellation)
    {
        var core = named is null ? Choose(source, cancellation) : source.Compile(named) with { Target = Target };
        core.Built.Warnings.ForEach(warn);
        if (named is not null)
        {
            Check(core, source, warn);
        }

        return core;
    }

    private Core Choose(CoreSource source, CancellationToken cancellation)
    {
        var search = Search(source, cancellation);
        var (best, words) = (search.Best, new ChoiceWords(search));
        var chosen = search.Ranking.Meets(best)
            ? search.Build(best)
            : throw new BadInputException("nothing-fits", null, words.NothingMeets(best), words.Remedy(best));
        return chosen with { Reasons = words.Reasons(best with { Area = CoreEstimate.Total(chosen, Target.Fabric) }) };
    }

    /// <summary>Tries one kind of engine after another, and stops as soon as the rest cannot win.</summary>
    private Exploration Search(CoreSource source, CancellationToken cancellation)
    {
        var search = new Exploration(source, Target, SampleTraffic.Generated);
        var logicFits = source.PatternBytes / BytesForAFlipFlop <= search.Ranking.Device.Ffs;
        bool IsHopeless(Engine engine) => (engine.Tuned is LogicSettings && !logicFits)
            || (engine.Tuned is not ReloadableSettings && Target.Reloadable);

        // With no rate to reach, logic is least at its narrowest, which is tried first.
        var worthwhile = Trials.DistinctBy(trial =>
            Target.RateGbps is null && trial.Spec.EngineSettings is LogicSettings ? trial.Spec.Engine : (object)trial);
        var kinds =
            worthwhile.GroupBy(trial => (Last: IsHopeless(trial.Spec.Engine), search.Ranking.KindOf(trial.Spec)));
        foreach (var kind in kinds.OrderBy(kind => kind.Key))
        {
            if (kind.Key.Last ? search.Candidates.Count == 0 : !search.HasUnbeatable)
            {
                search.Try(kind, cancellation);
            }
        }

        return search;
    }

    private void Check(Core core, CoreSource source, Action<Diagnostic> warn)
    {
        if (Target with { ClockMhz = null } == Target.None)
        {
            return;
        }

        var search = new Exploration(source, Target, SampleTraffic.Generated);
        var candidate = Contender.Of(core, [], Target.Fabric, search.Traffic);
        foreach (var miss in new ChoiceWords(search).Misses(candidate))
        {
            warn(Diagnostic.Warning("misses-target", null, $"the core {miss}", "'rulefab explore' shows the others"));
        }
    }
}
