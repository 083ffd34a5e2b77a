using System.CommandLine;
using RuleFab.Cli.Reports;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Projects;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.Cli.Commands;

internal sealed class ScanCommand : RuleFabCommand
{
    private const string Step = "Scanning";

    /// <summary>For a reader that has gone, as <c>head</c> does.</summary>
    private const int PacketsBetweenPolls = 64;

    private readonly RuleArguments rules;
    private readonly AlertArguments alerts;
    private readonly FlowArguments following;

    private readonly Option<string[]> inputs = new("--input")
    {
        HelpName = "FILE",
        Description = "A capture, any other file as one packet, or a folder of them; - is standard input; may repeat",
        Required = true,
    };

    private readonly Option<bool> countOnly = new("--count") { Description = "Print only the totals" };

    private readonly Option<int?> flows = Positive(
        "--flows", "N", "Join TCP segments as they come, as bitmap-ac does with --set flows=N and no --frames");

    private readonly Option<bool?> frames = new("--frames")
    {
        Description = "Put TCP segments in order, and find matches across them too, as a core with --frames does",
    };

    public ScanCommand()
        : base("scan", "Run the golden model: list every match that a correct core reports on some traffic")
    {
        Add(inputs);
        Add(countOnly);
        Add(frames);
        Add(flows);
        alerts = new AlertArguments(this);
        following = new FlowArguments(this);
        rules = new RuleArguments(this);
    }

    public override async Task<ExitCode> RunAsync(
        ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        RefuseSharedStandardInput(arguments);
        List<Diagnostic> warnings = [];
        double? share = null;
        var format = alerts.Format(arguments, arguments.GetValue(Json));
        var project = rules.ReadProject(arguments).OnFlows(following.Settings(arguments));
        var (loaded, packets) = Both(
            () => rules.Load(arguments, terminal, project),
            () => TrafficFiles.Read(arguments.GetRequiredValue(inputs), warnings.Add, terminal.Input, s => share = s));
        using var unparsed = following.OpenUnparsed(arguments, loaded);
        var report = ReportOn(loaded, project, arguments, format, terminal.Out, unparsed);

        Task<ExitCode> Scan(Action<string, double?> progress)
        {
            report.Scan(Watched(progress));
            return Task.FromResult(ExitCode.Success);
        }

        IEnumerable<Packet> Watched(Action<string, double?> progress)
        {
            progress(Step, share);
            foreach (var packet in packets)
            {
                cancellation.ThrowIfCancellationRequested();
                yield return packet;
                progress(Step, share);

                // The share of a pipe is unknown, and its next packet may be long in coming.
                if (share is null)
                {
                    terminal.Out.Flush();
                }

                if ((share is null || packet.Number % PacketsBetweenPolls == 0) && StandardOutput.IsClosed())
                {
                    break;
                }
            }
        }

        try
        {
            // Matches may end on the screen, through a pager too, where a bar would be drawn over them.
            var exitCode = await (arguments.GetValue(countOnly) || StandardOutput.IsFile()
                ? terminal.WithProgressAsync(Scan)
                : Scan((_, _) => { }));

            // Every line of a list for programs is a match.
            if (format == AlertFormat.Table || arguments.GetValue(countOnly))
            {
                report.Totals.Write(terminal.Out, isJson: format is AlertFormat.Json or AlertFormat.Eve);
            }

            warnings.AddRange(report.Warnings);
            return exitCode;
        }
        finally
        {
            terminal.Out.Flush();
            warnings.ForEach(terminal.Report);
        }
    }

    private IScanReport ReportOn(
        LoadedRules loaded,
        ProjectFile project,
        ParseResult arguments,
        AlertFormat format,
        TextWriter output,
        TextWriter? unparsed)
    {
        var (countsOnly, flowCount) = (arguments.GetValue(countOnly), arguments.GetValue(flows));
        if (loaded.Match == MatchMode.Rules)
        {
            return flowCount is null
                ? new AlertReport(loaded.RuleSet, alerts.Classes(arguments), output, format, countsOnly)
                {
                    Unparsed = unparsed,
                }
                : throw AlertArguments.Conflict("--flows is the model of a core of literals", "leave out --flows");
        }

        var followsFlows = (arguments.GetValue(frames) ?? project.HasFrames) && !rules.IsPerPacket(arguments, project);
        if (flowCount is not null && !followsFlows && !loaded.Selection.Patterns.Regexes.IsEmpty)
        {
            throw AlertArguments.Conflict("regexes are matched in single packets", "leave out --flows");
        }

        return format is AlertFormat.Fast or AlertFormat.Eve
            ? throw AlertArguments.Conflict("only whole rules raise alerts", "add --match rules")
            : new ScanReport(loaded.Selection.Patterns, output, format == AlertFormat.Json, countsOnly)
            {
                Flows = flowCount is { } count && !followsFlows ? new FlowTable(count) : null,
                Carry = followsFlows ? CarryLength.Of(loaded.Selection.Patterns) : null,
            };
    }
}
