namespace RuleFab.Stages.Flows.Models;

/// <summary>A hole in a stream, and the run of bytes behind it.</summary>
/// <param name="Flow">The number of its flow.</param>
/// <param name="ToClient">Its direction.</param>
/// <param name="Start">The sequence number of the run's first byte.</param>
/// <param name="Run">All of the run.</param>
internal sealed record Hole(int Flow, bool ToClient, uint Start, StreamTail Run)
{
    /// <summary>The sequence number of its first missing byte.</summary>
    public required uint From { get; set; }
}

/// <summary>The few holes that all flows share. With none free, a new one takes each place in turn.</summary>
internal sealed class HoleModel(int places)
{
    private readonly Hole?[] holes = new Hole?[places];
    private int victim;

    public List<Hole> Of(int flow) => [.. holes.OfType<Hole>().Where(hole => hole.Flow == flow)];

    public void Add(Hole hole)
    {
        var free = Array.IndexOf(holes, null);
        holes[free < 0 ? victim : free] = hole;
        victim = free < 0 ? (victim + 1) % places : victim;
    }

    public void Remove(Predicate<Hole> which)
    {
        for (var place = 0; place < places; place++)
        {
            holes[place] = holes[place] is { } hole && which(hole) ? null : holes[place];
        }
    }
}
