using RuleFab.Automata.Probes;
using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>A <see cref="Probe"/> in one-hot logic. A state's trace is true where a token is about to read.</summary>
internal sealed class ProbeCircuit
{
    private readonly GateNetwork scan;
    private readonly VerdictLogic verdicts;
    private readonly Timeline time;
    private readonly Probe probe;
    private readonly Cursors start;
    private readonly ILookup<int?, Edge> into;
    private readonly Dictionary<SymbolSet, Trace> symbols;
    private readonly Trace?[] states;

    /// <summary>By state, in a probe with a cycle: a token enters it with this byte.</summary>
    private readonly Signal[]? entered;

    private ProbeCircuit(GateNetwork scan, VerdictLogic verdicts, Probe probe, Cursors start)
    {
        (this.scan, this.verdicts, this.probe, this.start, time) = (scan, verdicts, probe, start, start.Time);
        into = probe.Edges.ToLookup(edge => edge.To.State);
        symbols = probe.Edges.Select(edge => edge.On).Distinct()
            .ToDictionary(set => set, set => time.Delay(Decode(set), start.Lag));
        states = new Trace?[probe.States];
        entered = HasCycle() ? CloseLoops() : null;
    }

    /// <summary>The cursors that a probe offers, if each of these starts a token.</summary>
    public static Cursors Run(GateNetwork scan, VerdictLogic verdicts, Probe probe, Cursors cursors) =>
        new ProbeCircuit(scan, verdicts, probe, cursors.InPacket().Wait(0)).Offered();

    /// <summary>Young cursors wait, so that all leave with one lag.</summary>
    private Cursors Offered() => Enumerable.Range(0, probe.Oldest + 1).Aggregate(
        start.Then(time.Never, start.Lag),
        (younger, age) => start.Then(
            time.Any([younger.Wait(start.Lag + age).Set, .. into[null].Where(edge => edge.To.Age == age).Select(Take)]),
            start.Lag + age));

    private Trace Decode(SymbolSet set)
    {
        var bytes = scan.InSet(set.Bytes);
        if (probe.SeesFinalBreak && set.FinalBreak != set.Bytes.Contains('\n'))
        {
            var final = scan.All("is_final_break", scan.InSet(ByteSet.LineFeed), !scan.Present(ahead: 1));
            bytes = set.FinalBreak ? scan.Any($"{time.Name}_", bytes, final) : scan.All($"{time.Name}_", bytes, !final);
        }

        return time.Any(time.OfBytes(bytes), set.End ? time.End : time.Never);
    }

    private Trace Take(Edge edge) => time.All(symbols[edge.On], State(edge.From));

    private Trace State(int state)
    {
        if (states[state] is null)
        {
            var entry = entered is null
                ? time.Any([.. into[state].Select(Take)])
                : new Trace(entered[state], k => EntersAt(state, k), quiet: start.Lag);
            var tokens = time.Any(time.Delay(entry, 1), state == 0 ? start.Set : time.Never);
            states[state] = time.Except(tokens, start.Kill);
        }

        return states[state]!;
    }

    private Signal EntersAt(int state, int k) =>
        verdicts.Any($"{time.Name}_end_", into[state].Select(edge => time.At(Take(edge), k)));

    private bool HasCycle()
    {
        HashSet<int> left = [.. Enumerable.Range(0, probe.States)];
        while (left.RemoveWhere(state => !into[state].Any(edge => left.Contains(edge.From))) > 0)
        {
        }

        return left.Count > 0;
    }

    private Signal[] CloseLoops()
    {
        var name = $"{time.Name}_state_";
        var stage = symbols.Values.Append(start.Set).Append(start.Kill).Max(trace => trace.Live.Stage);
        return scan.Feedback(stage, loop =>
        {
            var all = Enumerable.Range(0, probe.States).Select(_ => loop.Declare(name)).ToList();
            var tokens = all
                .Select((state, index) => index == 0 ? scan.Any(name, state.Before, start.Set.Live) : state.Before)
                .Select(token => scan.All(name, token, !start.Kill.Live))
                .ToList();
            return all.Select((state, index) => state.Set(scan.Any(
                name, into[index].Select(edge => scan.All(name, symbols[edge.On].Live, tokens[edge.From]))))).ToArray();
        });
    }
}
