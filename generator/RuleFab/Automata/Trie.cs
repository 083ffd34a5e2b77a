using RuleFab.Diagnostics;

namespace RuleFab.Automata;

/// <summary>
/// One state for every distinct prefix of some keys. States are numbered breadth first, and by byte among siblings:
/// so a state comes after all shallower ones, and its children are consecutive.
/// </summary>
internal sealed class Trie
{
    public const int Root = 0;

    /// <summary>Stands for no state, and for no key.</summary>
    public const int None = -1;

    /// <summary>A million SHA-256 hashes in hex take 60 million.</summary>
    public const int MaxStates = 1 << 26;

    private readonly byte[] labels;
    private readonly int[] keyAt;

    // Has one entry more than there are states, since a state's children end where those of the next begin.
    private readonly int[] firstChild;

    /// <param name="keys">Distinct, and none of them empty. A key is named by its index here.</param>
    /// <exception cref="BadInputException">The keys need more than <see cref="MaxStates"/> states.</exception>
    public Trie(IReadOnlyList<ImmutableArray<byte>> keys)
    {
        var order = Enumerable.Range(0, keys.Count).ToArray();
        Array.Sort(order, (a, b) => keys[a].AsSpan().SequenceCompareTo(keys[b].AsSpan()));
        var sorted = Array.ConvertAll(order, key => keys[key]);

        KeyCount = keys.Count;
        StateCount = CountStates(sorted);
        labels = new byte[StateCount];
        keyAt = new int[StateCount];
        firstChild = new int[StateCount + 1];
        AddStates(sorted, order);
    }

    public int KeyCount { get; }

    public int StateCount { get; }

    /// <summary>The key that the path to the state spells, or <see cref="None"/>.</summary>
    public int KeyAt(int state) => keyAt[state];

    /// <summary>The child that the first of <see cref="ChildLabels"/> leads to. The others follow it.</summary>
    public int FirstChild(int state) => firstChild[state];

    /// <summary>The bytes on which the state has a child, ascending.</summary>
    public ReadOnlySpan<byte> ChildLabels(int state) => labels.AsSpan(firstChild[state]..firstChild[state + 1]);

    /// <summary>The child on that byte, or <see cref="None"/>.</summary>
    public int Child(int state, byte label) =>
        ChildLabels(state).IndexOf(label) is var index and >= 0 ? firstChild[state] + index : None;

    /// <summary>Each key adds a state for every byte that it does not share with the key before it.</summary>
    private static int CountStates(ImmutableArray<byte>[] sorted)
    {
        long states = 1;
        ReadOnlySpan<byte> previous = [];
        foreach (var key in sorted)
        {
            var added = key.Length - key.AsSpan().CommonPrefixLength(previous);
            states += added > 0 ? added : throw new ArgumentException("A key is empty or repeated.", nameof(sorted));
            previous = key.AsSpan();
        }

        return states <= MaxStates
            ? (int)states
            : throw new BadInputException(
                "too-many-states",
                null,
                $"the patterns need {Wording.Number(states)} states, and the limit is {Wording.Number(MaxStates)}",
                "split the rules into smaller sets, or use --match fast-patterns");
    }

    /// <summary>A state is the run of sorted keys that start with its prefix; their next byte splits the run.</summary>
    private void AddStates(ImmutableArray<byte>[] sorted, int[] order)
    {
        var runs = new Queue<(int Start, int End, int Depth)>([(0, sorted.Length, 0)]);
        var nextState = Root + 1;
        for (var state = Root; state < StateCount; state++)
        {
            var (start, end, depth) = runs.Dequeue();
            keyAt[state] = start < end && sorted[start].Length == depth ? order[start++] : None;
            firstChild[state] = nextState;
            while (start < end)
            {
                var (first, label) = (start, sorted[start][depth]);
                while (start < end && sorted[start][depth] == label)
                {
                    start++;
                }

                labels[nextState++] = label;
                runs.Enqueue((first, start, depth + 1));
            }
        }

        firstChild[StateCount] = nextState;
    }
}
