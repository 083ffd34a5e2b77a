using System.CommandLine;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Diagnostics;

namespace RuleFab.Cli.Commands;

internal sealed class GenerateCommand : RuleFabCommand
{
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "The core folder: a new one, or one that rulefab wrote",
    };

    private readonly Option<bool> check = new("--check")
    {
        Description = "Write nothing; list the files of DIR that are out of date, and exit with 1 if there are any",
    };

    private readonly CoreArguments shape;
    private readonly RuleArguments rules;

    public GenerateCommand()
        : base("generate", "Write a core folder: HDL, tables, a testbench and a manifest")
    {
        Add(output);
        Add(check);
        shape = new CoreArguments(this);
        rules = new RuleArguments(this);
    }

    public override async Task<ExitCode> RunAsync(
        ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var project = rules.ReadProject(arguments).OnFlows([]);
        var folder = arguments.GetValue(output) ?? project.Output?.Text ?? throw new BadInputException(
            "no-output", null, "no output folder is named", "add -o DIR, or an 'output' key to the project file");
        var (order, source) = Both(
            () => shape.Read(arguments, project, rules.IsPerPacket(arguments, project), terminal),
            () => new CoreSource(rules.Load(arguments, terminal, project)));

        var misses = new List<Diagnostic>();
        var (core, rendered) = await terminal.WithProgressAsync(progress =>
        {
            progress("Compiling", null);
            var compiled = order.Build(source, misses.Add, cancellation);
            progress("Rendering", null);
            return Task.FromResult((compiled, RenderedCore.Of(compiled, source.Match)));
        });
        misses.ForEach(terminal.Report);

        var report = new GenerateReport(core, source, folder);
        if (arguments.GetValue(check))
        {
            var found = new CheckReport(folder, CoreFolderCheck.Differences(rendered, folder));
            Print(arguments, terminal, () => found.AddTo(report.ToJson()), found.WriteText);
            return found.ExitCode;
        }

        CoreFolderWriter.Write(rendered, folder, cancellation).ForEach(terminal.Report);
        Print(arguments, terminal, report.ToJson, report.WriteText);
        return ExitCode.Success;
    }
}
