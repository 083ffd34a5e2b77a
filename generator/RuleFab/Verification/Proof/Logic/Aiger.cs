using System.Globalization;
using System.Text;

namespace RuleFab.Verification.Proof.Logic;

/// <summary>The AIGER format: as text from Yosys, and in binary for ABC.</summary>
internal static class Aiger
{
    /// <summary>From <c>write_aiger -ascii -symbols</c>, which numbers inputs, latches and gates in turn.</summary>
    /// <remarks>Its <c>-map</c> would leave out an output that is constant.</remarks>
    public static Circuit Read(string model)
    {
        using var reader = File.OpenText(model);
        int[] Line(int skipped = 0) => [.. (reader.ReadLine() ?? "").Split(' ').Skip(skipped).Select(Number)];
        int[][] Lines(int count) => [.. Enumerable.Range(0, count).Select(_ => Line())];
        var header = Line(skipped: 1);
        var (inputs, latches, outputs) = (Lines(header[1]), Lines(header[2]), Lines(header[3]));

        // Assertions and assumptions that were added to the core play no part.
        Lines(header.Skip(5).Sum());

        var gates = new Aig();
        List<int> literals = [Aig.False, .. gates.Variables(inputs.Length + latches.Length)];
        int Literal(int written) => literals[written / 2] ^ (written & 1);
        while (literals.Count <= header[0])
        {
            var gate = Line();
            literals.Add(gates.And(Literal(gate[1]), Literal(gate[2])));
        }

        var signals =
            from line in reader.ReadToEnd().ReplaceLineEndings("\n").Split("\nc\n")[0].Split('\n')
            where line is ['i' or 'o', ..]
            let words = line.Split(' ')
            let literal = Literal((line[0] == 'i' ? inputs : outputs)[Number(words[0][1..])][0])
            from name in words.Skip(1)
            let bracket = name.EndsWith(']') ? name.LastIndexOf('[') : name.Length
            orderby bracket < name.Length ? Number(name[(bracket + 1)..^1]) : 0
            group literal by name[..bracket] into port
            select KeyValuePair.Create(port.Key, port.ToArray());
        return new Circuit(
            gates,
            inputs.Length,
            [.. latches.Select(latch => Literal(latch[1]))],
            [.. latches.Select(latch => latch is [_, _, > Aig.True] ? (int?)null : latch.ElementAtOrDefault(2))],
            new(signals));
    }

    /// <summary>Writes one output, with latches that start at 0. Any other variable is an input.</summary>
    /// <returns>The node of each input that was written.</returns>
    public static int[] Write(string path, Aig gates, int output, IReadOnlyDictionary<int, int> nextByNode)
    {
        var cone = gates.Cone([output, .. nextByNode.Values]);
        int[] inputs = [.. cone.Where(node => !gates.IsGate(node) && !nextByNode.ContainsKey(node))];
        int[] ands = [.. cone.Where(gates.IsGate)];
        var numbers = new int[gates.Nodes];
        foreach (var (index, node) in inputs.Concat(nextByNode.Keys).Concat(ands).Index())
        {
            numbers[node] = index + 1;
        }

        int Literal(int literal) => (2 * numbers[literal / 2]) + (literal & 1);
        using var file = new BinaryWriter(File.Create(path));
        var variables = inputs.Length + nextByNode.Count;
        var lines = nextByNode.Values.Append(output).Select(literal => $"{Literal(literal)}\n")
            .Prepend($"aig {variables + ands.Length} {inputs.Length} {nextByNode.Count} 1 {ands.Length}\n");
        file.Write(Encoding.ASCII.GetBytes(string.Concat(lines)));
        foreach (var node in ands)
        {
            var (left, right) = (Literal(gates[node].Left), Literal(gates[node].Right));
            file.Write7BitEncodedInt(Literal(2 * node) - Math.Max(left, right));
            file.Write7BitEncodedInt(Math.Abs(left - right));
        }

        return inputs;
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
