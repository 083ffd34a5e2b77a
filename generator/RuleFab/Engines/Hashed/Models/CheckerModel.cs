namespace RuleFab.Engines.Hashed.Models;

/// <summary>
/// The timing of one checker. Its walks go round a ring, one node a round, and a new one takes any place that is
/// free. They end out of order, so it marks all that are in the ring. Once those have ended, every beat that it had
/// picked before the mark is done.
/// </summary>
internal sealed class CheckerModel
{
    public const int RingCycles = 17;

    /// <summary>From a mark's end to the merger.</summary>
    private const int TokenCycles = 2;

    private readonly Queue<(long Cycle, Queue<List<int>> Walks)> queue = new();
    private readonly Queue<long> tokens = new();
    private readonly (List<int>? Steps, int Next, bool IsMarked)[] ring = new (List<int>?, int, bool)[RingCycles];
    private Queue<List<int>>? picking;
    private int picked;
    private int pickedAtMark;
    private int marked;

    /// <summary>The candidates of one beat, and the cycle in which they can leave the queue.</summary>
    public void Offer(long cycle, IEnumerable<List<int>> walks) => queue.Enqueue((cycle, new(walks)));

    /// <summary>Whether the oldest beat that had candidates here is done.</summary>
    public bool IsDone(long cycle) => tokens.TryPeek(out var since) && since <= cycle;

    public void Release() => tokens.Dequeue();

    /// <summary>One cycle. If a walk now starts a round, gives the address that it will read.</summary>
    public int? Step(long cycle)
    {
        var marks = marked == 0;
        ref var place = ref ring[cycle % RingCycles];
        if (place.Steps?.Count == place.Next)
        {
            marked -= place.IsMarked ? 1 : 0;
            place = default;
        }

        if (marks)
        {
            Mark(cycle);
        }

        if (picking is null)
        {
            picking = queue.TryPeek(out var head) && head.Cycle <= cycle ? queue.Dequeue().Walks : null;
        }
        else if (place.Steps is null)
        {
            place = (picking.Dequeue(), 0, false);
            (picked, picking) = picking.Count == 0 ? (picked + 1, null) : (picked, picking);
        }

        return place.Steps?[place.Next];
    }

    /// <summary>That read had a port to itself. Otherwise the walk tries again in the next round.</summary>
    public void Served(long cycle) => ring[cycle % RingCycles].Next++;

    private void Mark(long cycle)
    {
        for (; pickedAtMark > 0; pickedAtMark--)
        {
            tokens.Enqueue(cycle + TokenCycles);
        }

        (pickedAtMark, picked) = (picked, 0);
        for (var index = 0; index < RingCycles; index++)
        {
            ring[index].IsMarked = ring[index].Steps is not null;
            marked += ring[index].IsMarked ? 1 : 0;
        }
    }
}
