using RuleFab.Patterns;

namespace RuleFab.Automata.Dfas;

/// <summary>A match that a state reports.</summary>
/// <param name="Regex">Its regex, by its place among those of the automaton.</param>
/// <param name="Lag">The symbols that were read behind its last byte, at least 1: a look-ahead may need them.</param>
internal readonly record struct DfaEnd(int Regex, int Lag);

/// <summary>
/// A deterministic automaton. Its symbols are classes of bytes, and then the subject's end. It starts in state 0.
/// </summary>
/// <param name="Classes">The bytes of each class.</param>
/// <param name="Next">For each state, the state that follows each symbol.</param>
/// <param name="Ends">For each state, the matches that entering it reports.</param>
internal sealed record Dfa(List<ByteSet> Classes, List<int[]> Next, List<ImmutableArray<DfaEnd>> Ends)
{
    public int States => Next.Count;

    public int EndSymbol => Classes.Count;

    /// <summary>The same reports from the fewest states, by Moore's refinement, and the fewest classes.</summary>
    public Dfa Minimised()
    {
        var blocks = Numbered(Ends.Select(ends => ends.SelectMany(end => new[] { end.Regex, end.Lag }).ToArray()));
        for (var count = 0; count != blocks.Max() + 1;)
        {
            var earlier = blocks;
            count = earlier.Max() + 1;
            blocks = Numbered(Next.Select((row, state) => (int[])[earlier[state], .. row.Select(to => earlier[to])]));
        }

        List<int> kept = [.. Enumerable.Range(0, States).DistinctBy(state => blocks[state])];
        var columns = Numbered(Classes.Select((_, symbol) => kept.Select(one => blocks[Next[one][symbol]]).ToArray()));
        var alike = Enumerable.Range(0, Classes.Count).GroupBy(symbol => columns[symbol]).ToList();
        int[] symbols = [.. alike.Select(group => group.First()), EndSymbol];
        return new(
            alike.ConvertAll(group => group.Aggregate(ByteSet.None, (all, symbol) => all | Classes[symbol])),
            kept.ConvertAll(state => Array.ConvertAll(symbols, symbol => blocks[Next[state][symbol]])),
            kept.ConvertAll(state => Ends[state]));
    }

    /// <summary>Equal rows get equal numbers, in the order in which they first come.</summary>
    private static int[] Numbered(IEnumerable<int[]> rows)
    {
        var numbers = new RowNumbers();
        return [.. rows.Select(numbers.Of)];
    }
}
