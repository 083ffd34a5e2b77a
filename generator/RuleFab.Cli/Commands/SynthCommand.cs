using System.CommandLine;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Stored;
using RuleFab.Diagnostics;
using RuleFab.Toolchain;

namespace RuleFab.Cli.Commands;

internal sealed class SynthCommand : ToolCommand
{
    private readonly Option<string> family = new("--family")
    {
        HelpName = string.Join('|', FpgaFamily.All.Select(one => one.Name)),
        Description = "The FPGA family",
        Required = true,
    };

    private readonly Option<bool> noRoute = new("--no-route")
    {
        Description = $"On {PlaceAndRoute.Family}, do not place and route for the clock rate",
    };

    private readonly Option<int?> seed = Positive("--seed", "N", "Seeds the placer; 1 by default");

    public SynthCommand()
        : base("synth", "Synthesise a core with Yosys, and count its LUTs, flip-flops and block RAMs")
    {
        Add(family);
        Add(noRoute);
        Add(seed);
    }

    public override async Task<ExitCode> RunAsync(
        ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var target = FpgaFamily.Named(arguments.GetRequiredValue(family));
        var folder = CoreFolder.Open(arguments.GetRequiredValue(Folder));
        if (folder.Twin is { Differing: { } path })
        {
            terminal.Report(Diagnostic.Warning(
                "verilog-twin",
                new SourceLocation(Path.Combine(folder.Root, path)),
                $"VHDL is measured through the Verilog that it comes from, and this file differs: {VerilogTwin.Causes}",
                "these figures are for the same rules and sizes, as this version builds them"));
        }

        var routes = target.Name == PlaceAndRoute.Family && !arguments.GetValue(noRoute);
        var (area, placement, warning) = await RunToolsAsync(
            arguments,
            terminal,
            async context => routes
                ? await PlaceAndRoute.RunAsync(folder, arguments.GetValue(seed) ?? 1, context)
                : (await Synthesis.RunAsync(folder, target, context), null, null),
            cancellation);
        if (warning is not null)
        {
            terminal.Report(warning);
        }

        var report = new SynthReport(folder.Core, target, area, placement);
        Print(arguments, terminal, report.ToJson, report.WriteText);
        return ExitCode.Success;
    }
}
