using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

/// <summary>Runs at each large limit, and one past it, with capped memory and time.</summary>
internal static class LimitsSuite
{
    private const long HeapBytes = 4L << 30;

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(10);

    public static async Task<Table[]> RunAsync()
    {
        var table = new Table("What", "Limit", "At it", "Seconds", "One more", "Seconds");
        foreach (var limit in StatedLimit.Large)
        {
            var (within, past) = (await TryAsync(limit, limit.Most), await TryAsync(limit, limit.Most + 1));
            table.Add(limit.What, limit.Most, within.Outcome, within.Seconds, past.Outcome, past.Seconds);
        }

        return [table];
    }

    private static async Task<(string Outcome, long Seconds)> TryAsync(StatedLimit limit, long size)
    {
        using var folder = new ScratchFolder();
        var arguments = limit.Prepare(folder.Root, size);
        var (run, seconds) = await ProcessorTime.OfAsync(() => Tool.RunCappedAsync(HeapBytes, Timeout, arguments));
        var outcome = run.ExitCode == 0 ? "Taken"
            : run.ExitCode == 2 && run.Error.Contains($"[{limit.Kind}]", StringComparison.Ordinal) ? "Refused"
            : $"Exit {run.ExitCode}: {run.Error.Split('\n')[0]}";
        return (outcome, seconds);
    }
}
