using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Equivalence;

/// <summary>
/// One module of a design in Yosys's JSON, with its instances and large memories cut out. What went into those is now
/// an output, and what came from them is an input that may take any value.
/// </summary>
internal sealed partial class UnitCircuit
{
    /// <summary>A smaller array may be a memory in one language, and registers in the other.</summary>
    private const int FewestWordsCut = 16;

    private readonly JsonObject ports;

    public UnitCircuit(JsonNode design, string name)
    {
        Module = design["modules"]![name]!.DeepClone();
        ports = Module["ports"]!.AsObject();
        var cells = Module["cells"]!.AsObject();
        var cut = cells.Where(cell => design["modules"]![TypeOf(cell.Value!)] is not null || IsLargeMemory(cell.Value!))
            .OrderBy(cell => Digits().Replace(cell.Key, digits => digits.Value.PadLeft(9, '0')), StringComparer.Ordinal)
            .GroupBy(cell => Rounds().Replace(cell.Key, "_"))
            .SelectMany(copies => copies.Select((cell, index) => (cell.Key, cell.Value!, $"{copies.Key}.{index}")))
            .ToList();
        foreach (var (key, cell, label) in cut)
        {
            cells.Remove(key);
            Cut(cell, label);
        }
    }

    public JsonNode Module { get; }

    /// <summary>The module of each instance, by a label that is the same in both languages.</summary>
    public SortedDictionary<string, string> Instances { get; } = new(StringComparer.Ordinal);

    /// <summary>Adds the inputs that only the other has. They come from outputs that this one leaves open.</summary>
    public void Match(UnitCircuit other)
    {
        var next = int.MaxValue / 2;
        foreach (var (name, port) in other.ports)
        {
            if ((string)port!["direction"]! == "input" && !ports.ContainsKey(name))
            {
                Add(name, isInput: true, new JsonArray([.. port["bits"]!.AsArray().Select(_ => (JsonNode)next++)]));
            }
        }
    }

    private static string TypeOf(JsonNode cell) => (string)cell["type"]!;

    private static int WordsOf(JsonNode memory) =>
        int.Parse((string)memory["parameters"]!["SIZE"]!, NumberStyles.BinaryNumber, CultureInfo.InvariantCulture);

    /// <summary>A table that is never written stays, so that its contents are compared.</summary>
    private static bool IsLargeMemory(JsonNode cell) => TypeOf(cell) == "$mem_v2" && WordsOf(cell) >= FewestWordsCut
        && cell["connections"]!["WR_EN"]!.AsArray().Count > 0;

    /// <summary>A generate block is <c>g_lane[0].</c> to Yosys, and <c>g_lane_n1_</c> to GHDL.</summary>
    [GeneratedRegex(@"\[\d+\]\.|_n\d+_|\.")]
    private static partial Regex Rounds();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    private void Cut(JsonNode cell, string label)
    {
        if (TypeOf(cell) == "$mem_v2")
        {
            label = $"{label}.{WordsOf(cell)}";
        }
        else
        {
            Instances[label] = TypeOf(cell);
        }

        foreach (var (port, bits) in cell["connections"]!.AsObject().Where(one => one.Value!.AsArray().Count > 0))
        {
            Add($"{label}.{port}", isInput: (string)cell["port_directions"]![port]! == "output", bits!.DeepClone());
        }
    }

    private void Add(string name, bool isInput, JsonNode bits) =>
        ports[name] = new JsonObject { ["direction"] = isInput ? "input" : "output", ["bits"] = bits };
}
