using System.CommandLine;
using System.CommandLine.Parsing;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders.Reports;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Stages.Descriptions;
using RuleFab.Toolchain;
using RuleFab.Traffic;

namespace RuleFab.Cli.Commands;

internal sealed class ExploreCommand : RuleFabCommand
{
    private readonly Option<string[]> input = new("--input")
    {
        HelpName = "FILE",
        Description = "A capture or a folder of them, on which throughput is modelled; may repeat",
    };

    private readonly Option<int?> synth = Positive("--synth", "N", "Check the best N with Yosys", most: 100);

    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE",
        Description = "Also write the comparison as one HTML page, with a plot of area against throughput",
    };

    private readonly CoreArguments shape;
    private readonly RuleArguments rules;

    public ExploreCommand()
        : base("explore", "Compare the engines on these rules: throughput, area, latency, and whether they fit")
    {
        Add(input);
        Add(synth);
        Add(report);
        shape = new CoreArguments(this);
        rules = new RuleArguments(this);
    }

    public override async Task<ExitCode> RunAsync(
        ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        RefuseSharedStandardInput(arguments);
        var project = rules.ReadProject(arguments).OnFlows([]);
        var order = shape.Read(arguments, project, rules.IsPerPacket(arguments, project), terminal);
        var page = arguments.GetValue(report) is { } path ? new ReportFile(path) : null;
        var check = arguments.GetValue(synth) is { } count ? new EstimateCheck(order.Target.Fabric, count) : null;
        var traffic = arguments.GetValue(input) is [_, ..] files
            ? SampleTraffic.Of(TrafficFiles.Read(files, terminal.Report, terminal.Input))
            : SampleTraffic.Generated;
        var source = new CoreSource(rules.Load(arguments, terminal, project));

        var view = await terminal.WithProgressAsync(async progress =>
        {
            progress("Compiling with every engine", null);
            var search = new Exploration(source, order.Target, traffic);
            search.Try(order.Trials, cancellation);
            var context = new ToolContext { Report = progress, Cancellation = cancellation };
            var measured = check is null ? [] : await check.RunAsync(search, context);
            return new ExploreView(search, measured);
        });

        page?.Write(view.Html());
        var result = new ExploreReport(view, ForGenerate(arguments), arguments.GetValue(report));
        Print(arguments, terminal, result.ToJson, result.WriteText);
        return ExitCode.Success;
    }

    /// <summary>The command line, less what is this command's alone and what the choice replaces.</summary>
    private string ForGenerate(ParseResult arguments)
    {
        string[] dropped = [input.Name, synth.Name, report.Name, "--arch", "--width"];
        var tokens = arguments.Tokens.Where(token => token.Type != TokenType.Command).ToList();
        bool IsDropped(int index) =>
            tokens.ElementAtOrDefault(index) is { Type: TokenType.Option } token && dropped.Contains(token.Value);
        var kept = tokens.Where((_, index) => !IsDropped(index) && !IsDropped(index - 1));
        return string.Join(' ', kept.Select(token => Wording.Path(token.Value)));
    }
}
