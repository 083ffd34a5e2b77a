using RuleFab.Rtl.Gates;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>Builds <see cref="Trace"/>s. Each operation says how it works in the lanes, and how after them.</summary>
internal sealed class Timeline
{
    /// <summary>From here on, a counter is smaller than the shift register that it can replace.</summary>
    private const int ShortestCountedDelay = 128;

    /// <summary>For so many times after the end a window has a counter each, and then a line of taps.</summary>
    private const int CountedTimes = 4;

    private readonly GateNetwork scan;
    private readonly VerdictLogic verdicts;
    private readonly Signal end;
    private readonly Dictionary<Signal, List<Signal>> taps = [];

    public Timeline(GateNetwork scan, VerdictLogic verdicts)
    {
        (this.scan, this.verdicts) = (scan, verdicts);
        end = scan.Shared(nameof(end), () => scan.Lanes == 1
            ? !scan.Present()
            : scan.All("at_end", !scan.Present(), scan.Earlier(scan.Present(), 1, BeforePacket.True)));
        Never = OfBytes(scan.False());
        HasByte = OfBytes(scan.Present());
        End = new Trace(end, _ => verdicts.True, quiet: 1);
    }

    public Trace Never { get; }

    /// <summary>The times before N.</summary>
    public Trace HasByte { get; }

    /// <summary>Time N.</summary>
    public Trace End { get; }

    /// <summary>The stem of the names of new nets.</summary>
    public string Name { get; set; } = "";

    /// <summary>A signal that is false where no byte is.</summary>
    public Trace OfBytes(Signal signal) => new(signal, _ => verdicts.False, quiet: 0);

    /// <summary>A signal that may also be true at time N.</summary>
    public Trace OfPlaces(Signal signal) => new(signal, _ => Sample(signal), quiet: 1);

    /// <summary>The times up to N + <paramref name="late"/>.</summary>
    public Trace UntilEnd(long late) => new(scan.True(), _ => verdicts.True, quiet: late + 1);

    /// <summary>Its value at time N + k.</summary>
    public Signal At(Trace trace, long k) =>
        k >= trace.Quiet ? verdicts.False : k >= 0 ? trace.Beyond((int)k) : Sample(Tap(trace.Live, (int)-k));

    public Trace During(Interval times)
    {
        if (times.IsEmpty || times.Max < 0)
        {
            return Never;
        }

        return new Trace(
            scan.All($"{Name}_during", Reached(times.Min), !Reached(times.Max + 1)),
            k => verdicts.All($"{Name}_during", Sample(Reached(times.Min - k)), !Sample(Reached(times.Max + 1 - k))),
            times.Max + 1 ?? Trace.NeverQuiet)
        {
            Span = times with { Min = Math.Max(0, times.Min) },
        };
    }

    /// <summary>Like any trace it is false before the packet, and there it is no negation.</summary>
    public Trace Not(Trace trace) => new(!trace.Live, k => !At(trace, k), Trace.NeverQuiet);

    public Trace Except(Trace trace, Trace other) => other.IsNever ? trace : All(trace, Not(other));

    /// <summary>Put first the trace that is most often plainly false after the end.</summary>
    public Trace All(params Trace[] traces) => new(
        scan.All($"{Name}_", traces.Select(trace => trace.Live)),
        k => verdicts.All($"{Name}_end_", traces.Select(trace => At(trace, k))),
        traces.Min(trace => trace.Quiet));

    public Trace Any(params List<Trace> traces) => traces.FindAll(trace => !trace.IsNever) switch
    {
        [] => Never,
        [var only] => only,
        var some => new(
            scan.Any($"{Name}_", some.Select(trace => trace.Live)),
            k => verdicts.Any($"{Name}_end_", some.Select(trace => At(trace, k))),
            some.Max(trace => trace.Quiet)),
    };

