namespace RuleFab.Rtl.Gates;

/// <summary>
/// One pass over logic that reads its own past. Lane 1 needs the states of lane 0 in the same beat, and so on, but a
/// vector that feeds itself is a combinational loop to many tools. So the logic is built once for each lane, and each
/// pass reads the one before and is right in one more lane. Synthesis finds the passes equal wherever they are right,
/// and keeps one.
/// </summary>
/// <remarks>What depends on a state may only go through gates with no register, and further states.</remarks>
internal sealed class FeedbackLoop(Func<int, string, Signal> before)
{
    private readonly List<State> states = [];

    public IEnumerable<Signal> Values =>
        states.Select(state => state.Value ?? throw new InvalidOperationException("A state was never set."));

    public State Declare(string name)
    {
        states.Add(new State(before(states.Count, name)));
        return states[^1];
    }

    internal sealed class State(Signal before)
    {
        /// <summary>Its value one byte earlier; false at a packet's first byte.</summary>
        public Signal Before => before;

        public Signal? Value { get; private set; }

        public Signal Set(Signal value) => (Value = value).Value;
    }
}
