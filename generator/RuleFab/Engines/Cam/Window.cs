using RuleFab.Rtl;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.Cam;

/// <summary>The last bytes of the input in a shift register, and comparators on them.</summary>
internal sealed class Window(GateNetwork network, bool registered)
{
    /// <summary>
    /// Every byte of a pattern tests this bit. It is kept twice, plain and inverted, and both read false before the
    /// packet: so no byte matches there, not even a zero, and the other bits need no clearing.
    /// </summary>
    private const int GuardBit = 7;

    private readonly Dictionary<ByteTest, Signal> comparators = [];

    /// <summary>A signal for each bit of a test, true where the input agrees.</summary>
    public IEnumerable<Signal> BitsOf(ByteTest test) =>
        from bit in Enumerable.Range(0, 8).Reverse()
        where Bits.IsSet(test.Mask, bit)
        let literal = Bits.IsSet(test.Value, bit) ? network.Data[bit] : !network.Data[bit]
        select network.Earlier(literal, test.Age, bit == GuardBit ? BeforePacket.False : BeforePacket.Anything);

    /// <summary>The paper's comparator of one character: a LUT for each nibble, and one that joins them.</summary>
    public Signal Compare(ByteTest test)
    {
        if (!comparators.TryGetValue(test, out var equal))
        {
            Signal[] nibbles =
            [
                Gate($"at{test.Age}_high_{test.Value >> 4:x}", BitsOf(test with { Mask = (byte)(test.Mask & 0xf0) })),
                Gate($"at{test.Age}_low_{test.Value & 0xf:x}", BitsOf(test with { Mask = 0x0f })),
            ];
            comparators[test] = equal = Gate($"at{test.Age}_is_{test.Value:x2}", nibbles);
        }

        return equal;
    }

    private Signal Gate(string name, IEnumerable<Signal> inputs) =>
        network.Gate(GateKind.And, name, inputs, registered);
}
