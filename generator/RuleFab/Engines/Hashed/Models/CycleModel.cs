namespace RuleFab.Engines.Hashed.Models;

/// <summary>What a stream of packets cost.</summary>
/// <param name="Cycles">From the first beat offered to the last result, as the testbench counts them.</param>
/// <param name="Beats">On the bus.</param>
/// <param name="Candidates">That the filter passed.</param>
/// <param name="Steps">The nodes that the checkers read for them.</param>
internal sealed record Effort(long Cycles, long Beats, long Candidates, long Steps)
{
    /// <summary>Of the checkers, or in a pre-filter of the host.</summary>
    public long Work => Math.Max(Candidates, Steps);
}

/// <summary>Counts the cycles of a core whose input never idles and whose sink never pauses.</summary>
internal sealed class CycleModel
{
    /// <summary>From a beat's direct codes to a picker, and to the merger.</summary>
    private const int QueueCycles = 3, MergerCycles = 4;

    /// <summary>From the merger's taking a beat to the intake's knowing it.</summary>
    private const int CreditCycles = 3;

    /// <summary>The input buffer, that of the results, and the first cycle, which counts too.</summary>
    private const int ShellCycles = 3;

    private readonly HashedTables tables;
    private readonly CheckerModel[] checkers;
    private readonly int?[] addresses;
    private readonly Queue<(long Cycle, List<CheckerModel> Needs)> waiting = new();
    private readonly Queue<long> credits = new();
    private long cycle;
    private long lastLeft;

    private CycleModel(HashedTables tables)
    {
        this.tables = tables;
        checkers = [.. Enumerable.Range(0, tables.Nodes is null ? 0 : tables.Checkers).Select(_ => new CheckerModel())];
        addresses = new int?[checkers.Length];
    }

    public static Effort Run(HashedTables tables, IEnumerable<ReadOnlyMemory<byte>> packets)
    {
        var (model, clock) = (new HashedModel(tables), new CycleModel(tables));
        var (beats, candidates, steps) = (0L, 0L, 0L);
        foreach (var packet in packets)
        {
            var found = model.Scan(packet.Span);
            var walks = found.Where(one => one.Steps is not null).ToLookup(one => (one.End - 1) / tables.Lanes);
            candidates += found.Count(one => one.Steps is not null || one.Code == tables.Shape.CandidateCode);
            steps += found.Sum(one => (long)(one.Steps?.Count ?? 0));
            for (var beat = 0; beat < MatcherCost.Beats(packet, tables.Lanes); beat++, beats++)
            {
                clock.Take(walks[beat]);
            }
        }

        while (clock.waiting.Count > 0)
        {
            clock.Step();
        }

        return new Effort(clock.lastLeft + tables.BackCycles - MergerCycles + ShellCycles, beats, candidates, steps);
    }

    private void Take(IEnumerable<Finding> candidates)
    {
        while (waiting.Count + credits.Count >= tables.Backlog)
        {
            Step();
        }

        var needs = new List<CheckerModel>();
        foreach (var own in candidates.GroupBy(one => tables.CheckerOf((one.End - 1) % tables.Lanes)))
        {
            needs.Add(checkers[own.Key]);
            needs[^1].Offer(cycle + tables.FrontCycles + QueueCycles, own.Select(one => one.Steps!));
        }

        waiting.Enqueue((cycle + tables.FrontCycles + MergerCycles, needs));
        Step();
    }

    private void Step()
    {
        for (var index = 0; index < checkers.Length; index++)
        {
            addresses[index] = checkers[index].Step(cycle);
            if (addresses[index] is { } address && !Clashes(index, address))
            {
                checkers[index].Served(cycle);
            }
        }

        if (waiting.TryPeek(out var head) && head.Cycle <= cycle && head.Needs.TrueForAll(one => one.IsDone(cycle)))
        {
            waiting.Dequeue().Needs.ForEach(checker => checker.Release());
            credits.Enqueue(cycle + CreditCycles);
            lastLeft = cycle;
        }

        cycle++;
        if (credits.TryPeek(out var due) && due <= cycle)
        {
            credits.Dequeue();
        }
    }

    /// <summary>Even checkers share one port of each stripe, and odd ones the other. The lowest wins.</summary>
    private bool Clashes(int checker, int address)
    {
        for (var rival = checker % 2; rival < checker; rival += 2)
        {
            if (addresses[rival] is { } other && other != address && (other - address) % tables.Stripes == 0)
            {
                return true;
            }
        }

        return false;
    }
}