    /// <summary>It was true exactly so long ago.</summary>
    public Trace Delay(Trace trace, long time) => trace switch
    {
        _ when time == 0 || trace.IsNever => trace,
        { Span: { } span } => During(span + time),
        { Rises: true } when time >= ShortestCountedDelay => Held(trace, time + 1),
        _ => new Trace(
            scan.Delay(trace.Live, (int)time),
            k => k == 0 ? Sample(scan.Delay(trace.Live, (int)time)) : At(trace, k - time),
            Math.Min(trace.Quiet + time, Trace.NeverQuiet))
        {
            Rises = trace.Rises,
        },
    };

    /// <summary>It was true at one of the last so many times, of which the present one is the last.</summary>
    public Trace Within(Trace trace, long times)
    {
        if (times == 1 || trace.Rises || trace.IsNever)
        {
            return trace;
        }

        if (trace.Span is { } span)
        {
            return During(span with { Max = span.Max + times - 1 });
        }

        var runs = new Runs(this, verdicts, trace, Never);
        return new Trace(scan.Within(trace.Live, (int)times), Beyond, Math.Min(trace.Quiet + times, Trace.NeverQuiet));

        Signal Beyond(int k) => IsCounted(k, times)
            ? verdicts.Any($"{Name}_end_", Sample(scan.Within(trace.Live, (int)times - k)), runs.Survives(1, k))
            : runs.Survives(k - times + 1, k);
    }

    /// <summary>It was true at some time, and <paramref name="kill"/> was neither then nor since.</summary>
    public Trace Since(Trace trace, Trace kill)
    {
        if (trace.IsNever || (kill.IsNever && trace.Rises))
        {
            return trace;
        }

        if (kill.IsNever && trace.Span is { } span)
        {
            return During(Interval.From(span.Min));
        }

        var name = $"{Name}_seen";
        var live = scan.Latch(name, scan.All($"{Name}_", trace.Live, !kill.Live), !kill.Live);
        var runs = new Runs(this, verdicts, trace, kill);
        return new Trace(live, Beyond, Trace.NeverQuiet) { Rises = kill.IsNever };

        Signal Beyond(int k) => verdicts.Any(
            $"{Name}_ever", verdicts.All($"{Name}_end_", Earlier(), !runs.Kills(0, k)), runs.Survives(0, k));

        // Where lanes do not matter, one register for the beat does what a latch across them would.
        Signal Earlier() => scan.Lanes == 1 || !kill.IsNever
            ? Sample(scan.Delay(live, 1))
            : verdicts.Network.Latch(
                name, verdicts.Network.AnyLane(scan, scan.All($"{Name}_", trace.Live, scan.Present())), verdicts.True);
    }

    /// <summary>It was true at each of the last so many times.</summary>
    public Trace Held(Trace trace, long times)
    {
        if (times == 1)
        {
            return trace;
        }

        var gaps = new Runs(this, verdicts, Not(trace), Never);
        return new Trace(scan.Streak(trace.Live, (int)times), Beyond, trace.Quiet) { Rises = trace.Rises };

        Signal Beyond(int k) => IsCounted(k, times)
            ? verdicts.All($"{Name}_end_", Sample(scan.Streak(trace.Live, (int)times - k)), !gaps.Survives(1, k))
            : verdicts.All($"{Name}_end_", Sample(Reached(times - 1 - k)), !gaps.Survives(k - times + 1, k));
    }

    private static bool IsCounted(int k, long times) =>
        k < times && (k < CountedTimes || times > StageLimits.LongestWait);

    private Signal Reached(long? time) => time is { } finite
        ? scan.PositionAtLeast((int)Math.Clamp(finite, 0, int.MaxValue - 1))
        : scan.False();

    /// <summary>Its value at time N. With one lane, that lane is the whole of the last beat.</summary>
    private Signal Sample(Signal signal) => verdicts.Network.AnyLane(
        scan, scan.Lanes == 1 || signal.Net is Zero ? signal : scan.All($"{signal.Net.Name}_last", signal, end));

    /// <summary>A delay of which many lengths are read.</summary>
    private Signal Tap(Signal signal, int bytes)
    {
        var line = taps.TryGetValue(signal, out var known) ? known : taps[signal] = [signal];
        while (line.Count <= bytes)
        {
            line.Add(scan.OneEarlier(line[^1], $"{signal.Net.Name}_tap{line.Count}"));
        }

        return line[bytes];
    }
}
