using RuleFab.Engines;

namespace RuleFab.Stages.Descriptions;

/// <summary>How fast a core takes its input, while its sink is ready.</summary>
/// <param name="Guaranteed">The bytes a cycle on any input of whole beats.</param>
/// <param name="Cycles">What some traffic takes.</param>
/// <param name="Words">For the core's README.</param>
internal sealed record Throughput(double Guaranteed, Func<SampleTraffic, long> Cycles, string Words)
{
    /// <summary>The guarantee is of the link's own bytes, however many the matcher is given.</summary>
    public bool IsKeptUp { get; init; }

    public static Throughput Full(int width) => new(
        width,
        traffic => traffic.Packets.Sum(packet => MatcherCost.Beats(packet, width)),
        $"{width}, on any input, while the sink is ready");
}
