using RuleFab.Rtl.Gates;
using RuleFab.Rules.Conditions;

namespace RuleFab.Stages.WholeRules.Circuits;

/// <summary>
/// A truth value for each time from 0 on. Time t is the lane of byte t, and a packet of N bytes has one more lane, at
/// time N. What a rule makes of its last bytes may be known only at later times, which have no lane as the next packet
/// follows at once. But no byte arrives in them: so each of their values is logic over what is known at time N.
/// </summary>
/// <param name="live">Its value in the lanes up to time N.</param>
/// <param name="beyond">Builds its value at time N + k, in the network of verdicts.</param>
/// <param name="quiet">It is false from time N + <paramref name="quiet"/> on.</param>
internal sealed class Trace(Signal live, Func<int, Signal> beyond, long quiet)
{
    public const long NeverQuiet = long.MaxValue / 2;

    private Dictionary<int, Signal>? built;

    public Signal Live => live;

    public long Quiet => quiet;

    /// <summary>The times at which it is true, if no byte decides that.</summary>
    public Interval? Span { get; init; }

    /// <summary>Once true, it stays so.</summary>
    public bool Rises { get; init; }

    public bool IsNever => quiet == 0 && live.IsFalse();

    /// <summary>For a k below <see cref="Quiet"/>.</summary>
    public Signal Beyond(int k) => (built ??= []).TryGetValue(k, out var value) ? value : built[k] = beyond(k);
}
