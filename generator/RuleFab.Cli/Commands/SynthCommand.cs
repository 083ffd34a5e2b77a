using System.CommandLine;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Rtl;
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
        if (folder.Core.Language == Language.Vhdl)
        {
            terminal.Report(Diagnostic.Warning(
                "verilog-twin",
                new SourceLocation(folder.Root),
                "Yosys reads no VHDL, so the same core is generated in Verilog and measured",
                "edits to the VHDL do not show in these figures"));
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
