using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Traffic;

namespace RuleFab.Verification.Simulations;

/// <summary>
/// Runs the models again where the truth depends on timing. The flow stage never saw the frames that were lost. What
/// rule tables keep of a flow follows from the epoch of each packet, and from which were shed.
/// </summary>
/// <param name="oracle">The core's.</param>
/// <param name="lost">The packets that never reached it.</param>
/// <param name="stimulus">The file of those that were sent.</param>
internal sealed class Replay(Oracle oracle, HashSet<long> lost, string stimulus)
{
    private readonly TableOracle? tables = oracle as TableOracle;

    /// <summary>Those that the <see cref="AlertAudit"/> has found, once all packets are read.</summary>
    public List<string> Faults { get; } = [];

    /// <param name="golden">What was expected before the simulation.</param>
    /// <param name="results">The lines that it gave.</param>
    public IEnumerable<GoldenPacket> Of(IEnumerable<GoldenPacket> golden, IEnumerable<string> results) =>
        oracle.Core.Flows is null || (lost.Count == 0 && tables is null)
            ? golden
            : Truths(results).Zip(golden, (truth, packet) => packet with { Truth = truth });

    private IEnumerable<Truth> Truths(IEnumerable<string> results)
    {
        var (vectors, number) = (new TestVectors(oracle, TextWriter.Null, TextWriter.Null), 0L);
        var reset = new Transfer(default, Ending.Reset);
        var frames = TestVectors.FramesIn(File.ReadLines(stimulus), hasHeaders: oracle.Core.Reach is null);
        using var seen = ResultComparison.LastFlags(results, oracle.Core.Layout).GetEnumerator();
        AlertAudit? audit = null;
        foreach (var frame in frames.Prepend(reset).Append(reset))
        {
            if (frame.Ending == Ending.Reset)
            {
                Faults.AddRange(audit?.Finish() ?? []);
                audit = null;
                vectors.Reset();
            }
            else if (lost.Contains(++number))
            {
                yield return new([], false);
            }
            else
            {
                tables?.Observe(seen.MoveNext() ? seen.Current : default);
                yield return vectors.Add(frame)!;
                (audit ??= tables?.NewAudit())?.Add(number, frame.Frame!, tables!.Latest!);
            }
        }
    }
}
