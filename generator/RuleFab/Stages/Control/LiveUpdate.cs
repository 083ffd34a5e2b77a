using RuleFab.Engines;

namespace RuleFab.Stages.Control;

/// <summary>What the host does on the control port.</summary>
internal enum BusAction
{
    Write = 'w',

    /// <summary>Reads, and gives up unless the register has the value.</summary>
    Expect = 'e',

    /// <summary>Reads until the bits of the value are all zero.</summary>
    AwaitZero = 'z',
}

internal readonly record struct BusStep(BusAction Action, Register Register, uint Value);

/// <summary>The register accesses that take a running core from one revision to another.</summary>
/// <param name="From">The revision that they need.</param>
/// <param name="To">The revision that they leave.</param>
/// <param name="Epochs">The changes that start each epoch on the way.</param>
/// <param name="Steps">The accesses.</param>
/// <remarks>
/// Each phase opens with the state that it needs as a key, and the core ignores a phase whose key is wrong. So the
/// same list, sent again from its start, completes an update that was cut off, and does nothing to any other core.
/// </remarks>
internal sealed record LiveUpdate(
    Revision From, Revision To, ImmutableArray<ImmutableArray<CodeChange>> Epochs, ImmutableArray<BusStep> Steps)
{
    public static LiveUpdate Of(Revision from, UpdatePlan plan) =>
        Of(from, plan.Design, plan.Design.Loadable ?? from.Hardware, plan.Phases);

    public static LiveUpdate Of(Revision from, Design design, Loadable hardware, ImmutableArray<UpdatePhase> phases)
    {
        var goal = Revision.Hash(from.State, design.Codes, hardware);
        var to = new Revision(hardware, design.Codes, from.Fingerprint, goal, from.Epoch);
        return Of(from, to, phases, at => Revision.Hash([$"{goal} {at}"]));
    }

    /// <summary>The way from configuration to a core's first revision. Null if it starts there.</summary>
    public static LiveUpdate? FirstLoad(Revision loaded)
    {
        if (loaded.Hardware.FirstLoad is not { } load)
        {
            return null;
        }

        var empty = loaded with { Hardware = loaded.Hardware with { Choice = load.Choice }, State = ~loaded.State };
        return Of(empty, loaded, [new(load.Writes, loaded.Hardware.Choice, [])], _ => loaded.State);
    }

    private static LiveUpdate Of(
        Revision from, Revision to, ImmutableArray<UpdatePhase> phases, Func<int, uint> stateAfter)
    {
        var (state, epoch) = (from.State, from.Epoch);
        var awaitIdle = new BusStep(BusAction.AwaitZero, RegisterMap.Status, RegisterMap.Busy.Mask);
        List<BusStep> steps =
        [
            new(BusAction.Expect, RegisterMap.Identity, RegisterMap.IdentityValue),
            new(BusAction.Expect, RegisterMap.Fingerprint, from.Fingerprint),
        ];
        foreach (var (index, phase) in phases.Index())
        {
            steps.AddRange([awaitIdle, Write(RegisterMap.Key, state)]);
            steps.AddRange(phase.Writes.SelectMany(Load));
            state = stateAfter(index);
            epoch += phase.IsNewEpoch ? 1 : 0;
            steps.Add(Write(RegisterMap.NextState, state));
            steps.Add(Write(RegisterMap.NextEpoch, (uint)(epoch % (1 << RegisterMap.EpochBits))));
            steps.Add(Write(RegisterMap.Switch, (uint)phase.Choice));
        }

        steps.AddRange([awaitIdle, new(BusAction.Expect, RegisterMap.State, state)]);
        var epochs = phases.Where(phase => phase.IsNewEpoch).Select(phase => phase.Changes);
        return new LiveUpdate(from, to with { State = state, Epoch = epoch }, [.. epochs], [.. steps]);
    }

    private static IEnumerable<BusStep> Load(LoadRun run) =>
        run.Words.Select(word => Write(RegisterMap.LoadData, word))
            .Prepend(Write(RegisterMap.LoadAddress, run.Address));

    private static BusStep Write(Register register, uint value) => new(BusAction.Write, register, value);
}
