using RuleFab.Rtl.Gates;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>
/// All the cursors that a chain has after some steps, as one bit for each place. This is why no backtracking is needed:
/// a first occurrence and a later one are only two ones in the same trace.
/// </summary>
/// <param name="Time">Builds its traces.</param>
/// <param name="Set">True at time p + <paramref name="Lag"/> for each cursor p.</param>
/// <param name="Lag">It grows where a step reads ahead of its cursor. Moving all cursors only changes it.</param>
internal sealed record Cursors(Timeline Time, Trace Set, long Lag)
{
    /// <summary>Rules out every cursor that is under way, and all that came of it.</summary>
    public Trace Kill { get; private init; } = Time.Never;

    /// <summary>Some may lie beyond the packet's end. A step that needs a later byte drops those by itself.</summary>
    public bool Overruns { get; private init; }

    public static Cursors AtStart(Timeline time) => new(time, time.During(Interval.Only(0)), Lag: 0);

    /// <summary>Other cursors that came of these, and lie in the packet.</summary>
    public Cursors Then(Trace set, long lag) => this with { Set = set, Lag = lag, Overruns = false };

    /// <summary>The same cursors, with at least this lag.</summary>
    public Cursors Wait(long lag) => lag <= Lag ? this : this with
    {
        Set = Time.Except(Time.Delay(Set, lag - Lag), Time.Within(Kill, lag - Lag + 1)),
        Lag = lag,
    };

    /// <summary>Each cursor moved by each distance. Some may then lie before the packet.</summary>
    public Cursors Spread(Interval bytes)
    {
        // Distances add up, and no counter follows them past the end of every packet.
        if (bytes.Min - Lag > StageLimits.Farthest)
        {
            return Then(Time.Never, Lag);
        }

        var set = bytes switch
        {
            { IsEmpty: true } => Time.Never,
            { IsSingle: true } => Set,
            { Max: { } max } when Kill.IsNever => Time.Within(Set, max - bytes.Min + 1),

            // The latest cursor is both the last to leave the window and the last to be killed.
            { Max: { } max } => Time.All(Time.Within(Set, max - bytes.Min + 1), Time.Since(Set, Kill)),
            _ => Time.Since(Set, Kill),
        };
        return this with { Set = set, Lag = Lag - bytes.Min, Overruns = true };
    }

    public Cursors Move(Interval bytes)
    {
        if (bytes.Min >= 0)
        {
            return Spread(bytes);
        }

        var moved = InPacket().Spread(bytes);
        return moved with { Set = Time.All(moved.Set, Time.During(Interval.From(moved.Lag))) };
    }

    /// <summary>Without those beyond the end.</summary>
    public Cursors InPacket() =>
        Overruns && Wait(0) is var late ? late.Then(Time.All(Time.UntilEnd(late.Lag), late.Set), late.Lag) : this;

    /// <summary>Those of which a trace holds, or fails, so long after their place.</summary>
    public Cursors Where(Trace test, long lag, bool holds = true)
    {
        var late = Wait(lag);
        var verdict = Time.Delay(test, late.Lag - lag);
        return late.Then(holds ? Time.All(verdict, late.Set) : Time.Except(late.Set, verdict), late.Lag);
    }

    /// <summary>Those for which a trace is true neither so long after their place, nor ever after that.</summary>
    public Cursors Unless(Trace killer, long lag)
    {
        var late = Wait(lag);
        return late with { Kill = Time.Any(Kill, Time.Delay(killer, late.Lag - lag)) };
    }

    /// <summary>Whether there is any, as a verdict.</summary>
    public Signal Exist()
    {
        var cursors = InPacket();
        return Time.At(Time.Since(cursors.Set, Kill), Math.Max(0, Math.Max(cursors.Lag, Kill.Quiet - 1)));
    }
}
