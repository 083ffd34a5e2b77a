namespace RuleFab.Rtl.Gates;

internal static class FanOutTree
{
    /// <summary>
    /// Gives a signal to each of its readers through a tree of registers, in which no net drives more than
    /// <paramref name="limit"/> others. Each level is a stage later. Few enough readers get the signal itself.
    /// </summary>
    public static IEnumerable<Signal> Spread(this GateNetwork network, Signal signal, int readers, int limit)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, 2);
        var drivers = readers <= limit
            ? [signal]
            : network.Spread(signal, Bits.DivideUp(readers, limit), limit)
                .Select(driver => network.Copy(driver, $"{signal.Net.Name}_copy_"))
                .ToList();
        return Enumerable.Range(0, readers).Select(reader => drivers[reader % drivers.Count]);
    }
}
