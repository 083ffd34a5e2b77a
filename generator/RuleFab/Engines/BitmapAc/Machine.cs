using RuleFab.Automata;
using RuleFab.Rtl;

namespace RuleFab.Engines.BitmapAc;

/// <summary>A state as the thesis stores it. Its children are consecutive, so a count of ones finds each.</summary>
internal readonly record struct BitmapNode(uint[] Bitmap, int FirstChild, int Failure);

/// <summary>Where a root step ends.</summary>
/// <param name="Link">The state.</param>
/// <param name="Vectors">A pre-hash vector for each byte of the next group.</param>
/// <param name="IsStop">There is no such step, as a pattern ends in the group.</param>
internal readonly record struct Landing(Link Link, ImmutableArray<uint> Vectors, bool IsStop);

/// <summary>The automaton of one case rule, in the form in which the hardware walks it.</summary>
internal sealed class Machine
{
    /// <param name="shape">Large enough.</param>
    /// <param name="keys">The automaton.</param>
    /// <param name="paths">Null if every state is a <see cref="BitmapNode"/>.</param>
    public Machine(MachineShape shape, Keys keys, PathNodes? paths)
    {
        (Shape, Keys, Paths) = (shape, keys, paths);
        Vectors = paths is null ? shape.Hash.Vectors(keys, keys.Trie.StateCount) : [];
        Root = shape.IndexBits.IsEmpty ? null : new RootIndex(keys, shape.IndexBits);
        Landings = Root is null ? [] : BuildLandings();
    }

    public MachineShape Shape { get; }

    public Keys Keys { get; }

    public PathNodes? Paths { get; }

    public RootIndex? Root { get; }

    public ImmutableArray<Landing> Landings { get; }

    /// <summary>Of each bitmap node.</summary>
    public uint[] Vectors { get; }

    public int GroupBytes => Math.Max(Shape.IndexBits.Length, 1);

    public int NodeCount => Paths?.Words.Length ?? Keys.Trie.StateCount;

    /// <summary>Bitmap nodes test their own vectors, so their landings need none.</summary>
    public int LandingVectorBits => Paths is null ? 1 : Shape.Hash.VectorBits;

    public int LinkBits => Shape.AddressBits + (Paths is null ? 0 : 1 + Bits.For(GroupBytes + 1));

    public BitmapNode Node(int state) => new(
        Keys.Bitmap(state),
        Keys.Trie.ChildLabels(state).IsEmpty ? Trie.Root : Keys.Trie.FirstChild(state),
        Keys.Automaton.Failure(state));

    private ImmutableArray<Landing> BuildLandings()
    {
        var count = RootIndex.Landings(Keys.Trie, GroupBytes);
        var hash = Paths is null ? default : Shape.Hash;
        List<uint[]> vectors = [.. Enumerable.Range(0, GroupBytes).Select(skip => hash.Vectors(Keys, count - 1, skip))];
        return
        [
            .. from landing in Enumerable.Range(0, count)
               let state = RootIndex.StateOf(landing)
               let isStop = landing == RootIndex.Stop
               select new Landing(
                   Paths?.Entry(state) ?? new Link(state),
                   [.. vectors.Select(ofStates => isStop ? hash.Full : ofStates[state])],
                   isStop),
        ];
    }
}
