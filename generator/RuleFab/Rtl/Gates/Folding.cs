namespace RuleFab.Rtl.Gates;

/// <summary>Gates with no register that leave out constants and repeated inputs, and may so need no net.</summary>
internal static class Folding
{
    public static bool IsFalse(this Signal signal) => signal is { Net: Zero, Inverted: false };

    public static bool IsTrue(this Signal signal) => signal is { Net: Zero, Inverted: true };

    public static Signal All(this GateNetwork network, string name, params IEnumerable<Signal> inputs) =>
        network.Fold(GateKind.And, name, inputs, neutral: network.True());

    public static Signal Any(this GateNetwork network, string name, params IEnumerable<Signal> inputs) =>
        network.Fold(GateKind.Or, name, inputs, neutral: network.False());

    private static Signal Fold(
        this GateNetwork network, GateKind kind, string name, IEnumerable<Signal> inputs, Signal neutral)
    {
        var open = inputs.ToList();
        open.RemoveAll(input => input.Net is Zero && input.Inverted == neutral.Inverted);
        open = open.Count < 2 || (open is [var a, var b] && a != b) ? open : [.. open.Distinct()];
        return open.Count == 0 ? neutral
            : open.Exists(input => input.Net is Zero) ? !neutral
            : network.Gate(kind, name, open, registered: false);
    }
}
