using RuleFab.Toolchain;
using RuleFab.Verification.Proof.Logic;

namespace RuleFab.Verification.Proof;

/// <summary>Proves the rules of a core's buses.</summary>
internal sealed class BusProof(Workbench bench, Solver solver, FlowContext context)
{
    private readonly OutsideView view = new(bench);

    // Each is built when it is first needed.
    private Circuit? withoutMatcher;
    private Circuit? whole;

    /// <summary>Those of the claims that this core makes, and those that they rest on.</summary>
    public async Task<List<Finding>> RunAsync(IReadOnlyCollection<Claim> asked)
    {
        var needed = asked.Where(view.Makes).SelectMany(claim => view.Grounds(claim).Append(claim));
        var alone = new OrderedDictionary<Claim, Finding>();
        foreach (var claim in Claim.Bus.Intersect(needed))
        {
            alone[claim] = claim == Claim.Coprocessor
                ? await ProveAsync(claim, await bench.CoprocessorAsync())
                : await ProveAsync(claim);
        }

        return
        [
            .. alone.Values.Select(finding =>
                view.Grounds(finding.Claim).Aggregate(finding, (known, ground) => known.RestingOn(alone[ground]))),
        ];
    }

    /// <summary>A matcher of fixed rate may be huge, and has no part in a handshake. Only a fault needs it.</summary>
    private async Task<Finding> ProveAsync(Claim claim) =>
        bench.HasFixedRate
        && await ProveAsync(claim, withoutMatcher ??= await bench.BusAsync(cutsMatcher: true))
            is { Outcome: not Outcome.Refuted } finding
            ? finding
            : await ProveAsync(claim, whole ??= await bench.BusAsync(cutsMatcher: false));

    private async Task<Finding> ProveAsync(Claim claim, Circuit harness) => claim == Claim.Registered
        ? Registered(harness)
        : await new SafetyProof(harness, bench.Text, solver, context).RunAsync(claim);

    /// <summary>This one is a matter of the circuit's shape, and needs no solver.</summary>
    private Finding Registered(Circuit harness) =>
        view.Ports.Find(port => !port.IsInput && harness.ReadsInputs(harness.Signals[port.Name])) is { } output
            ? new Finding(Claim.Registered, Outcome.Refuted, $"logic leads from an input to {output.Name}")
            : new Finding(Claim.Registered, Outcome.Proved);
}
