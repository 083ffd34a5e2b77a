using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Toolchain;

namespace RuleFab.Verification.Proof;

/// <summary>Decides which claims can be made of a core, and has each one proved.</summary>
internal sealed class Prover(Workbench bench, Solver solver, FlowContext context)
{
    private Manifest Manifest => bench.Manifest;

    /// <summary>Of the rules of the buses, it leaves out those that are about a part that the core lacks.</summary>
    public static async Task<List<Finding>> RunAsync(
        CoreFolder folder, IReadOnlyCollection<Claim> claims, FlowContext context)
    {
        if (folder.Manifest.Language != Language.Verilog)
        {
            throw new BadInputException(
                "cannot-prove",
                new SourceLocation(folder.Root),
                "this core is VHDL, which Yosys does not read",
                "'rulefab verify' simulates it; for a proof, generate the core with --lang verilog");
        }

        context.Toolbox.Require([Tool.Yosys, Solver.Abc]);
        using var scratch = new ScratchFolder();
        var bench = new Workbench(folder, scratch, context);
        await bench.OpenAsync();
        var findings = await new Prover(bench, new Solver(scratch, context), context).RunAsync(claims);
        return findings.Count > 0 ? findings : throw new BadInputException(
            "cannot-prove",
            new SourceLocation(folder.Root),
            $"no claim {string.Join(" or ", claims.Select(claim => claim.Name))} is made of this core",
            "leave --only out, to see those that are");
    }

    private async Task<List<Finding>> RunAsync(IReadOnlyCollection<Claim> claims) =>
    [
        .. claims.Contains(Claim.Matcher) ? [await MatcherAsync()] : Array.Empty<Finding>(),
        .. claims.Contains(Claim.Delivery) ? [await DeliveryAsync()] : Array.Empty<Finding>(),
        .. await new BusProof(bench, solver, context).RunAsync(claims),
    ];

    private async Task<Finding> MatcherAsync()
    {
        if (WhyNoMatcherProof() is { } reason)
        {
            return NotCovered(Claim.Matcher, reason);
        }

        var specification = Specification.Of(Manifest, lanes: BitsOf("found"), stages: BitsOf("step") - 1);
        var harness = await bench.MatcherAsync(specification);
        return await new MatcherProof(harness, specification, solver, context).RunAsync();
    }

    private async Task<Finding> DeliveryAsync() => (WhyNoMatcherProof() ?? WhyNoDeliveryProof()) is { } reason
        ? NotCovered(Claim.Delivery, reason)
        : await new SafetyProof(await bench.ShellAsync(), bench.Text, solver, context).RunAsync(Claim.Delivery);

    private static Finding NotCovered(Claim claim, string reason) =>
        new(claim, Outcome.NotCovered, $"{reason}; --only bus leaves this out");

    private string? WhyNoMatcherProof() =>
        Manifest.Rules is not null ? "there is no specification of whole rules"
        : Manifest.Regexes is not null ? "there is no specification of regexes"
        : !bench.HasFixedRate ? $"the proof takes a matcher of fixed rate, and that of {Manifest.Arch} is not"
        : Manifest.Control is not null && bench.Has("_replica") ? "the proof takes no replicas that share tables"
        : !HasTheManifestsSlots() ? "the matcher's ports do not fit the slots in the manifest"
        : null;

    private bool HasTheManifestsSlots() => Manifest.Output.Slots is [var first, ..] slots
        && BitsOf("codes") > 0
        && slots.Length % Manifest.Width == 0
        && BitsOf("codes") == BitsOf("found") * (slots.Length / Manifest.Width) * first.Code.Bits;

    private int BitsOf(string port) => bench.PortsOf("_matcher").Find(one => one.Name == port)?.Bits ?? 0;

    private string? WhyNoDeliveryProof() =>
        Manifest.Adapters.Any ? "the proof takes no frame parser, input FIFO, inline wrapper or record adapter"
        : bench.Has("_replica") ? "the proof takes no replicas"
        : Manifest.Output.Record != ResultLayout.Literal ? "the proof takes no results by packet"
        : null;
}
