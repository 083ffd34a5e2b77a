using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Regexes;

namespace RuleFab.Engines;

/// <summary>How regexes are built. Only the nfa engine lets a user say.</summary>
/// <param name="LookAhead">The bytes after a match that an automaton may read.</param>
/// <param name="StringBytes">The most bytes that share one state; if null, as suits the size of the set.</param>
internal sealed record RegexSettings(int LookAhead = RegexSettings.UsualLookAhead, int? StringBytes = null)
{
    public const int UsualLookAhead = 32;

    /// <param name="network">Where the regexes are built.</param>
    /// <param name="states">Of all that will be.</param>
    public RegexCircuit NewCircuit(GateNetwork network, long states) =>
        new(network, StringBytes ?? StringStates.LongestFor(states));
}

/// <summary>A pattern set's regexes in a network. Regex i has code i + 1, and the literals' follow.</summary>
/// <param name="Plans">What was built for each.</param>
/// <param name="Hits">For each, the signal that is true at the last byte of every match.</param>
/// <param name="Figures">They, counted.</param>
internal sealed record RegexLogic(
    ImmutableArray<RegexPlan> Plans, ImmutableArray<Signal> Hits, ImmutableArray<Figure> Figures)
{
    /// <summary>The characters of a regex that its heading shows.</summary>
    private const int ShownCharacters = 400;

    private const int LineCharacters = 100;

    public static RegexLogic Build(GateNetwork network, PatternSet patterns, RegexSettings settings)
    {
        var use = new RegexUse(RegexOrigin.Packet, AllEnds: true, settings.LookAhead);
        ImmutableArray<RegexPlan> plans = [.. patterns.Regexes.Select(regex => RegexPlan.Of(regex.Root, use))];
        var states = plans.Sum(plan => plan.States);
        HardwareLimits.CheckRegexes(states, plans.Sum(plan => plan.Root.Positions()));

        var circuit = settings.NewCircuit(network, states);
        var hits = ImmutableArray.CreateBuilder<Signal>();
        foreach (var (regex, plan) in patterns.Regexes.Zip(plans))
        {
            var code = hits.Count + 1;
            network.Section(Heading(code, regex, plan));
            var ends = circuit.Build($"regex{code}", plan).AtLastByte;
            hits.Add(network.Gate(GateKind.And, $"regex{code}_hit", [ends], registered: true));
        }

        var positions = patterns.Regexes.Sum(regex => regex.Root.Positions());
        ImmutableArray<Figure> figures =
        [
            .. RegexHits.Figures(plans),
            new("regex_positions", "Their positions, repeats written out", positions),
        ];
        return new RegexLogic(plans, hits.DrainToImmutable(), plans.IsEmpty ? [] : figures);
    }

    private static string Heading(int code, RegexPattern regex, RegexPlan plan)
    {
        var shown = regex.Source.Length > ShownCharacters ? $"{regex.Source[..ShownCharacters]} ..." : regex.Source;
        string[] lines =
        [
            $"Regexes: code {code}"
                + (regex.Flags == RegexFlags.None ? "" : $", with flags {regex.Flags.Letters()}")
                + (plan.IsExact ? ":" : $", over-approximated for its {plan.WhyInexact}:"),
            .. shown.Chunk(LineCharacters).Select(line => new string(line)),
        ];
        return string.Join('\n', lines);
    }
}
