namespace RuleFab.Rtl.Structure;

/// <summary>The top unit, which is only structure.</summary>
internal sealed class TopLevel
{
    /// <summary>All but <c>clk</c> and <c>rst</c>.</summary>
    public List<Port> Ports { get; } = [];

    public List<Wire> Wires { get; } = [];

    /// <summary>In the order of the data's flow.</summary>
    public List<Instance> Instances { get; } = [];

    public List<Connection> Assignments { get; } = [];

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
