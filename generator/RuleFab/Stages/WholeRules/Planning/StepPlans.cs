using System.Collections.Concurrent;
using RuleFab.Automata.Probes;
using RuleFab.Automata.Regexes;
using RuleFab.Rules.Conditions;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>Plans each distinct regex and test once, as rule sets repeat them.</summary>
internal sealed class StepPlans
{
    private readonly ConcurrentDictionary<(Step, bool), Probe?> probes = [];
    private readonly ConcurrentDictionary<(Step, bool, bool), ByAutomaton> plans = [];

    /// <param name="step">A <see cref="Step.Match"/>, or a <see cref="Step.Search"/> for every end.</param>
    /// <param name="isLast">It only matters whether there is a match.</param>
    /// <param name="isFirst">The one cursor is 0.</param>
    public ByAutomaton Automaton(Step step, bool isLast, bool isFirst) => plans.GetOrAdd((step, isLast, isFirst), _ =>
    {
        var (regex, text, origin) = step switch
        {
            Step.Search search => (search.Regex, search.Text, isFirst ? RegexOrigin.Packet : RegexOrigin.Subject),
            Step.Match match => (match.Regex, match.Text, RegexOrigin.Cursor),
            _ => throw new ArgumentOutOfRangeException(nameof(step)),
        };
        var plan = RegexPlan.Of(regex, new RegexUse(origin, AllEnds: !isLast, StageLimits.LookAhead));
        var meaning = plan.IsExact ? step
            : step is Step.Search all ? all with { Regex = plan.Root }
            : new Step.Match(plan.Root, text);
        return new ByAutomaton(meaning, plan);
    });

    /// <summary>Null where no probe does what the step does.</summary>
    /// <param name="step">A test is taken to have no offset.</param>
    /// <param name="isLast">It only matters whether the probe offers any cursor.</param>
    public Probe? Probe(Step step, bool isLast = false) => probes.GetOrAdd((step, isLast), _ => step switch
    {
        Step.Test test => NumberProbes.Of(test),
        Step.Match match => RegexProbes.EveryEnd(match.Regex, searches: false),
        Step.Search { EveryEnd: true } search => RegexProbes.EveryEnd(search.Regex, searches: true),
        Step.Search search => RegexProbes.PreferredEnds(search.Regex),
        Step.Misses misses => isLast ? RegexProbes.MissesAtLast(misses.Regex) : RegexProbes.Misses(misses.Regex),
        _ => null,
    });
}
