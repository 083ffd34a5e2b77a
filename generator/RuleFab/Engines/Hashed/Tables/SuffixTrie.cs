namespace RuleFab.Engines.Hashed.Tables;

/// <summary>
/// The long patterns as a trie from their last byte, eight bytes a node where they allow it. However many patterns
/// begin or end alike, a step has one node to read.
/// </summary>
internal sealed class SuffixTrie
{
    private static readonly Comparer<Key> ByBytes =
        Comparer<Key>.Create((a, b) => a.Backwards.SequenceCompareTo(b.Backwards));

    /// <summary>A root is named by its slot, complemented, until the width of a number is known.</summary>
    private readonly List<(Node Node, ulong Key)> nodes = [];

    public SuffixTrie(Division division, int shortBytes)
    {
        LastId = division.Keys.Length;
        foreach (var (slot, keys) in division.Cases.Index())
        {
            var root = new Family(~slot, keys.Longs.Sort(ByBytes).AsMemory(), Depth: 0, Stride.AtRoot(shortBytes));
            var open = new Stack<Family>([root]);
            while (open.TryPop(out var family))
            {
                AddChildren(family, open);
            }
        }
    }

    public int Count => nodes.Count;

    public int LastId { get; private set; }

    /// <summary>The roots have the two highest numbers.</summary>
    public static int Root(int slot, int idBits) => (1 << idBits) - 2 + slot;

    /// <summary>Each with the bytes by which its parent finds it.</summary>
    public IEnumerable<(Node Node, ulong Key)> Nodes(int idBits) => nodes.Select(one =>
        one.Node.Parent < 0 ? (one.Node with { Parent = Root(~one.Node.Parent, idBits) }, one.Key) : one);

    private void AddChildren(Family family, Stack<Family> open)
    {
        for (var keys = family.Keys; !keys.IsEmpty;)
        {
            var first = keys.Span[0];
            var head = first.Backwards.AsSpan(family.Depth, family.Stride.In(first.TextAt(family.Depth)));
            var count = 1;
            while (count < keys.Length && keys.Span[count].Backwards.AsSpan(family.Depth).StartsWith(head))
            {
                count++;
            }

            AddChild(family with { Keys = keys[..count] }, open);
            keys = keys[count..];
        }
    }

    /// <summary>Of sorted keys, the first and the last show what all share, and only the first can end.</summary>
    private void AddChild(Family child, Stack<Family> open)
    {
        var first = child.Keys.Span[0];
        var shared = first.Backwards.AsSpan(child.Depth, Math.Min(first.Length - child.Depth, Node.MostBytes))
            .CommonPrefixLength(child.Keys.Span[^1].Backwards.AsSpan(child.Depth));
        var (text, depth) = (first.TextAt(child.Depth), child.Depth + shared);
        var ends = first.Length == depth;
        var longer = child.Keys[(ends ? 1 : 0)..];
        var (id, stride) = (ends ? first.Code : ++LastId, StrideOf(longer.Span, depth));
        var node = new Node(child.Parent, Node.Head(text, shared), shared, id, ends, stride);
        nodes.Add((node, child.Stride.KeyOf(text)));
        open.Push(new Family(id, longer, depth, stride));
    }

    private static Stride StrideOf(ReadOnlySpan<Key> keys, int depth)
    {
        var stride = new Stride(keys.IsEmpty ? 0 : Node.MostBytes, SpansRun: true);
        foreach (var key in keys)
        {
            var rest = key.Backwards.AsSpan(depth);
            var endsInRun = rest.Length < Node.MostBytes && !rest.ContainsAnyExcept(rest[0]);
            stride = new Stride(Math.Min(stride.Bytes, rest.Length), stride.SpansRun && !endsInRun);
        }

        return stride;
    }

    /// <summary>The keys that go on below a node, which is so many bytes deep.</summary>
    private sealed record Family(int Parent, ReadOnlyMemory<Key> Keys, int Depth, Stride Stride);
}
