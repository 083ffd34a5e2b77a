namespace RuleFab.Verification.Proof.Logic;

/// <summary>A circuit with one clock. Its graph's first nodes are the inputs, and the next the state.</summary>
/// <param name="Gates">The logic.</param>
/// <param name="Inputs">How many bits come in.</param>
/// <param name="Next">Each flip-flop's next value.</param>
/// <param name="Initial">Each flip-flop's first value, or null if that may be any.</param>
/// <param name="Signals">The ports and the exported wires, by their paths, each from its lowest bit up.</param>
internal sealed record Circuit(
    Aig Gates, int Inputs, int[] Next, int?[] Initial, OrderedDictionary<string, int[]> Signals)
{
    public const string Reset = "rst";

    /// <summary>They are outside the graph, in which the words that they give are inputs.</summary>
    public ImmutableArray<CircuitRam> Rams { get; init; } = [];

    public static int InputOf(int literal) => (literal / 2) - 1;

    public static void Assign(int[] literals, IEnumerable<int> places, IEnumerable<int> values)
    {
        foreach (var (place, value) in places.Zip(values))
        {
            literals[place] = value;
        }
    }

    /// <summary>The flip-flop whose output a literal is, if it is one.</summary>
    public int? FlipFlopOf(int literal) =>
        literal % 2 == 0 && InputOf(literal) - Inputs is >= 0 and var bit && bit < Next.Length ? bit : null;

    /// <summary>The signals of this name, at any depth of the hierarchy.</summary>
    public IEnumerable<KeyValuePair<string, int[]>> Named(string name) =>
        Signals.Where(signal => signal.Key.Split('.')[^1] == name);

    public IEnumerable<int> BitsOf(string name) => Named(name).SelectMany(signal => signal.Value);

    public int Any(string name) => Gates.Any(BitsOf(name));

    public int All(string name) => Gates.All(BitsOf(name));

    /// <summary>Whether some literals depend on an input, or on a memory's word, in the same cycle.</summary>
    public bool ReadsInputs(IEnumerable<int> roots) => Gates.Cone(roots) is [var first, ..] && first <= Inputs;

    /// <summary>The flip-flops that some literals depend on in the same cycle.</summary>
    public int[] Support(IEnumerable<int> roots) =>
        [.. Gates.Cone(roots).Select(node => FlipFlopOf(2 * node)).OfType<int>()];

    /// <summary>Builds some literals of this circuit in a graph, for the given inputs and state.</summary>
    public int[] Evaluate(Aig target, int[] roots, int[] inputs, int[] state) =>
        [.. roots.Select(CopyTo(target, roots, inputs, state))];

    /// <summary>The inputs, with one port tied to a literal.</summary>
    public int[] With(int[] inputs, string port, int literal)
    {
        int[] tied = [.. inputs];
        tied[InputOf(Signals[port][0])] = literal;
        return tied;
    }

    /// <summary>A graph with no gates, and the variables of this one.</summary>
    public (Aig Gates, int[] Inputs, int[] State) Blank()
    {
        var gates = new Aig();
        return (gates, gates.Variables(Inputs), gates.Variables(Next.Length));
    }

    /// <summary>This circuit in a graph that began <see cref="Blank"/>, reading the given literals.</summary>
    public Circuit Rebuilt(Aig gates, int[] inputs, int[] state)
    {
        var roots = Next.Concat(Signals.Values.SelectMany(bits => bits)).Concat(Rams.SelectMany(ram => ram.Literals));
        var copyOf = CopyTo(gates, roots, inputs, state);
        int[] Copy(int[] literals) => [.. literals.Select(copyOf)];
        return this with
        {
            Gates = gates,
            Next = Copy(Next),
            Signals = new(Signals.Select(signal => KeyValuePair.Create(signal.Key, Copy(signal.Value)))),
            Rams = [.. Rams.Select(ram => ram.Rewired(Copy))],
        };
    }

    private Func<int, int> CopyTo(Aig target, IEnumerable<int> roots, int[] inputs, int[] state) =>
        target.Copy(Gates, roots, node => node <= Inputs ? inputs[node - 1] : state[node - 1 - Inputs]);
}
