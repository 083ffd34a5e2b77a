using RuleFab.Patterns;

namespace RuleFab.Automata.Probes;

/// <summary>What a probe can read at one place: a byte, or one of the two values here.</summary>
internal static class Symbol
{
    /// <summary>A line break that is the last byte. A probe that does not ask for it reads a plain one.</summary>
    public const int FinalBreak = 256;

    /// <summary>It is read once, after the last byte.</summary>
    public const int End = 257;

    public static bool Has(this ByteSet set, int symbol) =>
        symbol != End && set.Contains(symbol == FinalBreak ? '\n' : symbol);
}

internal readonly record struct SymbolSet(ByteSet Bytes, bool FinalBreak = false, bool End = false)
{
    public static SymbolSet operator |(SymbolSet a, SymbolSet b) =>
        new(a.Bytes | b.Bytes, a.FinalBreak || b.FinalBreak, a.End || b.End);
}

/// <summary>Where a token goes on a symbol: to a state, or out of the probe.</summary>
/// <param name="State">Null if it leaves, and so offers a cursor.</param>
/// <param name="Age">How many bytes before that symbol the cursor lies.</param>
internal readonly record struct ProbeTarget(int? State, int Age = 0);

internal sealed record Edge(int From, SymbolSet On, ProbeTarget To);

/// <summary>
/// A small automaton that evaluates cursors by the bytes after them. Each cursor puts a token in state 0. Tokens move
/// with no regard to each other, and two in one state have one future: so a flip-flop for each state follows any
/// number of cursors at once.
/// </summary>
/// <param name="States">How many it has.</param>
/// <param name="Edges">Only those that can lead out.</param>
/// <param name="SeesFinalBreak">It tells the last byte from the others.</param>
internal sealed record Probe(int States, ImmutableArray<Edge> Edges, bool SeesFinalBreak)
{
    /// <summary>The greatest age at which it offers a cursor.</summary>
    public int Oldest => Edges.Select(edge => edge.To.Age).DefaultIfEmpty().Max();
}
