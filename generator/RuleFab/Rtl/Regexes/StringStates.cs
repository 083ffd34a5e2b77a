using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// One state for a whole string. Its bytes are read from delay lines of the decoders, which all regexes share, so a
/// 4-input LUT takes three of them and no byte has a flip-flop of its own.
/// </summary>
/// <param name="network">Where it is built.</param>
/// <param name="longest">The most bytes of one string, and so the length of the delay lines.</param>
internal sealed class StringStates(GateNetwork network, int longest)
{
    private const int Shortest = 3;

    /// <summary>The delay lines pay only where many strings share them.</summary>
    public static int LongestFor(long states) => states switch
    {
        < 200 => 1,
        < 1200 => 4,
        < 3000 => 6,
        _ => 9,
    };

    /// <summary>
    /// The string that these items start with, or none if it would not pay. Unless every lane is an entry, its first
    /// byte does not come again in it.
    /// </summary>
    public ByteSet[] AtStartOf(ReadOnlySpan<RegexNode> items, Signal entry)
    {
        var sets = new List<ByteSet>();
        while (sets.Count < Math.Min(longest, items.Length)
            && items[sets.Count] is RegexNode.Bytes { Set: { Count: 1 or 2 } set }
            && (sets is [] || entry.IsTrue() || !set.Overlaps(sets[0])))
        {
            sets.Add(set);
        }

        return sets.Count >= Shortest && entry.Stage <= ClassDecoder.Stage ? [.. sets] : [];
    }

    /// <summary>
    /// True at the string's last byte, where its first was an entry. The state holds whether the latest such byte was
    /// one, and where the string has matched, the latest is the string's own.
    /// </summary>
    public Signal Match(string name, ByteSet[] sets, Signal entry)
    {
        var first = network.InSet(sets[0]);
        var entered = entry.IsTrue()
            ? entry
            : network.Earlier(network.Latch($"{name}began_", network.All(name, entry, first), !first), 1);
        var bytes = sets.Select((set, index) => network.Earlier(network.InSet(set), sets.Length - 1 - index));
        return network.All($"{name}string_", [entered, .. bytes]);
    }
}
