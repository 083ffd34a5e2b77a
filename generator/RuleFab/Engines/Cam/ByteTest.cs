using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.Cam;

/// <summary>Some bits of one byte of the input, and what they must be.</summary>
/// <param name="Age">How many bytes before the end of the match it lies.</param>
/// <param name="Value">What it must equal.</param>
/// <param name="Mask">The bits that count.</param>
internal readonly record struct ByteTest(int Age, byte Value, byte Mask)
{
    public static ByteTest Of(Pattern pattern, int age)
    {
        var value = pattern.Bytes[pattern.Length - 1 - age];
        return new ByteTest(age, value, ByteDecoder.MaskOf(value, pattern.NoCase));
    }

    /// <summary>All that a pattern asks, from its last byte back.</summary>
    public static IEnumerable<ByteTest> Of(Pattern pattern) =>
        Enumerable.Range(0, pattern.Length).Select(age => Of(pattern, age));
}
