using RuleFab.Automata.Dfas;

namespace RuleFab.Engines.Dfas;

/// <summary>
/// An automaton as a table holds it. It runs one symbol ahead: a packet's first byte picks a state, and the step of
/// each byte reads what follows it, which may be the packet's end. So a packet takes just one step for each byte.
/// </summary>
/// <param name="ClassOf">For each byte, and then for each as a packet's last. None has the class of the end.</param>
/// <param name="Starts">The state after each first byte.</param>
/// <param name="Next">For each state, the one that follows each class.</param>
/// <param name="Hits">For each state, a bit for each regex that ended just before the symbol that led there.</param>
internal sealed record Automaton(int[] ClassOf, int[] Starts, List<int[]> Next, List<uint> Hits)
{
    public const int EndClass = 0, Bytes = 256, Symbols = 2 * Bytes;

    public static Automaton Empty { get; } =
        new([.. Enumerable.Repeat(1, Symbols)], new int[Bytes], [[0, 0]], [0]);

    public int States => Next.Count;

    public int Classes => Next[0].Length;

    /// <summary>Null if no table holds it.</summary>
    /// <param name="dfa">Of one regex, from a prompt <see cref="DfaPlan"/>.</param>
    /// <param name="limits">The size of a table.</param>
    public static Automaton? Of(Dfa dfa, DfaSettings limits)
    {
        var symbolOf = new int[Bytes];
        foreach (var (symbol, value) in dfa.Classes.SelectMany((set, at) => set.Members.Select(value => (at, value))))
        {
            symbolOf[value] = symbol;
        }

        // Only the end decides a $ before a last line break. A last byte that can be one has a class of its own,
        // and leads to a copy of its state that reports the match at once. A key is a state, and whether it is that.
        int Step(int state, int symbol, bool isLast) => dfa.Next[state][symbol] is var next
            && isLast && dfa.Ends[dfa.Next[next][dfa.EndSymbol]].Any(end => end.Lag > 1)
                ? (2 * next) + 1
                : 2 * next;
        var differs = dfa.Classes
            .Select((_, symbol) => Enumerable.Range(0, dfa.States).Any(state => Step(state, symbol, true) % 2 == 1))
            .ToList();
        return Explore(
            (Symbol: dfa.EndSymbol, IsLast: false),
            at => (Symbol: symbolOf[at % Bytes], IsLast: at >= Bytes && differs[symbolOf[at % Bytes]]),
            value => Step(0, symbolOf[value], false),
            (key, column) => Step(key / 2, column.Symbol, column.IsLast),
            key => key % 2 == 1 || dfa.Ends[key / 2].Any(end => end.Lag == 1) ? 1u : 0,
            limits);
    }

    /// <summary>Both at once, with the other's hit in a slot. Null if no table holds that.</summary>
    public Automaton? With(Automaton other, int slot, DfaSettings limits)
    {
        // A key is a state of each.
        var count = other.States;
        return Explore(
            (Own: EndClass, Other: EndClass),
            at => (Own: ClassOf[at], Other: other.ClassOf[at]),
            value => (Starts[value] * count) + other.Starts[value],
            (key, column) => (Next[key / count][column.Own] * count) + other.Next[key % count][column.Other],
            key => Hits[key / count] | (other.Hits[key % count] << slot),
            limits);
    }

    /// <summary>Makes a class of each distinct column, and a state of each key that a packet can reach.</summary>
    private static Automaton? Explore<TColumn>(
        TColumn end,
        Func<int, TColumn> columnOf,
        Func<int, int> start,
        Func<int, TColumn, int> step,
        Func<int, uint> hits,
        DfaSettings limits)
        where TColumn : notnull
    {
        var (columns, keys) = (new OrderedDictionary<TColumn, int> { [end] = 0 }, new OrderedDictionary<int, int>());
        int[] classOf = [.. Enumerable.Range(0, Symbols).Select(at => Number(columns, columnOf(at)))];
        int[] starts = [.. Enumerable.Range(0, Bytes).Select(value => Number(keys, start(value)))];
        TColumn[] all = [.. columns.Keys];
        List<int[]> next = [];
        while (keys.Count <= limits.TableStates && all.Length <= limits.TableClasses)
        {
            if (next.Count == keys.Count)
            {
                return new(classOf, starts, next, [.. keys.Keys.Select(hits)]);
            }

            var key = keys.GetAt(next.Count).Key;
            next.Add(Array.ConvertAll(all, column => Number(keys, step(key, column))));
        }

        return null;
    }

    private static int Number<T>(OrderedDictionary<T, int> known, T item)
        where T : notnull
    {
        known.TryAdd(item, 0, out var index);
        return index;
    }
}
