using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;

namespace RuleFab.CoreFolders.Reports;

/// <summary>What a core's results look like and when they come, for its report.</summary>
internal sealed class ResultsView(Core core)
{
    public TimingDiagram Timing { get; } = core.Rules is null
        ? new(core.Latency + 1, ["a match", "the end"])
        : new(core.Latency + TimingDiagram.Beats - 1, ["a rule", "another"]);

    public string TimingNote => core switch
    {
        { Rules: not null } =>
            $"A packet that fires two rules. At the soonest, one comes {core.Latency} cycles after the last beat.",
        _ when Rate.GuaranteedBy(core) >= core.Spec.Width && !core.Spec.Adapters.Any =>
            $"A packet with a match in beat 1, and a ready sink. A result comes {core.Latency} cycles after its beat.",
        _ => "A packet with a match in beat 1, at the soonest. This core may take longer.",
    };

    public string Format
    {
        get
        {
            var (layout, slot) = (core.Layout, core.Layout.Slots[0]);
            var format = core switch
            {
                { Spec.Adapters.Records: true } => "Each code is one record of 16 bytes.",
                { Rules: not null } => $"Each rule that fires gives a result, with its code in {At(slot.Code)}.",
                _ => $"A result has its offset in {At(layout.Offset)}, "
                    + $"and {Wording.Count(layout.Slots.Length, "slot")}. "
                    + $"The first has its code in {At(slot.Code)} and its lane in {At(slot.Lane)}.",
            };
            var candidate = layout.CandidateCode is { } code ? $", and {code} a candidate for the host to confirm" : "";
            return $"{format} Code 0 is no match{candidate}. README.md, beside this page, gives the whole format.";
        }
    }

    private static string At(BitField bits) => $"bits {bits.Msb}:{bits.Lsb}";
}
