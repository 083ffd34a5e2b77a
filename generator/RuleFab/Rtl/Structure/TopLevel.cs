namespace RuleFab.Rtl.Structure;

/// <summary>Joins a port or a wire to some taps side by side, the highest first.</summary>
internal sealed record Link(string Name, params ImmutableArray<Tap> Taps)
{
    /// <summary>Joins a port to the wire of the same name.</summary>
    public static Link To(Wire wire) => new(wire.Name, new Tap(wire.Name));

    /// <summary>Joins ports that have a slice for each of several neighbours, the first one's lowest.</summary>
    public static IEnumerable<Link> SideBySide(IEnumerable<IEnumerable<Link>> neighbours) =>
        from link in neighbours.Reverse().SelectMany(links => links)
        group link by link.Name into port
        select new Link(port.Key, [.. port.SelectMany(link => link.Taps)]);
}

/// <summary>The values of a unit's parameters, in the order in which they are written.</summary>
internal sealed class Parameters : OrderedDictionary<string, int>
{
    public Parameters With(IEnumerable<KeyValuePair<string, int>> more)
    {
        var all = new Parameters();
        this.Concat(more).ToList().ForEach(one => all.Add(one.Key, one.Value));
        return all;
    }

    public List<KeyValuePair<string, int>> InOrder => [.. this];
}

/// <summary>A unit in the top unit. Its <c>clk</c> is joined without a link.</summary>
internal sealed record Instance(
    string Unit, string Name, List<KeyValuePair<string, int>> Parameters, List<Link> Links, bool ReadsTables = false);

/// <summary>A template of hardware.</summary>
/// <param name="Template">Its path under <c>templates/</c>, less its endings, such as <c>common/skid</c>.</param>
/// <param name="View">All that the template sees, beside the core's <c>name</c>.</param>
internal sealed record HdlUnit(string Template, object? View = null)
{
    /// <summary>What follows the core's name and an underscore in the unit's name. The top unit has none.</summary>
    public string Suffix { get; init; } = Path.GetFileName(Template);

    /// <summary>Its text may be megabytes, so its VHDL comes from the netlist, and no Verilog is read for it.</summary>
    public bool IsGateNetwork { get; init; }

    public string NameIn(string core) => Suffix.Length == 0 ? core : $"{core}_{Suffix}";
}

/// <summary>The top unit, which is only structure.</summary>
internal sealed class TopLevel
{
    /// <summary>All but <c>clk</c> and <c>rst</c>.</summary>
    public List<Port> Ports { get; } = [];

    public List<Wire> Wires { get; } = [];

    /// <summary>In the order of the data's flow.</summary>
    public List<Instance> Instances { get; } = [];

    public List<Link> Assignments { get; } = [];

    public IEnumerable<string> Names =>
        Ports.Concat(Wires).Select(wire => wire.Name).Concat(Instances.Select(instance => instance.Name));

    public Wire NewWire(string name, int? width)
    {
        Wires.Add(new Wire(name, width));
        return Wires[^1];
    }

    /// <summary>A stream of this shape, on new wires such as <c>NAME_valid</c>.</summary>
    public BeatStream NewStream(string name, BeatStream shape) =>
        new([.. shape.Signals.Select(signal => NewSignal(name, signal))]);

    public StreamSignal NewSignal(string stream, StreamSignal shape) =>
        shape with { Tap = new Tap(NewWire($"{stream}_{shape.Name}", shape.Width).Name) };
}

/// <summary>A unit as a user's design sees it.</summary>
/// <param name="Unit">Its whole name.</param>
/// <param name="Ports">All but <c>clk</c> and <c>rst</c>.</param>
internal sealed record Outside(string Unit, List<Port> Ports)
{
    public List<string> Buses => [.. Ports.Where(port => port.IsAxi).Select(port => port.Bus).Distinct()];
}
