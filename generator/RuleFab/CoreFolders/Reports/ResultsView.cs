using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Rtl;

namespace RuleFab.CoreFolders.Reports;

/// <summary>What a core's results look like and when they come, for its report.</summary>
internal sealed class ResultsView(Core core)
{
    public TimingDiagram Timing { get; } = core.Built.Reporting.IsAtPacketEnd
        ? new(core.Latency + TimingDiagram.Beats - 1, ["a rule", "another"])
        : new(core.Latency + 1, ["a match", "the end"]);

    public string TimingNote => core.Built switch
    {
        { Reporting.IsAtPacketEnd: true } =>
            $"A packet that fires two rules. At the soonest, one comes {core.Latency} cycles after the last beat.",
        { Throughput.Guaranteed: var bytes } when bytes >= core.Spec.Width && !core.Spec.HasAdapters =>
            $"A packet with a match in beat 1, and a ready sink. A result comes {core.Latency} cycles after its beat.",
        _ => "A packet with a match in beat 1, at the soonest. This core may take longer.",
    };

    public string Format => $"{core.Built.Manual.Format} Code 0 is no match"
        + (core.Layout.CandidateCode is { } code ? $", and {code} a candidate for the host to confirm" : "")
        + ". README.md, beside this page, gives the whole format.";
}
