using RuleFab.Patterns;

namespace RuleFab.Automata.Probes;

/// <summary>What a token does on a symbol: it goes to a state or, with none, offers a cursor of that age.</summary>
internal readonly record struct TokenStep<TState>(TState? Next, int Age = 0)
    where TState : class;

/// <summary>Builds a probe from a function that moves one token, and makes it as small as merging allows.</summary>
internal static class ProbeBuilder
{
    public const int MostStates = 400;

    /// <summary>The bytes after a cursor for which a probe can keep it apart from other cursors.</summary>
    public const int OldestCursor = 64;

    private const int MostExplored = 3000;

    /// <summary>Null if the probe would pass a limit.</summary>
    /// <param name="start">The state of a new token.</param>
    /// <param name="classes">They part the bytes, so that those of a class have the same outcomes.</param>
    /// <param name="seesFinalBreak">Whether <see cref="Symbol.FinalBreak"/> is a symbol of its own.</param>
    /// <param name="step">The outcomes of a state and a symbol.</param>
    public static Probe? Build<TState>(
        TState start,
        IEnumerable<ByteSet> classes,
        bool seesFinalBreak,
        Func<TState, int, IEnumerable<TokenStep<TState>>> step)
        where TState : class
    {
        List<(int Symbol, SymbolSet Set)> alphabet =
        [
            .. classes.Select(set => ((int)set.Members.First(), new SymbolSet(set))),
            (Symbol.End, new SymbolSet(ByteSet.None, End: true)),
        ];
        alphabet.AddRange(seesFinalBreak ? [(Symbol.FinalBreak, new SymbolSet(ByteSet.None, FinalBreak: true))] : []);

        var states = new OrderedDictionary<TState, int> { [start] = 0 };
        List<Edge> edges = [];
        for (var from = 0; from < states.Count; from++)
        {
            var state = states.GetAt(from).Key;
            var moves = alphabet.SelectMany(
                letter => step(state, letter.Symbol).Where(one => one.Next is null || letter.Symbol != Symbol.End),
                (letter, outcome) => new Edge(from, letter.Set, TargetOf(outcome)));
            edges.AddRange(Joined(moves));
            if (states.Count > MostExplored)
            {
                return null;
            }
        }

        var probe = Merge(Useful(edges), states.Count, seesFinalBreak);
        return probe.States <= MostStates && probe.Oldest <= OldestCursor ? probe : null;

        ProbeTarget TargetOf(TokenStep<TState> outcome) => outcome.Next is { } next
            ? new ProbeTarget(states.TryAdd(next, states.Count) ? states.Count - 1 : states[next])
            : new ProbeTarget(null, outcome.Age);
    }

    /// <summary>The coarsest classes of which each of the sets is a union.</summary>
    public static List<ByteSet> Classes(IEnumerable<ByteSet> sets) => sets.Distinct().Aggregate(
        new List<ByteSet> { ByteSet.All },
        (classes, set) => [.. classes.SelectMany(one => new[] { one & set, one & ~set }).Where(one => !one.IsEmpty)]);

    private static IEnumerable<Edge> Joined(IEnumerable<Edge> edges) => edges
        .GroupBy(edge => (edge.From, edge.To), edge => edge.On)
        .Select(alike => new Edge(alike.Key.From, alike.Aggregate((a, b) => a | b), alike.Key.To));

    private static List<Edge> Useful(List<Edge> edges)
    {
        var into = edges.ToLookup(edge => edge.To.State);
        var leadsOut = new HashSet<int?> { null };
        for (var waiting = new Stack<int?>([null]); waiting.TryPop(out var state);)
        {
            foreach (var edge in into[state].Where(edge => leadsOut.Add(edge.From)))
            {
                waiting.Push(edge.From);
            }
        }

        return edges.FindAll(edge => leadsOut.Contains(edge.To.State));
    }

    /// <summary>Splits the states until those of a block lead to the same blocks on the same symbols.</summary>
    private static Probe Merge(List<Edge> edges, int states, bool seesFinalBreak)
    {
        var from = edges.ToLookup(edge => edge.From);
        List<int> used = [.. Enumerable.Range(0, states).Where(state => state == 0 || from.Contains(state))];
        var (block, blocks) = (new int[states], 0);
        var known = new Dictionary<HashSet<Edge>, int>(HashSet<Edge>.CreateSetComparer());
        do
        {
            blocks = known.Count;
            known.Clear();
            var finer = new int[states];
            foreach (var state in used)
            {
                HashSet<Edge> future = [.. Joined(from[state].Select(Renumbered))];
                finer[state] = known.TryAdd(future, known.Count) ? known.Count - 1 : known[future];
            }

            block = finer;
        }
        while (known.Count > blocks && known.Count <= MostStates);

        var kept = used.DistinctBy(state => block[state]).SelectMany(state => from[state]);
        return new Probe(known.Count, [.. Joined(kept.Select(Renumbered))], seesFinalBreak);

        Edge Renumbered(Edge edge) =>
            new(block[edge.From], edge.On, edge.To.State is { } state ? new ProbeTarget(block[state]) : edge.To);
    }
}
