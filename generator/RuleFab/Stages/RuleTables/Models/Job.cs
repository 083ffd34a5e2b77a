using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Traffic;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>A packet as the flow stage hands it on.</summary>
/// <param name="Header">Null unless it is IP.</param>
/// <param name="Text">Its payload, with any carry and run.</param>
/// <param name="PayloadBytes">Of the text, those that are its own.</param>
/// <param name="Label">Its flow.</param>
internal sealed record Arrival(PacketHeader? Header, ScannedText Text, int PayloadBytes, FlowLabel Label)
{
    public bool IsTunnelled { get; init; }
}

/// <summary>A packet as the dispatcher hands it on.</summary>
/// <param name="Packet">As it came.</param>
/// <param name="Facts">What a processor is told of it.</param>
/// <param name="Processor">In whose ring it is written.</param>
/// <param name="IsInspected">Else it goes straight to the collector.</param>
/// <param name="Marks">For each beat in which a key may end, the first such byte, and above that the last.</param>
/// <param name="Reason">The dispatcher's own, if it flags the flow.</param>
internal sealed record Job(
    Arrival Packet, Facts Facts, int Processor, bool IsInspected, List<uint> Marks, FlowReason Reason)
{
    /// <summary>Of its flow, among those of its processor.</summary>
    public int Row { get; init; }
}

/// <summary>A rule's result.</summary>
internal readonly record struct Raised(int Code, bool IsCandidate);

/// <summary>What a core gives for a packet, and what that took.</summary>
/// <param name="Results">In order.</param>
/// <param name="Label">That of its last result.</param>
/// <param name="Job">How it was dispatched.</param>
/// <param name="Work">Null if no processor saw it.</param>
internal sealed record Outcome(List<Raised> Results, FlowLabel Label, Job Job, Work? Work);

/// <summary>What a processor did with a packet.</summary>
/// <param name="Reports">Its words for the collector, without the end.</param>
/// <param name="Steps">What counts against its budget.</param>
/// <param name="Cycles">If it never waits for the rule table or the collector.</param>
internal sealed record Work(List<uint> Reports, int Steps, int Cycles);
