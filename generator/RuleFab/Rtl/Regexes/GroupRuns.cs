using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// Long counted repeats of a group whose matches have one length. The group is built once, and its rounds are joined
/// by doubling: a gate and a shift register for each bit of the count. Each method gives the lanes of a last byte.
/// </summary>
/// <param name="network">Where it is built.</param>
/// <param name="name">Of its nets.</param>
/// <param name="round">A match of the group ends here, wherever it started.</param>
/// <param name="length">The bytes of a round.</param>
internal sealed class GroupRuns(GateNetwork network, string name, Signal round, int length)
{
    public Signal Exactly(Signal entry, int rounds) =>
        network.All(name, network.Delay(entry, (rounds * length) - 1), InRow(rounds));

    public Signal OneTo(Signal entry, int rounds)
    {
        if (rounds == 1)
        {
            return Exactly(entry, 1);
        }

        // The counts up to the larger half, and the same after the smaller half: together they are all.
        var (fewer, more) = (OneTo(entry, (rounds + 1) / 2), rounds / 2);
        return network.Any(name, fewer, network.All(name, network.Delay(fewer, more * length), InRow(more)));
    }

    /// <summary>So many rounds in a row end here. Two halves that overlap by a round make an odd count.</summary>
    private Signal InRow(int rounds)
    {
        if (rounds == 1)
        {
            return round;
        }

        var half = InRow((rounds + 1) / 2);
        return network.All(name, half, network.Delay(half, rounds / 2 * length));
    }
}
