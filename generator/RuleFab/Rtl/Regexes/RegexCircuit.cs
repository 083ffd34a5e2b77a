using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Regexes;

/// <summary>Where a regex's matches end. Only the signal that is used costs anything.</summary>
/// <param name="AtLastByte">In the lane of a match's last byte. It lacks the empty matches at a start.</param>
/// <param name="AtNextLane">In the lane after that, or in the lane of an empty match's place.</param>
internal readonly record struct RegexEnds(Signal AtLastByte, Signal AtNextLane);

/// <summary>Builds regexes into a network. They share their classes, and their states as far as they agree.</summary>
/// <param name="network">Where they are built.</param>
/// <param name="stringBytes">The most bytes that share one state. See <see cref="StringStates"/>.</param>
internal sealed class RegexCircuit(GateNetwork network, int stringBytes = 1)
{
    private readonly StringStates strings = new(network, stringBytes);
    private readonly Dictionary<(RegexNode Loop, Cursor Before), Cursor> loops = [];

    /// <summary>Gives the ends of all matches, in stage 1 or in that of the start. No gate has a register.</summary>
    /// <param name="name">The stem of its nets' names.</param>
    /// <param name="plan">The regex.</param>
    /// <param name="start">
    /// True in the lane of the first byte after each cursor, or of each subject. Not for
    /// <see cref="RegexOrigin.Packet"/>.
    /// </param>
    public RegexEnds Build(string name, RegexPlan plan, Signal? start = null)
    {
        var states = new StateBuilder(network, $"{name}_", loops, strings);
        var first = plan.Use.Origin == RegexOrigin.Packet ? network.First() : start!.Value;
        var end = states.Follow(plan.Root, Origin(name, plan, first));
        return new RegexEnds(end.After, states.Entry(end));
    }

    private Cursor Origin(string name, RegexPlan plan, Signal start)
    {
        var (none, once) = (network.False(), start == network.First());
        if (plan.Use.Origin == RegexOrigin.Cursor)
        {
            return new Cursor(none, start, none, ByteSet.All, once);
        }

        if (plan.IsAnchored)
        {
            return new Cursor(none, none, start, once ? ByteSet.None : ByteSet.All, once);
        }

        var searching = once ? network.True() : network.Latch($"{name}_searching", start, network.True());
        return new Cursor(network.All($"{name}_", searching, network.InSet(ByteSet.All)), none, start, ByteSet.All);
    }
}
