using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort.Flows;

/// <summary>Where a rule reads the payload of TCP. That of any other transport is read packet by packet.</summary>
internal enum Scope
{
    /// <summary>In each packet.</summary>
    Packet,

    /// <summary>In the stream, and in each packet that no stream has taken.</summary>
    Stream,

    /// <summary>In the stream, and in each packet.</summary>
    Both,

    OnlyStream,
}

/// <summary>Checks that one occurrence of a buffer must pass.</summary>
internal sealed record BufferTest(RuleBuffer Buffer, ValueList<Check> Checks);

/// <summary>The packet or message has the number, and it is in the set.</summary>
internal sealed record MeasureTest(Measure Measure, ValueSet Values);

/// <summary>What a Snort or Suricata rule asks of a flow, as one of the tools reads it.</summary>
internal sealed record FlowLogic(RuleHeader Header)
{
    /// <summary>On the headers of a packet, and on whether its flow is established.</summary>
    public required ValueList<Check> HeaderChecks { get; init; }

    /// <summary>Those in which it fires.</summary>
    public required FlowState Directions { get; init; }

    /// <summary>Whether the packet must be made of fragments, or must not.</summary>
    public bool? OfFragments { get; init; }

    public required AppProtocols Protocols { get; init; }

    /// <summary>On these the header's ports do not count, which is what a service means in Snort 3.</summary>
    public AppProtocols OnAnyPort { get; init; }

    public required ValueList<BufferTest> Tests { get; init; }

    public required ValueList<MeasureTest> Measures { get; init; }

    /// <summary>The protocol whose messages it reads. With none, it reads packets and streams.</summary>
    public AppProtocols Messages =>
        Tests.Aggregate(AppProtocols.None, (all, test) => all | test.Buffer.Field.Protocol())
        | Measures.Aggregate(AppProtocols.None, (all, test) => all | test.Measure.Protocol());

    public IEnumerable<Check> PayloadChecks =>
        Tests.Where(test => test.Buffer.Field == Field.Payload).SelectMany(test => test.Checks);
}

/// <summary>A Snort or Suricata rule with all that it asks of flows, and all that it does to them.</summary>
/// <param name="Written">The rule as it was read.</param>
/// <param name="Readings">One for each meaning that the rule's tools give it. It fires where any does.</param>
/// <param name="Scope">The widest that one of its tools gives it.</param>
/// <param name="State">Its options on what earlier packets have left.</param>
/// <param name="Caveats">With none, the verdict is the rule's own.</param>
internal sealed record FlowRule(
    SnortRule Written,
    ImmutableArray<FlowLogic> Readings,
    Scope Scope,
    ImmutableArray<StateOption> State,
    ImmutableArray<Caveat> Caveats)
{
    /// <summary>The protocols that it takes and whose fields it would read, if they were decoded.</summary>
    public AppProtocols Undecoded { get; init; }

    /// <summary>It asks only what is the same for all packets of a direction, such as their addresses.</summary>
    public bool IsOfWholeFlow { get; init; }

    public bool IsSuricatas => Written.Tools == Tools.Suricata;

    public bool CanFire => Caveats.All(caveat => caveat.Kind != CaveatKind.Unsupported);

    /// <summary>
    /// Of evaluation. It is Suricata's: by action, then those that write state before those that read it, then by
    /// priority.
    /// </summary>
    public (int, int, int, int, long) Order => (
        Written.Action switch { "pass" => 0, "drop" => 1, ['r', 'e', 'j', ..] => 2, _ => 3 },
        UseOf(variable => variable is { Keeper: Keeper.Flow, IsNumber: false }),
        UseOf(variable => variable is not { Keeper: Keeper.Flow, IsNumber: false }),
        Numeral.Whole<int>(Written.ArgumentOf("priority") ?? "") ?? 3,
        Written.Sid ?? 0);

    private int UseOf(Func<Variable, bool> counts)
    {
        var writes = State.Any(option => option is StateOption.Effect effect && counts(effect.Variable));
        var reads = State.Any(option => option is StateOption.IsSet test
            ? test.AnyOf.Any(counts)
            : option is StateOption.Comparison comparison && counts(comparison.Variable));
        return writes ? reads ? 1 : 0 : reads ? 2 : 3;
    }
}
