using System.CommandLine;
using System.Text.Json.Nodes;
using RuleFab.Cli.Reports;
using RuleFab.CoreFolders;
using RuleFab.Stages.StreamMatching;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Option<string[]> inputs = new("--input")
    {
        HelpName = "FILE",
        Description = "A capture, any other file as one packet, or a folder of them; may repeat. "
            + "By default, stimulus generated from the patterns",
    };

    private readonly Option<string> simulator = new("--simulator")
    {
        HelpName = string.Join('|', Simulator.All.Select(one => one.Name)),
        Description = "By default the quickest for the job of those installed",
    };

    private readonly Option<bool> stall = new("--stall")
    {
        Description = "Add idle input cycles and a sink that pauses",
    };

    private readonly Option<bool> quick = new("--quick")
    {
        Description = "End the generated stimulus after its directed cases, with no sweep",
    };

    private readonly Option<string> matches = new("--matches")
    {
        HelpName = "FILE",
        Description = "Write what the hardware reported, in the form of 'scan --json'",
    };

    private readonly Option<string> unparsed = new("--unparsed")
    {
        HelpName = "FILE",
        Description = "Write a line of JSON for each packet that the hardware flagged, with the reason",
    };

    private readonly Option<string[]> updates = new("--update")
    {
        HelpName = "DIR2",
        Description = "Apply that update while traffic flows; may repeat, for a chain of them",
    };

    private readonly Option<int?> packets = Positive("--packets", "N", "Simulate only the first N packets");

    private readonly Option<int?> seed =
        Positive("--seed", "N", "Seed of the stalls and of the generated stimulus; 1 by default");

    private readonly Option<int?> memoryLatency = Positive(
        "--memory-latency", "N", $"Mean cycles of a read of external memory; {MemoryImage.UsualLatency} by default");

    public VerifyCommand()
        : base("verify", "Simulate the HDL that is in a core folder now, and compare it with the golden model")
    {
        Option[] options = [inputs, simulator, stall, quick, matches, unparsed, updates, packets, seed, memoryLatency];
        foreach (var option in options)
        {
            Add(option);
        }
    }

    public override async Task<ExitCode> RunAsync(
        ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var folder = CoreFolder.Open(arguments.GetRequiredValue(Folder));
        var result = await RunToolsAsync(
            arguments,
            terminal,
            context => SimulateAsync(arguments, folder, terminal.Input, context),
            cancellation);

        var report = new VerifyReport(result);
        Print(arguments, terminal, report.ToJson, report.WriteText);
        if (arguments.GetValue(Json))
        {
            report.WriteFault(terminal.Error);
        }

        return result.Passed ? ExitCode.Success : ExitCode.CheckFailed;
    }

    private async Task<SimulationResult> SimulateAsync(
        ParseResult arguments, CoreFolder folder, Stream standardInput, ToolContext context)
    {
        var candidates = await Simulator.CandidatesAsync(folder.Core.Language, arguments.GetValue(simulator), context);
        var (files, randomSeed) = (arguments.GetValue(inputs) ?? [], arguments.GetValue(seed) ?? 1);
        List<CoreFolder> later = [.. (arguments.GetValue(updates) ?? []).Select(CoreFolder.Open)];
        var chain = UpdateChain.Load(folder, [.. later]);
        using var simulation = new Simulation(folder, context, chain);
        simulation.Memory = new MemoryBehaviour(arguments.GetValue(memoryLatency) ?? MemoryImage.UsualLatency);
        var origins = new OriginLog();
        var plan = new TrafficPlan
        {
            Packets = files is [] ? null : TrafficFiles.Read(files, context.Warn, standardInput).Select(origins.Note),
            Limit = arguments.GetValue(packets),
            Seed = randomSeed,
            IsQuick = arguments.GetValue(quick),
            Updates = chain,
        };
        plan.LoadInto(simulation, candidates, context.Warn);

        var read = files.Concat(later.Prepend(folder).SelectMany(one => one.Paths));
        using var matchFile = Open(matches, read);
        using var flagFile = Open(unparsed, read.Concat(arguments.GetValue(matches) is { } other ? [other] : []));
        var found = matchFile is null ? null : new MatchFile(matchFile.Writer, simulation.Oracle);
        var result = await plan.RunAsync(
            simulation,
            candidates,
            arguments.GetValue(stall) ? randomSeed : 0,
            (packet, match) => found?.Add(packet, origins.Of(packet), match));
        foreach (var (packet, reason) in result.Flagged)
        {
            var line = new JsonObject { ["packet"] = packet, ["reason"] = reason };
            flagFile?.Writer.WriteLine(line.WithOrigin(origins.Of(packet), packet).ToJsonString());
        }

        matchFile?.Finish();
        flagFile?.Finish();
        return result;

        OutputFile? Open(Option<string> option, IEnumerable<string> others) =>
            arguments.GetValue(option) is { } path ? new OutputFile(path, option.Name, others) : null;
    }
}
