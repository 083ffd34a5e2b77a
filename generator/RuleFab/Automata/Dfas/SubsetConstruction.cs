using RuleFab.Automata.Probes;
using RuleFab.Patterns;

namespace RuleFab.Automata.Dfas;

/// <summary>
/// Makes a state of each set of threads that a subject can lead to. A thread that passes a look-ahead goes on at once,
/// and takes that along as a <i>condition</i>: a set of threads of its own, which later symbols decide.
/// </summary>
internal sealed class SubsetConstruction
{
    /// <summary>The nodes that may be visited for each state that is allowed. It bounds the time.</summary>
    private const int StepsForAState = 4000;

    /// <summary>As what came before a symbol: the subject's start. Any other is a class of bytes.</summary>
    private const int Start = -1;

    private readonly Nfa nfa;
    private readonly List<ByteSet> classes;
    private readonly int[] samples;

    /// <summary>For each class, the first that no look-behind tells from it.</summary>
    private readonly int[] befores;

    /// <summary>A thread is a node, its lag at an accepting one, and its conditions. A set lists threads.</summary>
    private readonly RowNumbers threads = new(), sets = new();
    private readonly Dictionary<(int Set, int Before, int Symbol), Move> conditionMoves = [];
    private readonly bool stopsAtFirst;
    private long stepsLeft;

    private SubsetConstruction(Nfa nfa, bool stopsAtFirst, int mostStates)
    {
        (this.nfa, this.stopsAtFirst, stepsLeft) = (nfa, stopsAtFirst, (long)mostStates * StepsForAState);
        classes = ProbeBuilder.Classes(nfa.SetsOf(NfaKind.Take, NfaKind.Behind));
        samples = [.. classes.Select(set => (int)set.Members.First())];
        var behind = nfa.SetsOf(NfaKind.Behind);
        befores = Array.ConvertAll(samples, sample =>
            Array.FindIndex(samples, other => behind.TrueForAll(set => set.Contains(other) == set.Contains(sample))));
    }

    /// <summary>Null if it would take more states, or more work than so many are allowed.</summary>
    /// <param name="nfa">A match may start at any byte.</param>
    /// <param name="stopsAtFirst">Only the first match counts, and the state that reports it is never left.</param>
    /// <param name="mostStates">Before it is minimised.</param>
    public static Dfa? Build(Nfa nfa, bool stopsAtFirst, int mostStates) =>
        new SubsetConstruction(nfa, stopsAtFirst, mostStates).Build(mostStates)?.Minimised();

    private Dfa? Build(int mostStates)
    {
        var none = sets.Of([]);
        var entries = Array.ConvertAll(nfa.Entries, entry => threads.Of([entry, 0]));

        // A state is its set, what came before, and the regex and the lag of each match that it reports.
        var (states, next) = (new RowNumbers(), new List<int[]>());
        for (states.Of([none, Start]); next.Count < states.Count;)
        {
            var (state, row) = (states[next.Count], new int[classes.Count + 1]);
            for (var symbol = 0; symbol < row.Length; symbol++)
            {
                var (set, ends) = Step([.. sets[state[0]], .. entries], state[1], symbol);
                row[symbol] = states.Of(
                    stopsAtFirst && (ends.Count > 0 || state.Length > 2) ? [none, Start, 0, 1]
                    : [
                        symbol < classes.Count ? set : none,
                        symbol < classes.Count ? befores[symbol] : Start,
                        .. ends.Order().SelectMany(end => new[] { end.Regex, end.Lag }),
                    ]);
            }

            next.Add(row);
            if (states.Count > mostStates || stepsLeft < 0)
            {
                return null;
            }
        }

        var reports = next.Select((_, state) =>
            states[state][2..].Chunk(2).Select(end => new DfaEnd(end[0], end[1])).ToImmutableArray());
        return new Dfa(classes, next, [.. reports]);
    }

    /// <summary>Moves threads over a symbol, and tells the matches that this decides.</summary>
    private Move Step(int[] live, int before, int symbol)
    {
        var (waiting, seen) = (new Stack<int>(live), new HashSet<int>());
        var (moved, ends) = (new List<int>(), new List<(int, int)>());
        while (stepsLeft-- >= 0 && waiting.TryPop(out var number))
        {
            if (!seen.Add(number))
            {
                continue;
            }

            var thread = threads[number];
            var node = nfa.Nodes[thread[0]];
            switch (node.Kind)
            {
                case NfaKind.Fork:
                    waiting.Push(threads.Of([node.Next, .. thread.AsSpan(1)]));
                    waiting.Push(threads.Of([node.Other, .. thread.AsSpan(1)]));
                    break;
                case NfaKind.Behind when (before != Start && node.Set.Contains(samples[before])) != node.Negated:
                    waiting.Push(threads.Of([node.Next, .. thread.AsSpan(1)]));
                    break;
                case NfaKind.Ahead:
                    var condition = Condition(sets.Of([threads.Of([node.Other, 0])]), node.Negated);
                    waiting.Push(threads.Of([node.Next, 0, .. thread[2..].Append(condition).Distinct().Order()]));
                    break;
                case NfaKind.Take when symbol < classes.Count && node.Set.Contains(samples[symbol])
                    && Undecided(thread, before, symbol) is { } open:
                    moved.Add(threads.Of([node.Next, 0, .. open]));
                    break;
                case NfaKind.Accept when Undecided(thread, before, symbol) is { } open:
                    var lag = thread[1] + (stopsAtFirst ? 0 : 1);
                    moved.AddRange(open.Length > 0 ? [threads.Of([thread[0], lag, .. open])] : []);
                    ends.AddRange(open.Length > 0 || ends.Contains((node.Other, lag)) ? [] : [(node.Other, lag)]);
                    break;
            }
        }

        return new(sets.Of([.. moved.Distinct().Order()]), ends);
    }

    private static int Condition(int set, bool isNegated) => (2 * set) + (isNegated ? 1 : 0);

    /// <summary>A thread's conditions behind a symbol, less those that now hold. Null if one has failed.</summary>
    private int[]? Undecided(int[] thread, int before, int symbol)
    {
        if (thread.Length == 2)
        {
            return [];
        }

        SortedSet<int> open = [];
        foreach (var condition in thread.AsSpan(2))
        {
            var (move, isNegated) = (MoveOf(condition / 2, before, symbol), condition % 2 == 1);
            var matches = Outcome(move)
                ?? (symbol < classes.Count ? Foregone(move.Set, befores[symbol]) : null);
            if (matches is null)
            {
                open.Add(Condition(move.Set, isNegated));
            }
            else if (matches == isNegated)
            {
                return null;
            }
        }

        return [.. open];
    }

    private Move MoveOf(int set, int before, int symbol) =>
        conditionMoves.TryGetValue((set, before, symbol), out var move)
            ? move
            : conditionMoves[(set, before, symbol)] = Step(sets[set], before, symbol);

    /// <summary>Whether a condition's body has matched. Null while it still may.</summary>
    private bool? Outcome(Move move) => move.Ends.Count > 0 ? true : sets[move.Set].Length > 0 ? null : false;

    /// <summary>The outcome that every next symbol would give, if any. No match waits for that symbol.</summary>
    private bool? Foregone(int set, int before)
    {
        var atEnd = Outcome(MoveOf(set, before, classes.Count));
        return Enumerable.Range(0, classes.Count).All(symbol => Outcome(MoveOf(set, before, symbol)) == atEnd)
            ? atEnd
            : null;
    }

    private sealed record Move(int Set, List<(int Regex, int Lag)> Ends);
}
