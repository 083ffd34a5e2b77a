using System.Diagnostics;
using System.Numerics;
using RuleFab.Automata.Probes;
using RuleFab.Patterns;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Regexes;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>Builds planned chains, each step as a change of <see cref="Cursors"/>.</summary>
/// <param name="scan">The network of the bytes.</param>
/// <param name="verdicts">The network of whole packets.</param>
/// <param name="time">On those two.</param>
/// <param name="hits">The engine's signal for each literal.</param>
/// <param name="regexes">On the network of the bytes.</param>
internal sealed class ChainCircuit(
    GateNetwork scan,
    VerdictLogic verdicts,
    Timeline time,
    IReadOnlyDictionary<Pattern, Signal> hits,
    RegexCircuit regexes)
{
    /// <summary>A literal is found in the lane of its last byte, which is one before the place of its end.</summary>
    private const int HitLag = -1;

    /// <summary>A last window that is longer than this is followed by a counter, and not by taps.</summary>
    private const int LongestTappedWindow = 12;

    private readonly Dictionary<Probe, Cursors> places = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Step, Signal), Cursors> probed = [];

    /// <summary>Whether some cursor gets through. The last filters need only the best one, and so less logic.</summary>
    public Signal Passes(ImmutableArray<Step> steps)
    {
        var filters = steps.Reverse().TakeWhile(step => step is Step.Filter or ByPlace).ToList();
        var length = filters.OfType<Step.Remaining>().FirstOrDefault();
        var window = length?.Bytes.Max is null ? filters.OfType<Step.Lacks>().FirstOrDefault(IsLongWindow) : null;
        var others = filters.Where(one => !ReferenceEquals(one, length) && !ReferenceEquals(one, window)).Reverse();
        var cursors = Run([.. steps[..^filters.Count], .. others], Cursors.AtStart(time));
        if (cursors.Kill.IsNever && window is null && length is not null)
        {
            return Leaves(cursors, length.Bytes);
        }

        return cursors.Kill.IsNever && window is not null && cursors.Lag < Reach(window).Min + LongestTappedWindow
            ? SomeLacks(cursors.InPacket(), window, Math.Max(0, length?.Bytes.Min ?? 0))
            : Run([.. new Step?[] { length, window }.OfType<Step>()], cursors).Exist();
    }

    /// <summary>How many cursors it ends with, in unary: element n says that there are more than n.</summary>
    public Signal[] Count(ImmutableArray<Step> steps, int most)
    {
        var cursors = Run(steps, Cursors.AtStart(time)).InPacket();
        var (counts, further) = (new Signal[most], cursors.Set);
        for (var count = 0; count < most; count++)
        {
            var reached = time.Since(further, time.Never);
            counts[count] = time.At(reached, Math.Max(0, cursors.Lag));
            further = time.All(cursors.Set, time.Delay(reached, 1));
        }

        return counts;
    }

    /// <summary>From the cursor to the last byte of an occurrence that the filter forbids.</summary>
    private static Interval Reach(Step.Lacks lacks) => lacks.Start + (lacks.Pattern.Length + HitLag);

    private static bool IsLongWindow(Step.Lacks lacks) => lacks.Start.Max - lacks.Start.Min > LongestTappedWindow;

    private Cursors Run(ImmutableArray<Step> steps, Cursors cursors) => steps.Aggregate(cursors, Take);

    private Cursors Take(Cursors cursors, Step step) => step switch
    {
        Step.Find find => Find(find.Start.Min < 0 ? cursors.InPacket() : cursors, find),
        Step.Move move => cursors.Move(move.Bytes),
        Step.Either either => Join(cursors, [.. either.Branches.Select(branch => Run(branch, cursors).InPacket())]),
        Step.Jump jump => Jump(cursors, jump),
        Step.Lacks lacks => Lacks(cursors.InPacket(), lacks),
        Step.Remaining remaining => Remaining(cursors.InPacket(), remaining.Bytes),
        Step.Byte one => (one is { Negated: false, Offset: >= 0 } ? cursors : cursors.InPacket())
            .Where(time.OfBytes(scan.InSet(one.Set)), one.Offset, holds: !one.Negated),
        ByPlace place when Places(place.Probe) is var passed =>
            (place.Offset >= 0 ? cursors : cursors.InPacket()).Where(passed.Set, place.Offset + passed.Lag),
        ByProbe probe => Probe(cursors, probe),
        ByAutomaton regex => Match(cursors.Wait(0), regex),
        _ => throw new UnreachableException(),
    };

    private Trace Hit(Pattern pattern) =>
        time.OfBytes(scan.All($"{hits[pattern].Net.Name}_kept", hits[pattern], scan.Present()));

    private Cursors Find(Cursors cursors, Step.Find find)
    {
        var ends = cursors.Spread(find.Start + find.Pattern.Length).Wait(HitLag);

        // No literal ends before it has had room to.
        return ends.Set.Span is { } span && span.Min <= find.Pattern.Length + ends.Lag
            ? ends.Then(time.During(span with { Min = 0 }), ends.Lag).Where(Hit(find.Pattern), HitLag)
            : ends.Where(Hit(find.Pattern), HitLag);
    }

    private Cursors Lacks(Cursors cursors, Step.Lacks lacks) => Reach(lacks) switch
    {
        { IsEmpty: true } => cursors,
        { Max: { } max, Min: var min } => cursors.Where(time.Within(Hit(lacks.Pattern), max - min + 1), max, false),
        { Min: var min } => cursors.Unless(Hit(lacks.Pattern), min),
    };

    /// <summary>Whether so many bytes follow some cursor.</summary>
    private Signal Leaves(Cursors cursors, Interval bytes)
    {
        var ends = cursors.Spread(bytes with { Min = Math.Max(0, bytes.Min) }).Wait(0);
        return time.At(ends.Set, ends.Lag);
    }

    /// <summary>
    /// Whether some cursor has no occurrence in its window, and at least so many bytes after it. Only the oldest
    /// since the last occurrence matters: it must outlive its window, or else the packet.
    /// </summary>
    private Signal SomeLacks(Cursors cursors, Step.Lacks lacks, long bytes)
    {
        var open = Lacks(cursors, lacks with { Start = Interval.From(lacks.Start.Min) });
        var (alive, window) = (time.Since(open.Set, open.Kill), lacks.Start.Max!.Value - lacks.Start.Min + 1);
        var horizon = Math.Max(open.Kill.Quiet, open.Lag - bytes);
        var outlivesPacket = time.At(time.Held(alive, horizon + bytes - open.Lag + 1), horizon);

        var passed = time.Since(time.Held(alive, window), time.Never);
        var inTime = Math.Min(open.Kill.Quiet, open.Lag + window - 1 - bytes);
        var outlivesWindow = time.At(time.Delay(passed, Math.Max(0, -inTime)), Math.Max(0, inTime));
        return verdicts.Any($"{time.Name}_lacks", outlivesPacket, outlivesWindow);
    }

    private Cursors Remaining(Cursors cursors, Interval bytes)
    {
        var enough = bytes.Min > 0 ? cursors.Where(time.HasByte, bytes.Min - 1) : cursors;
        return bytes.IsEmpty || bytes.Max < 0 ? cursors.Then(time.Never, cursors.Lag)
            : bytes.Max is { } max ? enough.Where(time.HasByte, max, holds: false)
            : enough;
    }

    private Cursors Join(Cursors cursors, List<Cursors> branches)
    {
        var lag = branches.Select(branch => branch.Lag).DefaultIfEmpty().Max();
        return cursors.Then(time.Any(branches.ConvertAll(branch => branch.Wait(lag).Set)), lag);
    }

    private Cursors Match(Cursors starts, ByAutomaton regex) =>
        starts.Then(time.OfPlaces(regexes.Build(time.Name, regex.Plan, starts.Set.Live).AtNextLane), lag: 0);

    /// <summary>A loop is not hashed as gates are, so rules that begin alike share a probe here.</summary>
    private Cursors Probe(Cursors cursors, ByProbe step)
    {
        var starts = cursors.InPacket().Wait(0);
        if (starts is not { Lag: 0, Kill.IsNever: true })
        {
            return ProbeCircuit.Run(scan, verdicts, step.Probe, starts);
        }

        var key = (step, starts.Set.Live);
        return probed.TryGetValue(key, out var offered)
            ? offered
            : probed[key] = ProbeCircuit.Run(scan, verdicts, step.Probe, starts);
    }

    private Cursors Places(Probe probe) => places.TryGetValue(probe, out var passed)
        ? passed
        : places[probe] = ProbeCircuit.Run(scan, verdicts, probe, Cursors.AtStart(time).Move(Interval.From(0)));

    private Cursors Jump(Cursors cursors, Step.Jump jump)
    {
        var number = jump.Number;
        var behind = cursors.Move(Interval.Only(number.Offset)).Move(Interval.Only(number.Bytes)).Wait(0);
        var stage = behind.Set.Live.Stage;
        ImmutableArray<Signal> value =
        [
            .. Enumerable.Repeat(scan.False(stage), BitOperations.Log2((uint)jump.Multiplier)),
            .. Enumerable.Range(0, 8 * number.Bytes).Skip(BitOperations.TrailingZeroCount(number.Mask)).Select(Bit),
        ];
        var fits = value.Skip(StageLimits.JumpBits).Select(bit => !bit);
        var start = scan.All($"{time.Name}_jumps", behind.Set.Live, scan.All($"{time.Name}_fits", fits));
        var lands = start.IsFalse() || value.IsEmpty
            ? start
            : scan.Jump($"{time.Name}_lands", start, [.. value.Take(StageLimits.JumpBits)], jump.Alignment);
        return behind.Then(time.OfPlaces(lands), lag: 0).Move(Interval.Only(jump.Extra));

        Signal Bit(int bit) => (number.Mask >> bit & 1) == 0 ? scan.False(stage) : scan.Earlier(
            scan.At(stage, scan.Data[bit % 8]),
            number.Form == NumberForm.BigEndian ? 1 + (bit / 8) : number.Bytes - (bit / 8),
            BeforePacket.Anything);
    }
}
