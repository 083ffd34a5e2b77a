using RuleFab.Automata.Probes;
using RuleFab.Automata.Regexes;
using RuleFab.Rules.Conditions;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>A regex, built as the <c>nfa</c> engine builds one.</summary>
internal sealed record ByAutomaton(Step Meaning, RegexPlan Plan) : Step.Planned(Meaning);

/// <summary>Each cursor is a token of the probe, and the cursors that it offers go on.</summary>
internal sealed record ByProbe(Step Meaning, Probe Probe) : Step.Planned(Meaning);

/// <summary>A filter. Its probe evaluates every place, and so serves all rules that ask the same.</summary>
/// <param name="Meaning">The filter.</param>
/// <param name="Probe">It offers a token's own cursor.</param>
/// <param name="Offset">From the cursor to the place that is evaluated.</param>
internal sealed record ByPlace(Step Meaning, Probe Probe, long Offset) : Step.Planned(Meaning);
