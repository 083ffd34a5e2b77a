using System.Numerics;

namespace RuleFab.Verification.Proof.Logic;

/// <summary>A cycle of one of some <see cref="ParallelRuns"/>.</summary>
internal sealed record Moment(int Cycle, int Run);

/// <summary>64 runs of a circuit with its real memories. A value has a bit for each run.</summary>
/// <param name="circuit">What runs.</param>
/// <param name="powerUp">For each flip-flop, what it holds at first unless the circuit says.</param>
/// <param name="inputsByCycle">From a cycle of reset on. It must give the same each time that it is read.</param>
internal sealed class ParallelRuns(Circuit circuit, Func<int, ulong> powerUp, IEnumerable<ulong[]> inputsByCycle)
{
    public const int Count = 64;

    public Circuit Circuit => circuit;

    /// <summary>One run 64 times, from literals that are constant.</summary>
    public static ParallelRuns Of(Circuit circuit, Func<int, int> powerUp, IEnumerable<int[]> inputsByCycle) =>
        new(circuit, bit => Every(powerUp(bit)), inputsByCycle.Select(inputs => inputs.Select(Every).ToArray()));

    /// <summary>When a literal is first high, after the first cycle.</summary>
    public Moment? First(int literal) => Cycles().Select(value => value(literal)).Index()
        .Where(cycle => cycle is { Index: > 0, Item: not 0 })
        .Select(cycle => new Moment(cycle.Index, BitOperations.TrailingZeroCount(cycle.Item)))
        .FirstOrDefault();

    /// <summary>For each cycle the value of any literal, which lasts until the next cycle is asked for.</summary>
    public IEnumerable<Func<int, ulong>> Cycles()
    {
        var gates = circuit.Gates;
        var values = new ulong[gates.Nodes];
        var rams = circuit.Rams.Select(ram => new RamContents(ram, values)).ToList();
        var addresses = circuit.Rams.SelectMany(ram => ram.Reads).SelectMany(port => port.Address);
        int[] addressGates = [.. gates.Cone(addresses).Where(gates.IsGate)];
        int[] allGates = [.. Enumerable.Range(0, gates.Nodes).Where(gates.IsGate)];
        ulong[] state = [.. circuit.Initial.Select((first, bit) => first is { } known ? Every(known) : powerUp(bit))];
        foreach (var inputs in inputsByCycle)
        {
            inputs.CopyTo(values, 1);
            state.CopyTo(values, 1 + circuit.Inputs);

            // One memory's word may be another's address.
            do
            {
                gates.Settle(addressGates, values);
            }
            while (rams.Sum(ram => ram.Read()) > 0);

            gates.Settle(allGates, values);
            yield return literal => Aig.ValueOf(literal, values);
            rams.ForEach(ram => ram.Write());
            state = Array.ConvertAll(circuit.Next, literal => Aig.ValueOf(literal, values));
        }
    }

    private static ulong Every(int constant) => constant == Aig.True ? ulong.MaxValue : 0;

    /// <summary>One memory in every run. A bit that has no value is 0.</summary>
    private sealed class RamContents(CircuitRam ram, ulong[] values)
    {
        private readonly Dictionary<int, ulong[]> words = [];

        /// <summary>For each port, the address that it has read in this cycle.</summary>
        private readonly ulong[]?[] served = new ulong[ram.Reads.Count][];

        /// <summary>Serves the ports that have a new address, and counts them.</summary>
        public int Read()
        {
            var count = 0;
            foreach (var (index, port) in ram.Reads.Index())
            {
                var address = ValuesOf(port.Address);
                if (served[index]?.SequenceEqual(address) != true)
                {
                    (served[index], count) = (address, count + 1);
                    Merge(address, (word, runs, bit) =>
                        values[port.Word[bit] / 2] = (values[port.Word[bit] / 2] & ~runs) | (word[bit] & runs));
                }
            }

            return count;
        }

        public void Write()
        {
            Array.Clear(served);
            foreach (var port in ram.Writes)
            {
                var (data, enables) = (ValuesOf(port.Word), ValuesOf(port.Enables));
                if (enables.AsSpan().ContainsAnyExcept(0ul))
                {
                    Merge(ValuesOf(port.Address), (word, runs, bit) =>
                        word[bit] ^= (word[bit] ^ data[bit]) & enables[bit] & runs);
                }
            }
        }

        private ulong[] ValuesOf(int[] literals) => Array.ConvertAll(literals, literal => Aig.ValueOf(literal, values));

        /// <summary>Visits each bit of each word that is addressed, with the runs that address it.</summary>
        private void Merge(ulong[] address, Action<ulong[], ulong, int> visit)
        {
            for (var left = ulong.MaxValue; left != 0;)
            {
                var (run, runs, at) = (BitOperations.TrailingZeroCount(left), left, 0);
                for (var bit = address.Length - 1; bit >= 0; bit--)
                {
                    var value = (int)(address[bit] >> run) & 1;
                    (runs, at) = (runs & ~(address[bit] ^ Every(value)), (2 * at) + value);
                }

                var word = WordAt(at);
                for (var bit = 0; bit < word.Length; bit++)
                {
                    visit(word, runs, bit);
                }

                left &= ~runs;
            }
        }

        private ulong[] WordAt(int address) => ram.Has(address)
            ? words.GetValueOrDefault(address) ?? (words[address] = FirstWordAt(address))
            : new ulong[ram.Width];

        private ulong[] FirstWordAt(int address) =>
            [.. Enumerable.Range(0, ram.Width).Select(bit => Every(ram.Initial(address, bit) ?? Aig.False))];
    }
}
