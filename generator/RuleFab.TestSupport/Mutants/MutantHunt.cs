using RuleFab.CoreFolders;
using RuleFab.Toolchain;
using RuleFab.Verification.Simulations;
using RuleFab.Verification.Stimuli;

namespace RuleFab.TestSupport.Mutants;

internal enum MutantOutcome
{
    /// <summary>By the directed cases of <c>verify --quick --stall</c>.</summary>
    CaughtQuickly,

    /// <summary>By <c>verify</c>, <c>verify --stall</c>, or that with <c>--update</c>.</summary>
    Caught,

    /// <summary>It passed those, and failed on <see cref="Exhaustive"/> traffic or was not proved.</summary>
    Missed,

    /// <summary>It passed on all traffic.</summary>
    Survived,

    /// <summary>Yosys shows that no output depends on it, or <c>prove</c> that the matcher is still right.</summary>
    ProvedHarmless,
}

/// <summary>Finds which mutants of a core <c>verify</c> catches with its own traffic.</summary>
internal sealed class MutantHunt(Simulation simulation, MutantBench bench, List<Mutant> mutants)
{
    private const int EarlyPackets = 3000;

    private readonly Dictionary<Mutant, MutantOutcome> outcomes =
        mutants.ToDictionary(one => one, _ => MutantOutcome.Survived);

    private List<Mutant> Survivors => mutants.FindAll(mutant => outcomes[mutant] == MutantOutcome.Survived);

    public static async Task<Dictionary<Mutant, MutantOutcome>> RunAsync(MutatedCore core, MutantDraw draw)
    {
        using var temp = new TempFolder();
        var folder = await RunCliAsync(core.Generate, temp["core"]);
        string[] update = ["update", folder.Root, Repository.File(MutatedCore.NextPatterns)];
        var updates =
            UpdateChain.Load(folder, folder.Core.Revision is null ? [] : [await RunCliAsync(update, temp["next"])]);

        using var simulation = new Simulation(folder, new ToolContext(), updates);
        var mutants = draw.Of(core, folder);
        var hunt = new MutantHunt(simulation, new MutantBench(simulation, mutants), mutants);
        await hunt.VerifyAsync(updates);
        if (core.IsProvable)
        {
            await hunt.ProveAsync(folder.Root);
        }

        await hunt.ExhaustAsync(readsTables: !core.IsProvable);
        return hunt.outcomes;
    }

    private static async Task<CoreFolder> RunCliAsync(string[] arguments, string output) =>
        await CliRun.Of([.. arguments, "-o", output]) is { ExitCode: not 0 } run
            ? throw new InvalidOperationException(run.Error)
            : CoreFolder.Open(output);

    /// <summary>Few fail once the directed cases have passed, so they are tried together, and then by halves.</summary>
    private static async Task<List<Mutant>> FailingAsync(List<Mutant> suspects, Func<List<Mutant>, Task<bool>> passes)
    {
        if (suspects is [] || await passes(suspects))
        {
            return [];
        }

        var half = suspects.Count / 2;
        return half == 0
            ? suspects
            : [.. await FailingAsync(suspects[..half], passes), .. await FailingAsync(suspects[half..], passes)];
    }

    private async Task VerifyAsync(List<LoadedUpdate> updates)
    {
        (await bench.BuildAsync()).ForEach(mutant => outcomes[mutant] = MutantOutcome.ProvedHarmless);

        await LoadAsync(new TrafficPlan { IsQuick = true });
        foreach (var mutant in Survivors)
        {
            var passes = await bench.PassesAsync([mutant], Simulator.Verilator, stallSeed: 1);
            outcomes[mutant] = passes ? outcomes[mutant] : MutantOutcome.CaughtQuickly;
        }

        // A register that is never set starts at random in Verilator, where it may be right by luck.
        var lines = Survivors.FindAll(mutant => mutant.Kind == MutantKind.Line);
        Task<bool> HasNoUnknowns(List<Mutant> group) => bench.PassesAsync(group, Simulator.Icarus, stallSeed: 1);
        (await FailingAsync(lines, HasNoUnknowns)).ForEach(mutant => outcomes[mutant] = MutantOutcome.CaughtQuickly);
        if (lines.Exists(mutant => outcomes[mutant] != MutantOutcome.Survived) && !await HasNoUnknowns([]))
        {
            throw new InvalidOperationException("The core fails in Icarus with no mutant switched on.");
        }

        // Short runs first, as the search among the mutants repeats each run many times.
        await LoadAsync(new TrafficPlan { Limit = EarlyPackets });
        await SiftAsync(stallSeed: 1, MutantOutcome.Caught);
        if (updates is [_, ..])
        {
            await LoadAsync(new TrafficPlan { IsQuick = true, Updates = updates });
            await SiftAsync(stallSeed: 1, MutantOutcome.Caught);
        }

        await LoadAsync(new TrafficPlan());
        await SiftAsync(stallSeed: 1, MutantOutcome.Caught);
        await SiftAsync(stallSeed: 0, MutantOutcome.Caught);
        if (updates is [_, ..])
        {
            await LoadAsync(new TrafficPlan { Updates = updates });
            await SiftAsync(stallSeed: 1, MutantOutcome.Caught);
        }
    }

    private async Task ExhaustAsync(bool readsTables)
    {
        if (Survivors is [_, ..])
        {
            simulation.Load(Exhaustive.Of(simulation, readsTables), _ => { });
            await SiftAsync(stallSeed: 2, MutantOutcome.Missed);
        }
    }

    private async Task LoadAsync(TrafficPlan plan)
    {
        plan.LoadInto(simulation, [Simulator.Icarus, Simulator.Verilator], _ => { });
        if (!await bench.PassesAsync([], Simulator.Verilator, stallSeed: 1))
        {
            throw new InvalidOperationException("The core fails with no mutant switched on.");
        }
    }

    private async Task SiftAsync(int stallSeed, MutantOutcome outcome) =>
        (await FailingAsync(Survivors, group => bench.PassesAsync(group, Simulator.Verilator, stallSeed)))
        .ForEach(mutant => outcomes[mutant] = outcome);

    private async Task ProveAsync(string root)
    {
        var suspects = Survivors.FindAll(mutant => mutant.Kind != MutantKind.Line);
        var unproved = await FailingAsync(suspects, group => bench.IsProvedAsync(root, group));
        suspects.ForEach(
            one => outcomes[one] = unproved.Contains(one) ? MutantOutcome.Missed : MutantOutcome.ProvedHarmless);
    }
}
