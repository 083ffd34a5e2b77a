using System.Text.RegularExpressions;
using RuleFab.Stages.Descriptions;
using RuleFab.Toolchain;
using RuleFab.Verification.Simulations;

namespace RuleFab.TestSupport.Mutants;

/// <summary>A simulation of a core with all its mutants woven in, any of which can be switched on for a run.</summary>
internal sealed partial class MutantBench(Simulation simulation, List<Mutant> mutants)
{
    private readonly Dictionary<string, string> originals = mutants.Select(mutant => mutant.Path).Distinct()
        .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(simulation.Root, path)));

    /// <summary>Builds it, and gives the mutants that no output depends on, such as those in unused branches.</summary>
    public async Task<List<Mutant>> BuildAsync()
    {
        Weave(simulation.Root, flag => $"(* anyconst *) reg {flag};");
        var sources = simulation.Core.PathsOf(FileRole.Rtl).Select(path => $"../{path}");
        var script = $"read_verilog -formal -defer {string.Join(' ', sources)}; "
            + $"hierarchy -top {simulation.Core.Name}; "
            + "proc; flatten; opt -keepdc -full; opt_clean -purge; dump t:$anyconst";
        var live = new HashSet<string>();
        await Toolbox.OnPath.RunAsync(
            new Invocation(Tool.Yosys, ["-Q", "-T", "-p", script]),
            Path.Combine(simulation.Root, "rtl"),
            Synthesis.DefaultTimeout,
            line => LiveFlag().Match(line) is { Success: true } flag && live.Add(flag.Groups[1].Value),
            CancellationToken.None);

        Weave(simulation.Root, flag => $"reg {flag}; initial {flag} = $test$plusargs(\"{flag}\");");
        EndAtFirstFault();
        await simulation.BuildAsync(Simulator.Verilator);
        await simulation.BuildAsync(Simulator.Icarus);
        return [.. mutants.OfType<SourceMutant>().Where(mutant => !live.Contains(mutant.Flag))];
    }

    public async Task<bool> PassesAsync(List<Mutant> active, Simulator simulator, int stallSeed)
    {
        WriteTables(simulation.Root, active);
        var flags = active.OfType<SourceMutant>().Select(mutant => $"+{mutant.Flag}");
        Invocation Run(string top, int stall) => simulator.Run(top, stall) is var run
            ? run with { Arguments = [.. run.Arguments, .. flags] }
            : run;
        try
        {
            return (await simulation.RunAsync(simulator with { Run = Run }, stallSeed, (_, _) => { })).Passed;
        }
        catch (ToolException) when (active.Count > 0)
        {
            // A simulator that stops, as at a loop that never settles, makes verify fail too.
            return false;
        }
    }

    /// <summary>Whether the matcher of the core in that folder is proved with these changes.</summary>
    public async Task<bool> IsProvedAsync(string root, List<Mutant> active)
    {
        WriteTables(root, active);
        var flags = active.OfType<SourceMutant>().Select(mutant => mutant.Flag).ToHashSet();
        Weave(root, flag => $"wire {flag} = {(flags.Contains(flag) ? 1 : 0)};");
        using var temp = new TempFolder();
        var run = await CliRun.Of("prove", root, "--only", "matcher", "--counterexample", temp["run"], "--json");
        return run.ExitCode <= 1 ? (bool)run.Json["proved"]! : throw new InvalidOperationException(run.Error);
    }

    private void WriteTables(string root, List<Mutant> active)
    {
        foreach (var table in mutants.OfType<BitMutant>().Select(mutant => mutant.Path).Distinct())
        {
            var lines = originals[table].Split('\n');
            active.OfType<BitMutant>().Where(mutant => mutant.Path == table).ToList().ForEach(m => m.ApplyTo(lines));
            File.WriteAllText(Path.Combine(root, table), string.Join('\n', lines));
        }
    }

    private void Weave(string root, Func<string, string> declare)
    {
        foreach (var unit in mutants.OfType<SourceMutant>().GroupBy(mutant => mutant.Path))
        {
            var woven = SourceMutant.Weave(originals[unit.Key], [.. unit], declare);
            File.WriteAllText(Path.Combine(root, unit.Key), woven);
        }
    }

    private void EndAtFirstFault()
    {
        var path = Path.Combine(simulation.Root, simulation.Core.PathsOf(FileRole.Testbench).Single());
        const string Line = "if (quiet_cycles > TIMEOUT)";
        File.WriteAllText(
            path, File.ReadAllText(path).Replace(Line, $"if (failed) finish; else {Line}", StringComparison.Ordinal));
    }

    [GeneratedRegex(@"^\s*attribute \\reg "".*(mutant_\d+_)")]
    private static partial Regex LiveFlag();
}
