using RuleFab.Rtl.Structure;

namespace RuleFab.CoreFolders.Vendors;

/// <summary>An interface of a Platform Designer component.</summary>
/// <param name="Name">The bus of its ports.</param>
/// <param name="Kind">Platform Designer's name for it, and its side.</param>
/// <param name="Ports">Its signals.</param>
internal sealed record PlatformInterface(string Name, string Kind, List<Port> Ports)
{
    /// <summary>Four IDs with up to 16 reads each. The interconnect would else be sized for one.</summary>
    private const int MostReads = 64;

    /// <summary>Null unless it reads external memory.</summary>
    public int? ReadsInFlight => Ports.Exists(port => port is { Role: "araddr", IsInput: false }) ? MostReads : null;
}

/// <summary>
/// A core as Platform Designer sees it. Its AXI4 and AXI4-Lite interfaces have signals that a core has no use for, so
/// a wrapper adds those: it ignores the inputs, and holds the outputs low.
/// </summary>
internal sealed class PlatformView
{
    public PlatformView(List<Port> ports)
    {
        Added = [.. ports.Where(port => port.Role == "araddr").SelectMany(port => Lacking(port.Bus, ports))];
        Ports = [.. ports, .. Added];
        Interfaces =
        [
            .. from port in Ports
               group port by port.Role == "irq" ? port.Name : port.Bus into bus
               select new PlatformInterface(bus.Key, KindOf(bus.First()), [.. bus]),
        ];
    }

    public List<Port> Added { get; }

    public List<Port> Ports { get; }

    public List<PlatformInterface> Interfaces { get; }

    public bool HasWrapper => Added.Count > 0;

    private static bool IsLite(string bus) => bus.Contains("axil", StringComparison.Ordinal);

    private static string KindOf(Port port)
    {
        var side = port.Bus.StartsWith("m_", StringComparison.Ordinal) ? "start" : "end";
        return port switch
        {
            { Role: "irq" } => "interrupt end",
            { IsAxi: false } => "conduit end",
            { Protocol: "axis" } => $"axi4stream {side}",
            _ => $"{(IsLite(port.Bus) ? "axi4lite" : "axi4")} {side}",
        };
    }

    private static IEnumerable<Port> Lacking(string bus, List<Port> ports)
    {
        Port? Find(string role) => ports.Find(port => port.Bus == bus && port.Role == role);
        int? WidthOf(string role) => Find(role)?.Width;
        var isTarget = Find("araddr")!.IsInput;
        (string Role, int? Width)[] requests = IsLite(bus)
            ? [("awprot", 3), ("arprot", 3)]
            :
            [
                ("arlock", null), ("arcache", 4), ("arqos", 4),
                ("awid", WidthOf("arid")), ("awaddr", WidthOf("araddr")), ("awlen", 8), ("awsize", 3), ("awburst", 2),
                ("awlock", null), ("awcache", 4), ("awprot", 3), ("awqos", 4), ("awvalid", null),
                ("wdata", WidthOf("rdata")), ("wstrb", WidthOf("rdata") / 8), ("wlast", null), ("wvalid", null),
                ("bready", null),
            ];
        (string Role, int? Width)[] answers = IsLite(bus)
            ? []
            : [("awready", null), ("wready", null), ("bid", WidthOf("rid")), ("bresp", 2), ("bvalid", null)];
        return requests.Select(signal => new Port(bus, signal.Role, isTarget, signal.Width, ""))
            .Concat(answers.Select(signal => new Port(bus, signal.Role, !isTarget, signal.Width, "")))
            .Where(port => Find(port.Role) is null);
    }
}
