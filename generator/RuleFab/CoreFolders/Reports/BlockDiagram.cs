using RuleFab.Rtl.Structure;

namespace RuleFab.CoreFolders.Reports;

internal sealed record Box(string Unit, string Note, int X, int Y)
{
    public const int Width = 104, Height = 48;

    public int Middle => X + (Width / 2);

    public int TitleY => Y + (Note.Length > 0 ? 21 : 29);

    public int NoteY => Y + 38;
}

/// <summary>An SVG path, with a label at a point.</summary>
internal sealed record Line(string Path, string Label, int X, int Y, bool IsArrow = true);

/// <summary>
/// The top unit as boxes. Those that the stream passes through lie in one row, in order, and the others below them.
/// </summary>
internal sealed class BlockDiagram
{
    private const int Margin = 96, Pitch = 160, StreamRow = 56, LowerRow = 160, Stub = 30;

    private readonly TopLevel top;
    private readonly List<(Box Box, HashSet<string> Wires)> units = [];

    public BlockDiagram(TopLevel top)
    {
        this.top = top;
        var copies = top.Instances.GroupBy(one => one.Unit).ToList();
        var rows = copies.ToLookup(
            unit => unit.First().Connections.Exists(port => port.Name is "in_data" or "in_codes" or "in_fired"));
        foreach (var (place, unit) in rows[true].Index())
        {
            Add(unit, place, StreamRow);
        }

        var inStream = units.Count;
        var next = 0;
        foreach (var unit in rows[false].OrderBy(Partner))
        {
            next = Math.Max(next, Partner(unit));
            Add(unit, next++, LowerRow);
        }

        Width = (2 * Margin) + Box.Width + (Pitch * (Math.Max(inStream, next) - 1));
        Height = (units.Count > inStream ? LowerRow : StreamRow) + Box.Height + Stub + 26;
        Lines = [.. Joints(), .. Buses(inStream)];
    }

    public int Width { get; }

    public int Height { get; }

    public int BoxWidth { get; } = Box.Width;

    public int BoxHeight { get; } = Box.Height;

    public List<Box> Boxes => [.. units.Select(unit => unit.Box)];

    public List<Line> Lines { get; }

    private static HashSet<string> WiresOf(IEnumerable<Instance> unit) =>
    [
        .. unit.SelectMany(one => one.Connections).SelectMany(port => port.Taps, (_, tap) => tap.Wire).Except(["rst"]),
    ];

    /// <summary>Plain pins are no bus, and go by their own names.</summary>
    private static string LabelOf(IGrouping<string, Port> bus) =>
        bus.First().IsAxi ? bus.Key : bus.Count() == 1 ? bus.First().Name : $"{bus.Key}_*";

    private void Add(IGrouping<string, Instance> unit, int place, int y) => units.Add(
        (new Box(unit.First().Unit, unit.Count() > 1 ? $"{unit.Count()} copies" : "", Margin + (place * Pitch), y),
            WiresOf(unit)));

    /// <summary>The place of the stream's unit with which this one shares the most wires.</summary>
    private int Partner(IEnumerable<Instance> unit) => units.Where(other => other.Box.Y == StreamRow).Index()
        .MaxBy(other => other.Item.Wires.Intersect(WiresOf(unit)).Count()).Index;

    private IEnumerable<Line> Joints() =>
        from a in units.Index()
        from b in units.Skip(a.Index + 1)
        let shared = top.Wires.FindAll(wire => a.Item.Wires.Contains(wire.Name) && b.Wires.Contains(wire.Name))
        where shared.Count > 0
        select Joint(a.Item.Box, b.Box, $"{shared.Sum(wire => wire.Bits)}");

    private static Line Joint(Box a, Box b, string bits)
    {
        var (middle, bottom) = (a.Y + (Box.Height / 2), a.Y + Box.Height);
        if (a.Y != b.Y)
        {
            return new($"M{a.Middle} {bottom}L{b.Middle} {b.Y}", "", 0, 0, IsArrow: false);
        }

        var between = (a.Middle + b.Middle) / 2;
        return b.X - a.X == Pitch
            ? new($"M{a.X + Box.Width} {middle}H{b.X}", bits, between, middle - 7, IsArrow: a.Y == StreamRow)
            : new($"M{a.Middle + 20} {a.Y}Q{between} {a.Y - 50} {b.Middle - 20} {b.Y}", "", 0, 0, IsArrow: false);
    }

    private IEnumerable<Line> Buses(int inStream)
    {
        const int Middle = StreamRow + (Box.Height / 2);
        var end = units[inStream - 1].Box.X + Box.Width;
        yield return new($"M8 {Middle}H{Margin}", "s_axis", Margin / 2, Middle - 7);
        yield return new($"M{end} {Middle}h{Margin - 8}", "m_axis", end + (Margin / 2), Middle - 7);

        var others = top.Ports.Where(port => port.Bus is not ("s_axis" or "m_axis")).GroupBy(port => port.Bus)
            .GroupBy(bus => units.MaxBy(unit => bus.Count(port => unit.Wires.Contains(port.Name))).Box, LabelOf);
        foreach (var buses in others)
        {
            var (box, label) = (buses.Key, string.Join(", ", buses));
            yield return box.Y == StreamRow
                ? new($"M{box.Middle} {box.Y}v-{Stub}", label, box.Middle, box.Y - Stub - 6, IsArrow: false)
                : new($"M{box.Middle} {box.Y + Box.Height}v{Stub}", label, box.Middle, Height - 10, IsArrow: false);
        }
    }
}
