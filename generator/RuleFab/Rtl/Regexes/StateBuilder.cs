using System.Diagnostics;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// Builds the one-hot automaton of a <see cref="RegexPlan"/>: each node turns the cursor before it into the one after
/// it. A state is the flip-flop that carries a cursor from one byte to the next.
/// </summary>
/// <param name="network">Where it is built.</param>
/// <param name="name">Of its nets.</param>
/// <param name="loops">The network finds equal gates by itself, but not equal loops.</param>
/// <param name="strings">Builds the strings that have one state for all their bytes.</param>
internal sealed class StateBuilder(
    GateNetwork network, string name, Dictionary<(RegexNode, Cursor), Cursor> loops, StringStates strings)
{
    /// <summary>Inside a loop: its present pass, and the states that the pass has for what it built so far.</summary>
    private (FeedbackLoop Pass, Dictionary<Signal, Signal> States)? inside;

    private Signal None => network.False();

    public Cursor Follow(RegexNode node, Cursor here) => node switch
    {
        Bytes bytes => Take(bytes.Set, here),
        Sequence sequence => InTurn(sequence.Items.AsSpan(), here),
        Choice choice => Union([.. choice.Branches.Select(branch => Follow(branch, here))]),
        Look look => Filter(look, here),
        Repeat { Body: Bytes bytes } run when inside is null && (run.Max ?? run.Min) > 2 =>
            Run(bytes.Set, run.Min, run.Max, here),
        Repeat repeat when inside is null && OverApproximator.IsShifted(repeat) => GroupRun(repeat, here),
        Repeat repeat => WrittenOut(repeat, here),
        _ => throw new UnreachableException(),
    };

    /// <summary>A cursor as the lanes of the bytes that its threads try next.</summary>
    public Signal Entry(Cursor cursor) => IsEverywhere(cursor)
        ? network.True()
        : network.Any(name, OneByteLater(cursor.After), cursor.Before, cursor.Start);

    private bool IsEverywhere(Cursor cursor) =>
        cursor.After == network.InSet(ByteSet.All) && cursor.Start == network.First();

    private Signal OneByteLater(Signal signal)
    {
        if (inside is not var (pass, states) || signal.Net is Zero)
        {
            return network.Delay(signal, 1);
        }

        if (!states.TryGetValue(signal, out var later))
        {
            var state = pass.Declare(name);
            state.Set(signal);
            states[signal] = later = state.Before;
        }

        return later;
    }

    private Cursor Take(ByteSet set, Cursor here)
    {
        var inSet = network.InSet(set);
        return Took(network.All($"{name}{inSet.Net.Name}", Entry(here), inSet), set, here.Once);
    }

    private Cursor InTurn(ReadOnlySpan<RegexNode> items, Cursor here)
    {
        while (!items.IsEmpty)
        {
            var sets = inside is null && items[0] is Bytes ? strings.AtStartOf(items, Entry(here)) : [];
            here = sets is [.., var last]
                ? Took(strings.Match(name, sets, Entry(here)), last, here.Once)
                : Follow(items[0], here);
            items = items[Math.Max(1, sets.Length)..];
        }

        return here;
    }

    private Cursor Took(Signal lastByte, ByteSet set, bool once = false) => new(lastByte, None, None, set, once);

    private Cursor Union(params Cursor[] cursors) => new(
        network.Any(name, cursors.Select(cursor => cursor.After)),
        network.Any(name, cursors.Select(cursor => cursor.Before)),
        network.Any(name, cursors.Select(cursor => cursor.Start)),
        cursors.Aggregate(ByteSet.None, (all, cursor) => all | cursor.Taken),
        cursors is [{ Once: true }]);

    private Cursor Filter(Look look, Cursor here)
    {
        return here with
        {
            After = Passing(here.After, place: 1, atStart: false),
            Before = Passing(here.Before, place: 0, atStart: false),
            Start = Passing(here.Start, place: 0, atStart: true),
        };

        Signal Passing(Signal threads, int place, bool atStart) => threads.IsFalse() ? threads : network.All(
            name,
            threads,
            network.Shared((look, place, atStart), () => new PlaceTests(network, place, atStart).Holds(look)));
    }

    private Cursor Run(ByteSet set, int min, int? max, Cursor here)
    {
        var runs = new ClassRuns(network, name, set, Entry(here));
        return (min, max) switch
        {
            (0, _) => Union(here, Run(set, 1, max, here)),
            (_, null) => Took(runs.AtLeast(min), set),
            (1, { } most) => Took(runs.OneTo(most), set),
            (_, { } most) when most > ClassRuns.LongestPlain && (here.Once || !here.Taken.Overlaps(set)) =>
                Took(runs.FromOnlyEntry(min, most), set, here.Once && min == most),
            _ => Follow(new Repeat(new Bytes(set), 0, max - min), Took(runs.Exactly(min), set, here.Once)),
        };
    }

    private Cursor GroupRun(Repeat repeat, Cursor here)
    {
        var round = Follow(repeat.Body, new Cursor(None, network.True(), None, ByteSet.All));
        var runs = new GroupRuns(network, name, round.After, repeat.Body.MinLength());
        var least = repeat.Min == 0 ? here : Took(runs.Exactly(Entry(here), repeat.Min), round.Taken);
        return (repeat.Max - repeat.Min) switch
        {
            null => Loop(repeat with { Min = 0 }, least),
            0 => least,
            int more => Union(least, Took(runs.OneTo(Entry(least), more), round.Taken)),
        };
    }

    private Cursor WrittenOut(Repeat repeat, Cursor here)
    {
        var lastRoundLoops = repeat is { Max: null, Min: > 0 } && repeat.Body.MinLength() > 0;
        var cursor = Enumerable.Range(0, repeat.Min - (lastRoundLoops ? 1 : 0))
            .Aggregate(here, (before, _) => Follow(repeat.Body, before));
        if (repeat.Max is null)
        {
            return Loop(new Repeat(repeat.Body, lastRoundLoops ? 1 : 0, null), cursor);
        }

        List<Cursor> exits = [cursor];
        while (exits.Count <= repeat.Max - repeat.Min)
        {
            exits.Add(Follow(repeat.Body, exits[^1]));
        }

        return Union([.. exits]);
    }

    private Cursor Loop(Repeat loop, Cursor here)
    {
        if (inside is var (outer, _))
        {
            return Rounds(loop, here, outer);
        }

        if (!loops.TryGetValue((loop, here), out var after))
        {
            loops[(loop, here)] = after = network.Feedback(Math.Max(here.Stage, ClassDecoder.Stage), pass =>
            {
                inside = (pass, []);
                return Rounds(loop, here, pass);
            });
            inside = null;
        }

        return after;
    }

    /// <summary>One state holds every thread that is about to begin a round, be it the first or a later one.</summary>
    private Cursor Rounds(Repeat loop, Cursor here, FeedbackLoop pass)
    {
        var ready = pass.Declare($"{name}loop");
        var entering = new Cursor(None, network.Any(name, here.Before, ready.Before), here.Start, ByteSet.All);
        var round = Follow(loop.Body, entering);
        var either = ready.Set(network.Any($"{name}loop", here.After, round.After));
        inside?.States.TryAdd(either, ready.Before);
        return loop.Min > 0 ? round : new Cursor(either, here.Before, here.Start, here.Taken | round.Taken);
    }
}
