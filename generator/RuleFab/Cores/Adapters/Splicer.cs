namespace RuleFab.Cores.Adapters;

/// <summary>Makes room in a finished top level for a unit between its ports and all that they are joined to.</summary>
internal sealed class Splicer(TopLevel top)
{
    /// <summary>Joins a unit's ports, such as <c>in_tag</c>, to the top level's, such as <c>s_axis_tid</c>.</summary>
    public List<Link> Join(string side, string bus) =>
        [.. PortsOf(bus).Select(port => new Link($"{side}_{FieldOf(port)}", port.Name))];

    /// <summary>
    /// Moves all that is joined to a bus onto new wires, and gives the links from a unit's side to those.
    /// </summary>
    public List<Link> Detach(string side, string bus, string stream, Func<Port, bool>? only = null) =>
    [
        .. PortsOf(bus).Where(only ?? (_ => true))
            .Select(port => new Link($"{side}_{FieldOf(port)}", Detach(port, $"{stream}_{FieldOf(port)}"))),
    ];

    /// <summary>Lets a unit read a bus. VHDL-93 cannot read an output, so each is copied from a new wire.</summary>
    public List<Link> Watch(string side, string bus, string stream, Func<Port, bool> only)
    {
        List<Link> links = [];
        foreach (var port in PortsOf(bus).Where(only))
        {
            var wire = port.IsInput ? port.Name : Detach(port, $"{stream}_{FieldOf(port)}");
            top.Outputs.AddRange(port.IsInput ? [] : [new(port.Name, wire)]);
            links.Add(new($"{side}_{FieldOf(port)}", wire));
        }

        return links;
    }

    /// <summary>Gives a detached port, if there is one of that name, another width or meaning.</summary>
    public void Change(string name, Func<Port, Port> change)
    {
        if (top.Ports.FindIndex(port => port.Name == name) is var index and >= 0)
        {
            top.Ports[index] = change(top.Ports[index]);
        }
    }

    /// <summary>Adds a port that one unit drives, where it has the port's role as its name.</summary>
    public Link Expose(Port port)
    {
        top.Ports.Add(port);
        return new Link(port.Role, port.Name);
    }

    private static string FieldOf(Port port) => port.Role == "tid" ? "tag" : port.Role[1..];

    private List<Port> PortsOf(string bus) => top.Ports.FindAll(port => port.Bus == bus);

    private string Detach(Port port, string wire)
    {
        string Renamed(string name) => name == port.Name ? wire : name;
        void Rename(List<Link> links, Func<Link, Link> rename)
        {
            for (var index = 0; index < links.Count; index++)
            {
                links[index] = rename(links[index]);
            }
        }

        top.Wires.Add(new Wire(wire, port.Width));
        top.Instances.ForEach(unit => Rename(unit.Links, link => link with { Wire = Renamed(link.Wire) }));
        Rename(top.Outputs, link => link with { Port = Renamed(link.Port), Wire = Renamed(link.Wire) });
        return wire;
    }
}
