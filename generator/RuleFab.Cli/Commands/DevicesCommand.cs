using System.CommandLine;
using System.Text.Json.Nodes;
using RuleFab.Cli.Reports;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;

namespace RuleFab.Cli.Commands;

internal sealed class DevicesCommand : RuleFabCommand
{
    private readonly Option<string> own = TargetArguments.NewDeviceFileOption();

    public DevicesCommand()
        : base("devices", "List the devices that --device can name") => Add(own);

    public static JsonObject ToJson(Device device) => new()
    {
        ["name"] = device.Name,
        ["series"] = device.Series,
        ["family"] = device.Family,
        ["luts"] = device.Luts,
        ["ffs"] = device.Ffs,
        ["block_rams"] = device.BlockRams,
        ["ultra_rams"] = device.UltraRams,
        ["part"] = device.Part,
        ["clock_mhz"] = new Target(device).Clock,
    };

    public override Task<ExitCode> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var devices = DeviceTable.Load(arguments.GetValue(own)).Devices;
        string[] headings =
            ["device", "series", "family", "LUTs", "flip-flops", "RAMs", "of kind", "UltraRAMs", "assumed MHz"];
        var rows = devices.Select(string[] (device) =>
        [
            device.Name, device.Series ?? "", device.Family, Wording.Number(device.Luts), Wording.Number(device.Ffs),
            Wording.Number(device.BlockRams), device.Fabric.Blocks.Name, Wording.Number(device.UltraRams),
            Quantity.Text(new Target(device).Clock),
        ]);
        Print(
            arguments,
            terminal,
            () => new JsonObject { ["devices"] = new JsonArray([.. devices.Select(ToJson)]) },
            text => Columns.Write([headings, .. rows], words: 3, text));
        return Task.FromResult(ExitCode.Success);
    }
}
