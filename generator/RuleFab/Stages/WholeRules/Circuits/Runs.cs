using System.Numerics;
using RuleFab.Rtl.Gates;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>
/// What a trace does over a run of times near a packet's end, counted from N. Runs are split at round numbers, so that
/// the many that overlap share their parts, and each is a shallow tree.
/// </summary>
internal sealed class Runs(Timeline timeline, VerdictLogic verdicts, Trace trace, Trace kill)
{
    private readonly Dictionary<(long, long), Signal> survives = [];
    private Runs? kills;

    /// <summary>The trace is true at some time of the run, and is not killed then or later in the run.</summary>
    public Signal Survives(long first, long last)
    {
        if (first > last || first >= trace.Quiet)
        {
            return verdicts.False;
        }

        if (!survives.TryGetValue((first, last), out var value))
        {
            var name = $"{timeline.Name}_end_";
            var middle = first < 0 && last >= 0 ? 0 : last & -(1L << BitOperations.Log2((ulong)(first ^ last)));
            survives[(first, last)] = value = first == last
                ? verdicts.All(name, timeline.At(trace, first), !timeline.At(kill, first))
                : verdicts.Any(
                    name,
                    verdicts.All(name, Survives(first, middle - 1), !Kills(middle, last)),
                    Survives(middle, last));
        }

        return value;
    }

    public Signal Kills(long first, long last) => kill.IsNever
        ? verdicts.False
        : (kills ??= new Runs(timeline, verdicts, kill, timeline.Never)).Survives(first, last);
}
