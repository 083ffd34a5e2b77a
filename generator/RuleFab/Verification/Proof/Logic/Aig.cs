using System.Runtime.InteropServices;

namespace RuleFab.Verification.Proof.Logic;

/// <summary>
/// An and-inverter graph, in which equal gates are one node. A literal is twice its node, plus one if it is inverted.
/// </summary>
internal sealed class Aig
{
    public const int False = 0;
    public const int True = 1;

    /// <summary>A gate comes after its inputs. Node 0 and the variables have none.</summary>
    private readonly List<(int Left, int Right)> nodes = [default];
    private readonly Dictionary<(int, int), int> gates = [];

    public static int Not(int literal) => literal ^ 1;

    public static ulong ValueOf(int literal, ulong[] values) => values[literal / 2] ^ (ulong)-(literal & 1L);

    public (int Left, int Right) this[int node] => nodes[node];

    public int Nodes => nodes.Count;

    public bool IsGate(int node) => nodes[node].Left != 0;

    public int Variable()
    {
        nodes.Add(default);
        return 2 * (nodes.Count - 1);
    }

    public int[] Variables(int count) => [.. Enumerable.Range(0, count).Select(_ => Variable())];

    public int And(int first, int second)
    {
        var (high, low) = first > second ? (first, second) : (second, first);
        if (low == False || low == Not(high))
        {
            return False;
        }

        if (low == True || low == high)
        {
            return high;
        }

        ref var gate = ref CollectionsMarshal.GetValueRefOrAddDefault(gates, (high, low), out var exists);
        if (!exists)
        {
            gate = 2 * nodes.Count;
            nodes.Add((high, low));
        }

        return gate;
    }

    public int Or(int first, int second) => Not(And(Not(first), Not(second)));

    public int Any(IEnumerable<int> literals) => literals.Aggregate(False, Or);

    public int All(IEnumerable<int> literals) => literals.Aggregate(True, And);

    public int Choose(int select, int ifTrue, int ifFalse) =>
        ifTrue == ifFalse ? ifTrue : Or(And(select, ifTrue), And(Not(select), ifFalse));

    public int Differ(int[] first, int[] second) =>
        Any(first.Zip(second, (one, other) => Choose(one, Not(other), other)));

    /// <summary>Whether a number, from its lowest bit up, is less than a constant.</summary>
    public int Below(int[] number, int bound) => number.Length < 31 && bound >> number.Length != 0
        ? True
        : number.Index().Aggregate(False, (below, bit) => bit.Index < 31 && ((bound >> bit.Index) & 1) == 1
            ? Or(Not(bit.Item), below)
            : And(Not(bit.Item), below));

    /// <summary>One of 2^n literals, by an address of n bits. Equal parts of a table become the same gates.</summary>
    public int Select(ReadOnlySpan<int> address, Func<int, int> entry, int first = 0) => address.IsEmpty
        ? entry(first)
        : Choose(
            address[^1],
            Select(address[..^1], entry, first + (1 << (address.Length - 1))),
            Select(address[..^1], entry, first));

    /// <summary>The nodes that some literals depend on, in ascending order.</summary>
    public List<int> Cone(IEnumerable<int> roots)
    {
        var needed = new bool[nodes.Count];
        foreach (var root in roots)
        {
            needed[root / 2] = true;
        }

        var cone = new List<int>();
        for (var node = needed.Length - 1; node > 0; node--)
        {
            if (needed[node])
            {
                var (left, right) = nodes[node];
                needed[left / 2] = needed[right / 2] = true;
                cone.Add(node);
            }
        }

        cone.Reverse();
        return cone;
    }

    /// <summary>Builds literals of another graph here, with a given literal for each of its variables' nodes.</summary>
    /// <returns>The copy of any of those literals.</returns>
    public Func<int, int> Copy(Aig source, IEnumerable<int> roots, Func<int, int> variable)
    {
        var copies = new int[source.Nodes];
        int CopyOf(int literal) => copies[literal / 2] ^ (literal & 1);
        foreach (var node in source.Cone(roots))
        {
            var (left, right) = source[node];
            copies[node] = left == 0 ? variable(node) : And(CopyOf(left), CopyOf(right));
        }

        return CopyOf;
    }

    /// <summary>Works out some gates in 64 cases at once. A node's value has a bit for each case.</summary>
    public void Settle(int[] gateNodes, ulong[] values)
    {
        var all = CollectionsMarshal.AsSpan(nodes);
        foreach (var node in gateNodes)
        {
            values[node] = ValueOf(all[node].Left, values) & ValueOf(all[node].Right, values);
        }
    }
}
