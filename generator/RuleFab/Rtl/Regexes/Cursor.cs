using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// The places between bytes that the threads of an automaton have reached. A lane can speak of the place on either
/// side of its byte, and threads stay on the side where they are known, so that no flip-flop is spent early.
/// </summary>
/// <param name="After">Just after the lane's byte, which the thread has taken.</param>
/// <param name="Before">Just before the lane's byte.</param>
/// <param name="Start">The same, where a subject starts: nothing can be seen to the left.</param>
/// <param name="Taken">In every thread the byte to the left is one of these, or there is none.</param>
/// <param name="Once">There is at most one such place in a packet.</param>
internal readonly record struct Cursor(Signal After, Signal Before, Signal Start, ByteSet Taken, bool Once = false)
{
    public int Stage => Math.Max(After.Stage, Math.Max(Before.Stage, Start.Stage));
}
