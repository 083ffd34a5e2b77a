using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>A check as a processor runs it.</summary>
/// <param name="Form">Its kind and flags.</param>
/// <param name="Size">A literal's length, what a regex moves the cursor by, or a <see cref="ReadingForm"/>.</param>
/// <param name="First">A distance, as it is stored.</param>
/// <param name="Second">Another, or what its kind keeps there.</param>
internal sealed record TableCheck(CheckForm Form, int Size, int First, int Second)
{
    /// <summary>What is added to a distance when it is stored.</summary>
    public const int Bias = 0x8000;

    public Pattern? Literal { get; init; }

    /// <summary>For a literal: the places at which it can start, counted from the start of its buffer.</summary>
    public (long First, long Last) Places { get; init; }

    /// <summary>Its author has marked it as the rule's rarest.</summary>
    public bool IsMarked { get; init; }

    public TableDfa? Dfa { get; init; }

    /// <summary>The mask and the operand of a check of a number.</summary>
    public ImmutableArray<uint> Tail { get; init; } = [];

    public CheckForm Kind => Form & CheckForm.CheckBits;

    public bool IsWantedLiteral => Literal is not null && !Form.HasFlag(CheckForm.Negated);

    public bool MovesCursor => Kind is CheckForm.JumpCheck or CheckForm.KeepCheck
        || (Kind <= CheckForm.RegexCheck && !Form.HasFlag(CheckForm.Negated));

    public int Words => 2 + Tail.Length + ((Literal?.Length + 3) / 4 ?? 0);
}

/// <summary>The checks of one buffer, and the lengths that it may have.</summary>
internal sealed record TableTest(Buffer Buffer, TestForm Form, List<TableCheck> Checks, int Shortest, int Longest)
{
    public const int HeadWords = 3, MostWords = 255;

    /// <summary>Some check reads the buffer's start.</summary>
    public bool IsAnchored => Checks.Exists(check => check.Form.HasFlag(CheckForm.Anchored));

    /// <summary>More bytes cannot make it fail.</summary>
    public bool IsMonotone => !Form.HasFlag(TestForm.Sized) && Checks.TrueForAll(check =>
        check.IsWantedLiteral && !check.Form.HasFlag(CheckForm.AtEnd));
}

/// <summary>A number of the headers or of a message, and the values that it may have.</summary>
internal sealed record NumberTest(GuardForm Form, int Offset, uint Mask, ValueSet Values);

/// <summary>What a rule asks of a packet's headers.</summary>
/// <param name="Excluded">The facts that rule it out.</param>
/// <param name="Protocols">Those that it takes.</param>
/// <param name="Source">The sender.</param>
/// <param name="Destination">The receiver.</param>
/// <param name="Numbers">All but the addresses and the ports.</param>
internal sealed record Guard(
    Facts Excluded, AppProtocols Protocols, HostSet Source, HostSet Destination, ImmutableArray<NumberTest> Numbers)
{
    public bool Takes(Facts facts) => (facts & ~Excluded) != 0;
}

/// <summary>One way in which a rule can fire. It becomes one program.</summary>
internal sealed record Variant(Guard Guard, List<TableTest> Tests)
{
    /// <summary>The protocol whose messages it reads, if it reads any.</summary>
    public AppProtocols Messages { get; init; }

    /// <summary>When it is tried on those, if it has no key.</summary>
    public ImmutableArray<Occasion> Occasions { get; init; } = [];

    /// <summary>The raw buffers in which it is tried, a bit for each.</summary>
    public int Views { get; init; }

    /// <summary>It reads the payload, and cannot fire on a packet that has none.</summary>
    public bool NeedsPayload { get; init; }

    public bool ReadsPayload { get; init; }

    /// <summary>It takes more than its rule does, though the rule's other variants may not.</summary>
    public bool IsInDoubt { get; init; }

    public Needs Needs { get; init; }
}

/// <summary>A rule, and what a core of rule tables makes of it.</summary>
/// <param name="Rule">As it was read.</param>
/// <param name="Code">What stands for it in results. Codes are in the order of evaluation.</param>
/// <param name="Reasons">Why it is a candidate. With none it is exact.</param>
/// <param name="Variants">None if it can only fire in a flow that is flagged.</param>
/// <param name="Actions">What the collector is told once it matches.</param>
internal sealed record TableRule(
    FlowRule Rule, int Code, ImmutableArray<string> Reasons, List<Variant> Variants, ValueList<uint> Actions);
