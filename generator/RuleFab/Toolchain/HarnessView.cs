using System.Text.Json;

namespace RuleFab.Toolchain;

/// <summary>A port, and its bits among those of all the inputs or of all the outputs.</summary>
internal sealed record HarnessPort(string Name, bool IsInput, int Low, int Bits);

/// <summary>The ports of a mapped core but its clock, as the netlist has them.</summary>
internal sealed record HarnessView(string Name, List<HarnessPort> Ports)
{
    public int Inputs => BitsOf(isInput: true);

    public int Outputs => BitsOf(isInput: false);

    public static HarnessView Of(string netlist, string top)
    {
        using var json = JsonDocument.Parse(File.ReadAllBytes(netlist));
        var ports = json.RootElement.GetProperty("modules").GetProperty(top).GetProperty("ports");
        var view = new HarnessView(top, []);
        foreach (var port in ports.EnumerateObject().Where(port => port.Name != "clk"))
        {
            var isInput = port.Value.GetProperty("direction").ValueEquals("input");
            var bits = port.Value.GetProperty("bits").GetArrayLength();
            view.Ports.Add(new HarnessPort(port.Name, isInput, view.BitsOf(isInput), bits));
        }

        return view;
    }

    private int BitsOf(bool isInput) => Ports.Where(port => port.IsInput == isInput).Sum(port => port.Bits);
}
