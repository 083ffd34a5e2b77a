using RuleFab.Automata;
using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.BitmapAc;

/// <summary>The patterns of one case rule as an automaton, with the code that each state reports.</summary>
internal sealed class Keys
{
    private readonly int[] codes;

    public Keys(ImmutableArray<SuffixCode> literals)
    {
        Literals = literals;
        Automaton = new AhoCorasick([.. literals.Select(literal => literal.Literal.Bytes)]);
        codes = new int[Trie.StateCount];
        for (var state = Trie.Root + 1; state < codes.Length; state++)
        {
            var key = Trie.KeyAt(state);
            codes[state] = key == Trie.None ? codes[Automaton.Failure(state)] : literals[key].Code;
        }
    }

    public ImmutableArray<SuffixCode> Literals { get; }

    public AhoCorasick Automaton { get; }

    public Trie Trie => Automaton.Trie;

    /// <summary>The code of the longest pattern that ends at the state, or 0.</summary>
    public int CodeAt(int state) => codes[state];

    /// <summary>A bit for each byte on which the state has a child, in eight words.</summary>
    public uint[] Bitmap(int state)
    {
        var bitmap = new uint[8];
        foreach (var label in Trie.ChildLabels(state))
        {
            bitmap[label / 32] |= 1u << (label % 32);
        }

        return bitmap;
    }
}
