namespace RuleFab.Rtl.Gates;

/// <summary>
/// Gates of any width. Synthesis maps a wide gate for depth and wastes LUTs on it, but cannot move a register: so where
/// the network knows its LUT size, a tree has the fewest LUTs that can hold its inputs, and a register after each.
/// </summary>
internal static class GateTree
{
    /// <summary>The widest gate where the LUT size is open: two levels of 4-input LUTs, or of 6-input ones.</summary>
    private const int OpenFanIn = 16;

    /// <summary>The fewest LUTs that join some inputs into one.</summary>
    public static int Luts(int inputs, int lutInputs) => Math.Max(0, inputs + lutInputs - 3) / (lutInputs - 1);

    /// <summary>A tree that joins early inputs first. An "or" or "xor" of nothing is false.</summary>
    public static Signal Reduce(
        this GateNetwork network,
        GateKind kind,
        string name,
        IEnumerable<Signal> inputs,
        string? note = null,
        bool pipelined = true)
    {
        var waiting = new Queue<Signal>(inputs.OrderBy(input => input.Stage));
        if (waiting.Count == 0)
        {
            return kind == GateKind.And ? network.True() : network.False();
        }

        var fanIn = network.LutInputs ?? OpenFanIn;
        var sparePins = network.LutInputs is null
            ? int.MaxValue
            : (Luts(waiting.Count, fanIn) * (fanIn - 1)) - (waiting.Count - 1);
        var partName = $"{name.TrimEnd('_')}_part_";
        var level = new List<Signal>();
        for (var stage = waiting.Peek().Stage; waiting.Count + level.Count > 1; stage++)
        {
            while (waiting.TryPeek(out var input) && input.Stage <= stage)
            {
                level.Add(waiting.Dequeue());
            }

            var isRoot = waiting.Count == 0 && level.Count <= fanIn;
            var parts = level.Chunk(fanIn);
            level = [];
            foreach (var part in parts)
            {
                // A gate that is not full is built only while that costs the tree no further LUT.
                if (part.Length > 1 && fanIn - part.Length <= sparePins)
                {
                    sparePins -= fanIn - part.Length;
                    level.Add(network.Gate(kind, isRoot ? name : partName, part, pipelined, isRoot ? note : null));
                }
                else
                {
                    level.AddRange(part);
                }
            }
        }

        return level.Count == 1 ? level[0] : waiting.Peek();
    }
}
