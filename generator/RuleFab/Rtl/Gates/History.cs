namespace RuleFab.Rtl.Gates;

/// <summary>
/// Facts about the packet so far. Unlike <see cref="GateNetwork.Earlier"/>, none can see an earlier packet. Each is in
/// the stage of its inputs, and is built once.
/// </summary>
internal static class History
{
    /// <summary>Up to here a flip-flop for each byte is smaller than a counter.</summary>
    private const int LongestPlainStreak = 7;

    /// <summary>The lane is the packet's first.</summary>
    public static Signal First(this GateNetwork network) =>
        network.Shared(nameof(First), () => network.Named("first_byte", !network.PositionAtLeast(1)));

    /// <summary>So many lanes of the packet, or more, came before this one.</summary>
    public static Signal PositionAtLeast(this GateNetwork network, int bytes) => bytes <= 0
        ? network.True()
        : network.Shared(
            (nameof(PositionAtLeast), bytes), () => network.Streak(network.True(), bytes + 1, $"past{bytes}"));

    /// <summary>The signal held exactly so many bytes ago.</summary>
    public static Signal Delay(this GateNetwork network, Signal signal, int bytes) =>
        signal.IsFalse() || bytes == 0 ? signal
        : bytes <= network.Lanes ? network.Earlier(signal, bytes)
        : signal.IsTrue() ? network.PositionAtLeast(bytes)
        : network.All($"{signal.Net.Name}_ago{bytes}", network.Shifted(signal, bytes), network.PositionAtLeast(bytes));

    /// <summary>The signal held at each of the last so many bytes, of which the present one is the last.</summary>
    public static Signal Streak(this GateNetwork network, Signal signal, int bytes, string? name = null)
    {
        name ??= $"{(signal.Inverted ? "not_" : "")}{signal.Net.Name}_x{bytes}";
        return signal.IsFalse() && bytes > 0 ? signal
            : bytes > Math.Max(network.Lanes, LongestPlainStreak) ? network.Count(name, signal, bytes)
            : network.All(name, Enumerable.Range(0, bytes).Select(age => network.Earlier(signal, age)));
    }

    /// <summary>The signal held at one of the last so many bytes, of which the present one is the last.</summary>
    public static Signal Within(this GateNetwork network, Signal signal, int bytes) => bytes <= 1
        ? network.Any("never", Enumerable.Repeat(signal, bytes))
        : network.All(
            $"{signal.Net.Name}_within{bytes}",
            network.Latch($"{signal.Net.Name}_seen", signal, network.True()),
            !network.Streak(!signal, bytes));

    /// <summary>True from each byte with <paramref name="set"/>, while <paramref name="keep"/> holds.</summary>
    public static Signal Latch(this GateNetwork network, string name, Signal set, Signal keep) =>
        set.Net is Zero || keep.IsFalse() ? set : network.Once((nameof(Latch), set, keep), () => network.Feedback(
            Math.Max(set.Stage, keep.Stage),
            loop =>
            {
                var state = loop.Declare(name);
                return state.Set(network.Any(name, set, network.All($"{name.TrimEnd('_')}_kept", keep, state.Before)));
            }));
}
