using System.CommandLine;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Stored;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cli.Commands;

internal sealed class UpdateCommand : RuleFabCommand
{
    private readonly Argument<string> running = new("DIR")
    {
        Description = "The folder of the rules that the hardware holds now, from 'generate' or from the last 'update'",
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "DIR2",
        Description = "The new core folder, with the register writes that lead to it",
        Required = true,
    };

    private readonly Option<string> sample = CoreArguments.NewSampleOption();
    private readonly RuleArguments rules;

    public UpdateCommand()
        : base("update", "Make new tables for the hardware of a core, and the writes that load them while it runs")
    {
        Add(running);
        Add(output);
        Add(sample);
        rules = new RuleArguments(this);
    }

    public override Task<ExitCode> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var earlier = CoreFolder.Open(arguments.GetRequiredValue(running));
        var folder = arguments.GetRequiredValue(output);
        if (Paths.AreSame(earlier.Root, folder))
        {
            throw new BadInputException(
                "same-folder",
                new SourceLocation(folder),
                "the update would replace the record of what the hardware holds now",
                "write it to another folder");
        }

        // Unless the user says otherwise, the patterns are taken from the rules as they were before.
        var project = rules.ReadProject(arguments).OnFlows([])
            .WithDefault(RuleOptions.ParseMatch(earlier.Core.Match, null));
        var source = new CoreSource(rules.Load(arguments, terminal, project));
        var traffic = SampleTraffic.Read(arguments.GetValue(sample) ?? project.Sample, terminal.Report);
        var core = earlier.Reload(source, traffic);
        CoreFolderWriter.Write(RenderedCore.Of(core, source.Match), folder, cancellation).ForEach(terminal.Report);

        var report = new UpdateReport(core, core.Plan.Update!, earlier.Root, folder);
        Print(arguments, terminal, report.ToJson, report.WriteText);
        return Task.FromResult(ExitCode.Success);
    }
}
