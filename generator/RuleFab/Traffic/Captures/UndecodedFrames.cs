using RuleFab.Diagnostics;

namespace RuleFab.Traffic.Captures;

/// <summary>Counts the frames of a capture that may hold IP but could not be decoded, by what was in the way.</summary>
internal sealed class UndecodedFrames
{
    private readonly Dictionary<string, ObstacleCount> tallies = [];

    public void Add(string obstacle, long frame) => tallies[obstacle] = tallies.TryGetValue(obstacle, out var tally)
        ? tally with { Frames = tally.Frames + 1 }
        : new ObstacleCount(obstacle, Frames: 1, First: frame);

    public void Report(string file, Action<Diagnostic> warn)
    {
        if (tallies.Count > 0)
        {
            warn(TrafficDiagnostics.Undecoded(file, [.. tallies.Values.OrderByDescending(tally => tally.Frames)]));
        }
    }

    public readonly record struct ObstacleCount(string Obstacle, long Frames, long First);
}
