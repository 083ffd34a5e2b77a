using RuleFab.Rtl.Gates;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>
/// Gates on what is true of a whole packet, which mean something only in its last beat. They fold constants, and take
/// a register wherever about two LUTs of logic have built up.
/// </summary>
internal sealed class VerdictLogic(GateNetwork network)
{
    private const int WidestGate = 12;

    /// <summary>By gate with no register: the registers and inputs that it reads, through other such gates.</summary>
    private readonly Dictionary<Net, int> leaves = [];

    public GateNetwork Network => network;

    public Signal False => network.False();

    public Signal True => network.True();

    public Signal All(string name, params IEnumerable<Signal> inputs) => Join(GateKind.And, name, inputs, True);

    public Signal Any(string name, params IEnumerable<Signal> inputs) => Join(GateKind.Or, name, inputs, False);

    /// <summary>Adds numbers in unary: element n of each says that it is more than n.</summary>
    /// <param name="name">For the gates.</param>
    /// <param name="numbers">The terms.</param>
    /// <param name="most">The elements that are wanted of the sum.</param>
    public Signal[] Sum(string name, ReadOnlySpan<Signal[]> numbers, int most)
    {
        if (numbers.Length < 2)
        {
            return numbers.IsEmpty ? [] : numbers[0];
        }

        Signal[] left = [True, .. Sum(name, numbers[..(numbers.Length / 2)], most)];
        Signal[] right = [True, .. Sum(name, numbers[(numbers.Length / 2)..], most)];
        return
        [
            .. from total in Enumerable.Range(1, Math.Min(most, left.Length + right.Length - 2))
               let ofLeft = Enumerable.Range(0, left.Length).Where(part => part <= total && total - part < right.Length)
               select Any(name, ofLeft.Select(part => All(name, left[part], right[total - part]))),
        ];
    }

    /// <summary>Inputs are asked for one by one, and none after a constant has decided the gate.</summary>
    private Signal Join(GateKind kind, string name, IEnumerable<Signal> inputs, Signal neutral)
    {
        var open = new List<Signal>();
        foreach (var input in inputs)
        {
            if (input.Net is not Zero)
            {
                open.Add(input);
            }
            else if (input.Inverted != neutral.Inverted)
            {
                return !neutral;
            }
        }

        if (open is [var first, var second] && first != second)
        {
            return Gate(kind, name, first.Stage <= second.Stage ? [first, second] : [second, first]);
        }

        // Early inputs are joined first, so that one register carries them all to the later ones.
        open = open.Count > 1 ? [.. open.Distinct()] : open;
        while (open.Count > 1)
        {
            open = [.. open.OrderBy(input => input.Stage)];
            var stage = open[1].Stage;
            var parts = open.TakeWhile(input => input.Stage <= stage).Chunk(WidestGate).ToList();
            var isRoot = parts is [var only] && only.Length == open.Count;
            var partName = isRoot ? name : $"{name.TrimEnd('_')}_part_";
            open = [.. parts.Select(part => Gate(kind, partName, part)), .. open.SkipWhile(one => one.Stage <= stage)];
        }

        return open is [var result] ? result : neutral;
    }

    private Signal Gate(GateKind kind, string name, Signal[] inputs)
    {
        if (inputs is [var only])
        {
            return only;
        }

        var stage = inputs.Max(input => input.Stage);
        var read = inputs.Sum(input => input.Stage < stage ? 1 : leaves.GetValueOrDefault(input.Net, 1));
        var gate = network.Gate(kind, name, inputs, registered: read >= WidestGate);
        leaves[gate.Net] = read >= WidestGate ? 1 : read;
        return gate;
    }
}
