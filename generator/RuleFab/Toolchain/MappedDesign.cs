using System.Text.Json;

namespace RuleFab.Toolchain;

/// <summary>The area and depth of a whole core.</summary>
/// <param name="Luts">With those used as RAM or shift registers.</param>
/// <param name="Ffs">Flip-flops.</param>
/// <param name="BlockRams">In the family's smallest kind: a RAMB36 counts as two RAMB18.</param>
/// <param name="LutLevels">On the longest path between registers or ports. A carry chain counts as one.</param>
/// <param name="Cells">The number of each type of cell.</param>
internal sealed record Area(
    int Luts, int Ffs, int BlockRams, int LutLevels, ImmutableSortedDictionary<string, int> Cells);

/// <summary>
/// Measures the JSON netlist that Yosys writes. Yosys's own <c>ltp</c> counts every link of a carry chain.
/// </summary>
internal sealed class MappedDesign
{
    private readonly List<Cell> cells = [];
    private readonly Dictionary<int, Cell> drivers = [];

    private MappedDesign(JsonElement module, FpgaFamily family)
    {
        var kinds = new Dictionary<string, CellKind>();
        foreach (var json in module.GetProperty("cells").EnumerateObject().Select(cell => cell.Value))
        {
            var type = json.GetProperty("type").ToString();
            if (type == "$scopeinfo")
            {
                continue;
            }

            if (!kinds.TryGetValue(type, out var kind))
            {
                kinds[type] = kind = family.KindOf(type) ?? throw Unmapped(type, family);
            }

            var cell = new Cell(type, kind, [.. Wires(json, "input")]);
            cells.Add(cell);
            foreach (var wire in Wires(json, "output"))
            {
                drivers[wire] = cell;
            }
        }
    }

    public static Area Measure(Stream netlist, string top, FpgaFamily family)
    {
        using var json = JsonDocument.Parse(netlist);
        var design = new MappedDesign(json.RootElement.GetProperty("modules").GetProperty(top), family);
        var cells = design.cells;
        return new Area(
            cells.Sum(cell => cell.Kind.Luts),
            cells.Sum(cell => cell.Kind.Ffs),
            cells.Sum(cell => cell.Kind.BlockRams),
            cells.Select(design.Depth).DefaultIfEmpty().Max(),
            cells.CountBy(cell => cell.Type).ToImmutableSortedDictionary(StringComparer.Ordinal));
    }

    private static ToolException Unmapped(string type, FpgaFamily family) => new(
        "unmapped-cell",
        $"yosys left {type} cells that are not {family.Name}'s LUTs, flip-flops or RAMs, so any count would be wrong",
        "use a newer Yosys, such as conda-forge's, or another family",
        []);

    /// <summary>The numbered wires on a cell's ports of one direction. Constants are strings.</summary>
    private static IEnumerable<int> Wires(JsonElement cell, string direction) =>
        from port in cell.GetProperty("port_directions").EnumerateObject()
        where port.Value.ValueEquals(direction)
        from bit in cell.GetProperty("connections").GetProperty(port.Name).EnumerateArray()
        where bit.ValueKind == JsonValueKind.Number
        select bit.GetInt32();

    private int Depth(Cell cell)
    {
        if (cell.Depth is null)
        {
            // Set first, so that a loop in edited HDL ends the walk.
            cell.Depth = 0;
            if (cell.Kind.Path != PathRole.End)
            {
                cell.Depth = cell.Inputs.Select(wire => DepthThrough(cell, drivers.GetValueOrDefault(wire)))
                    .DefaultIfEmpty()
                    .Max();
            }
        }

        return cell.Depth.Value;
    }

    private int DepthThrough(Cell cell, Cell? driver)
    {
        var isFree = cell.Kind.Path == PathRole.Wire
            || (cell.Kind.Path, driver?.Kind.Path) is (PathRole.Carry, PathRole.Carry);
        return (driver is null ? 0 : Depth(driver)) + (isFree ? 0 : 1);
    }

    private sealed class Cell(string type, CellKind kind, int[] inputs)
    {
        public string Type => type;

        public CellKind Kind => kind;

        public int[] Inputs => inputs;

        public int? Depth { get; set; }
    }
}
