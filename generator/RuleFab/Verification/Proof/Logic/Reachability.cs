namespace RuleFab.Verification.Proof.Logic;

/// <summary>
/// Whether any of some faults can occur after a reset, as solvers want it asked: with only the flip-flops that bear on
/// them, which all start at 0. Further inputs choose what the circuit held, and was given, in that reset.
/// </summary>
internal sealed class Reachability
{
    private readonly int[] resetInputs;
    private readonly int[] inputs;
    private readonly int[] nextInputs;
    private readonly int[] powerUp;

    public Reachability(Circuit circuit, int[] faults)
    {
        resetInputs = circuit.With(Gates.Variables(circuit.Inputs), Circuit.Reset, Aig.True);
        (inputs, nextInputs) = (Gates.Variables(circuit.Inputs), Gates.Variables(circuit.Inputs));
        powerUp = [.. circuit.Initial.Select(value => value ?? Gates.Variable())];

        var live = LiveBits(circuit, faults);
        int[] next = [.. circuit.Next.Select((value, bit) => live[bit] ? value : Aig.False)];
        var afterReset = circuit.Evaluate(Gates, next, resetInputs, powerUp);
        int[] stored = [.. live.Select(isLive => isLive ? Gates.Variable() : Aig.False)];
        var (started, wasFaulty) = (Gates.Variable(), Gates.Variable());

        // A flip-flop that a reset sets is stored inverted.
        int[] state = [.. stored.Zip(afterReset, (held, first) =>
            first <= Aig.True ? held ^ first : Gates.Choose(started, held, first))];
        var nextState = circuit.Evaluate(Gates, next, inputs, state);
        foreach (var (held, value, first) in stored.Zip(nextState, afterReset).Where(bit => bit.First != Aig.False))
        {
            NextByNode[held / 2] = first == Aig.True ? Aig.Not(value) : value;
        }

        Any = Gates.Any(circuit.Evaluate(Gates, faults, inputs, state));
        var isSound = Aig.Not(Gates.Or(wasFaulty, Any));
        NextByNode[started / 2] = Aig.True;
        NextByNode[wasFaulty / 2] = Aig.Not(isSound);
        Firsts =
        [
            Gates.Any(circuit.Evaluate(Gates, faults, inputs, afterReset)),
            .. circuit.Evaluate(Gates, faults, nextInputs, nextState).Select(fault => Gates.And(isSound, fault)),
        ];
    }

    public Aig Gates { get; } = new();

    /// <summary>There is a fault now.</summary>
    public int Any { get; }

    /// <summary>
    /// The same question in parts: there is a fault right after the reset; then for each, it comes next and none has
    /// come before. A part that induction rules out can be left out of a search, which still knows it for a fact.
    /// </summary>
    public int[] Firsts { get; }

    public Dictionary<int, int> NextByNode { get; } = [];

    /// <summary>The run that a solver found in an abstraction, on the real circuit.</summary>
    public ParallelRuns Replay(Answer answer, Circuit real)
    {
        int[] ValuesOf(int[] literals, int cycle) => [.. literals.Select(literal => answer.ValueOf(literal, cycle))];
        var cycles = Enumerable.Range(0, answer.Depth + 1).Select(cycle => ValuesOf(inputs, cycle));
        return ParallelRuns.Of(
            real,
            bit => answer.ValueOf(powerUp[bit]),
            [ValuesOf(resetInputs, 0), .. cycles, ValuesOf(nextInputs, answer.Depth)]);
    }

    private static bool[] LiveBits(Circuit circuit, int[] roots)
    {
        var (seen, open) = (new bool[circuit.Gates.Nodes], new Stack<int>(roots.Select(root => root / 2)));
        while (open.TryPop(out var node))
        {
            if (!seen[node])
            {
                seen[node] = true;
                var (left, right) = circuit.FlipFlopOf(2 * node) is { } bit
                    ? (circuit.Next[bit], Aig.False)
                    : circuit.Gates[node];
                open.Push(left / 2);
                open.Push(right / 2);
            }
        }

        return seen.AsSpan(1 + circuit.Inputs, circuit.Next.Length).ToArray();
    }
}
