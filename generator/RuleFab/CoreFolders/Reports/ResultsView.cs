using RuleFab.Cores;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders.Reports;

/// <summary>What a core's results look like and when they come, for its report.</summary>
internal sealed class ResultsView(Core core)
{
    private readonly ExamplePacket example = core.Built.Reporting.Example;

    public TimingDiagram Timing => new(core.Latency + example.Beat, example.Results);

    public string TimingNote => $"{example.Words}, and a ready sink. Its first result comes {core.Latency} cycles "
        + $"after beat {example.Beat}{(core.HasFixedLatency ? "" : ", at the soonest. This core may take longer")}.";

    public string Format =>
        $"{core.Built.Manual.Format} Code 0 is no match. README.md, beside this page, gives the whole format.";
}
