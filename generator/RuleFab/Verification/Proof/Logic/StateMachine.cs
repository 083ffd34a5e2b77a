using System.Collections;

namespace RuleFab.Verification.Proof.Logic;

/// <summary>
/// A guess at what a register holds, if a table gives its next value from its last one and a byte: the value at the
/// end of the longest of the shortest ways to a value that the packet's last bytes spell. That is true of a tile of
/// <c>bit-split</c>. The proof checks the guess by induction, so a wrong one proves nothing.
/// </summary>
internal sealed class StateMachine
{
    /// <summary>Stands for the state before a packet's first byte.</summary>
    private const int Start = -1;

    private const int ByteValues = 256;

    /// <summary>By depth: each value that is first reached there, and the ways in from the depth before.</summary>
    private readonly List<Dictionary<int, List<(int From, BitArray Bytes)>>> levels = [];

    /// <param name="machine">Takes a byte in each step.</param>
    /// <param name="register">Its flip-flops that are guessed at.</param>
    /// <param name="beat">Its inputs for a byte that is not a packet's last.</param>
    /// <param name="start">Its state before a packet.</param>
    /// <param name="depth">The most bytes to look back.</param>
    public StateMachine(Circuit machine, int[] register, int[] beat, int[] start, int depth)
    {
        Register = register;
        var first = Steps(machine, beat, start, isStart: true);
        var later = Steps(machine, beat, machine.Evaluate(new Aig(), machine.Next, beat, start), isStart: false);
        HashSet<int> seen = [];
        for (List<int> edge = [Start]; edge.Count > 0 && levels.Count < depth; edge = [.. levels[^1].Keys])
        {
            var ways =
                from value in edge
                let next = value == Start ? first(0) : later(value)
                from to in next.Distinct().Except(seen)
                group (value, new BitArray([.. next.Select(one => one == to)])) by to;
            levels.Add(ways.ToDictionary(way => way.Key, way => way.ToList()));
            seen.UnionWith(levels[^1].Keys);
        }
    }

    public int[] Register { get; }

    /// <summary>The registers that take a word from a memory, and that also address it.</summary>
    public static List<int[]> Registers(Circuit circuit) =>
    [
        .. from ram in circuit.Rams
           from port in ram.Reads
           let word = port.Word.Select(literal => literal / 2).ToHashSet()
           let register = circuit.Support(port.Address)
               .Where(bit => circuit.Gates.Cone([circuit.Next[bit]]).Exists(word.Contains)).ToArray()
           where register.Length > 0
           select register,
    ];

    /// <summary>The register after some bytes, of which any may begin a packet.</summary>
    public int[] After(Aig gates, int[][] bytes, int[] begins)
    {
        var spelled = new Dictionary<(int Value, int At), int>();
        var classes = new Dictionary<(BitArray, int At), int>();
        int Among(BitArray set, int at) => classes.TryGetValue((set, at), out var known)
            ? known
            : classes[(set, at)] = gates.Select(bytes[at], value => set[value] ? Aig.True : Aig.False);
        int Spelled(int level, int value, int at) => spelled.TryGetValue((value, at), out var known)
            ? known
            : spelled[(value, at)] = gates.Any(levels[level][value].Select(way => gates.And(
                Among(way.Bytes, at),
                level == 0 ? Aig.True : gates.And(Aig.Not(begins[at]), Spelled(level - 1, way.From, at - 1)))));

        var guess = new int[Register.Length];
        foreach (var (level, values) in levels.Index())
        {
            var hits = values.Keys.Select(one => (Value: one, Is: Spelled(level, one, bytes.Length - 1))).ToList();
            var any = gates.Any(hits.Select(hit => hit.Is));
            guess = [.. guess.Select((shorter, bit) => gates.Or(
                gates.Any(hits.Where(hit => ((hit.Value >> bit) & 1) == 1).Select(hit => hit.Is)),
                gates.And(Aig.Not(any), shorter)))];
        }

        return guess;
    }

    /// <summary>From a value of the register to its next for each byte. All else that is not constant is 0.</summary>
    private Func<int, int[]> Steps(Circuit machine, int[] beat, int[] state, bool isStart)
    {
        var gates = new Aig();
        var (data, held) = (gates.Variables(8), gates.Variables(Register.Length));
        (int[] inputs, int[] known) = ([.. beat], [.. state]);
        Circuit.Assign(inputs, machine.Signals[Flushing.Data].Select(Circuit.InputOf), data);
        Circuit.Assign(known, isStart ? [] : Register, held);
        var next = machine.Evaluate(gates, [.. Register.Select(bit => machine.Next[bit])], inputs, known);
        int[] cone = [.. gates.Cone(next).Where(gates.IsGate)];
        var values = new ulong[gates.Nodes];
        return value =>
        {
            var results = new int[ByteValues];
            for (var low = 0; low < ByteValues; low += ParallelRuns.Count)
            {
                foreach (var (bit, literal) in data.Concat(held).Index())
                {
                    values[literal / 2] = Enumerable.Range(0, ParallelRuns.Count).Aggregate(0ul, (all, run) =>
                        all | (((((ulong)value << 8) + (ulong)(low + run)) >> bit & 1) << run));
                }

                gates.Settle(cone, values);
                for (var run = 0; run < ParallelRuns.Count; run++)
                {
                    results[low + run] =
                        next.Index().Sum(bit => (int)((Aig.ValueOf(bit.Item, values) >> run) & 1) << bit.Index);
                }
            }

            return results;
        };
    }
}
