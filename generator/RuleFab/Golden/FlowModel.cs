using RuleFab.Traffic.Flows;

namespace RuleFab.Golden;

/// <summary>
/// What a correct core that keeps flows reports: each packet goes on from the last of its flow, so a match may begin
/// in earlier packets. It is reported in the one where it ends.
/// </summary>
internal sealed class FlowModel(LiteralModel model)
{
    private readonly Dictionary<int, SearchState> states = [];

    public void Search(ReadOnlySpan<byte> packet, FlowTag flow, Action<Match> report) =>
        states[flow.Id] = model.Search(packet, report, flow.Clears ? default : states.GetValueOrDefault(flow.Id));

    /// <summary>As a reset or an update does.</summary>
    public void ClearAll() => states.Clear();
}
