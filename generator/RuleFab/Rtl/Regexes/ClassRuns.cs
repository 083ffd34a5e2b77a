using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// Counted repeats of one class, with no state for each copy. A stretch is a run of bytes of the class, and an entry is
/// a lane at which a thread tries the repeat's first byte. Each method gives the lanes of a repeat's last byte.
/// </summary>
internal sealed class ClassRuns(GateNetwork network, string name, ByteSet set, Signal entry)
{
    /// <summary>Up to here a shift register is smaller than a counter of its own.</summary>
    public const int LongestPlain = 8;

    private Signal InSet => network.InSet(set);

    /// <summary>Only the earliest entry of a stretch matters, so one counter follows it.</summary>
    public Signal AtLeast(int bytes) => network.Streak(Entered(), bytes);

    /// <summary>Only the latest entry matters, so each one restarts the counter.</summary>
    public Signal OneTo(int bytes) => network.All(name, Entered(), !network.Streak(!entry, bytes));

    /// <summary>Where a stretch has at most one entry, a counter is enough for any bounds.</summary>
    public Signal FromOnlyEntry(int min, int max) =>
        network.All(name, AtLeast(min), !network.Streak(AtLeast(min), max - min + 2));

    /// <summary>
    /// Every entry matters, and waits in a shift register. That needs no clear input: all repeats of this class and
    /// length share a counter, which says that the stretch, and so the packet, is long enough.
    /// </summary>
    public Signal Exactly(int bytes) => network.All(
        name,
        entry.IsTrue() ? entry : network.Shifted(entry, bytes - 1),
        network.Shared((set, nameof(Exactly), bytes), () => network.Streak(InSet, bytes)));

    private Signal Entered() => entry.IsTrue() ? InSet : network.Latch(name, network.All(name, entry, InSet), InSet);
}
