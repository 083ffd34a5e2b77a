using System.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Regexes;
using RuleFab.Rules.Conditions;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>Builds planned conditions. Each gives a verdict, which is right in a packet's last beat.</summary>
internal sealed class ConditionCircuit
{
    private readonly VerdictLogic logic;
    private readonly Timeline time;
    private readonly HeaderCircuit headers;
    private readonly ChainCircuit chains;
    private readonly Dictionary<Condition, Signal> built = new(ReferenceEqualityComparer.Instance);

    /// <param name="scan">The network of the bytes, with the engine in it.</param>
    /// <param name="verdicts">A network of one lane.</param>
    /// <param name="hits">The engine's signal for each literal.</param>
    /// <param name="regexes">On the network of the bytes.</param>
    public ConditionCircuit(
        GateNetwork scan, GateNetwork verdicts, IReadOnlyDictionary<Pattern, Signal> hits, RegexCircuit regexes)
    {
        logic = new VerdictLogic(verdicts);
        time = new Timeline(scan, logic);
        headers = new HeaderCircuit(logic);
        chains = new ChainCircuit(scan, logic, time, hits, regexes);
    }

    /// <param name="name">The stem of the names of its nets.</param>
    /// <param name="condition">One that <see cref="Planning.ConditionPlanner"/> gave.</param>
    public Signal Build(string name, Condition condition)
    {
        time.Name = name;
        return Build(condition);
    }

    private static bool IsOfHeader(Condition condition) => condition switch
    {
        Condition.Header or Condition.EqualFields => true,
        Condition.All { Parts: [var first, ..] } => IsOfHeader(first),
        Condition.Any { Parts: [var first, ..] } => IsOfHeader(first),
        Condition.Not not => IsOfHeader(not.Part),
        _ => false,
    };

    private Signal Build(Condition condition)
    {
        var name = IsOfHeader(condition) ? "header_" : $"{time.Name}_holds";
        return built.TryGetValue(condition, out var signal) ? signal : built[condition] = condition switch
        {
            // Most rules have the header of many others, so that part is joined first.
            Condition.All all => logic.All(
                $"{time.Name}_holds",
                [
                    logic.All("header_", all.Parts.Where(IsOfHeader).Select(Build)),
                    .. all.Parts.Where(part => !IsOfHeader(part)).Select(Build),
                ]),
            Condition.Any any => logic.Any(name, any.Parts.Select(Build)),
            Condition.Not not => !Build(not.Part),
            Condition.AtLeast vote => Reaches(vote.Needed, vote.Parts.Select(part => new[] { Build(part) })),
            Condition.Count count =>
                Reaches((int)count.Needed, count.Chains.Select(chain => chains.Count(chain.Steps, (int)count.Needed))),
            Condition.Length length => time.At(time.During(length.Bytes), 0),
            Condition.Header header => headers.Build(header),
            Condition.EqualFields pair => headers.Build(pair),
            Condition.Chain chain => chains.Passes(chain.Steps),
            _ => throw new UnreachableException(),
        };
    }

    private Signal Reaches(int needed, IEnumerable<Signal[]> numbers) => needed <= 0
        ? logic.True
        : logic.Sum($"{time.Name}_count_", [.. numbers], needed).Skip(needed - 1).FirstOrDefault(logic.False);
}
