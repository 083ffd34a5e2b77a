using System.Numerics;

namespace RuleFab.Rtl;

internal static class Bits
{
    /// <summary>The width of a field that holds 0 to <paramref name="largest"/>. No field is narrower than 1.</summary>
    public static int For(int largest) => BitOperations.Log2((uint)largest) + 1;

    public static bool IsSet(int value, int bit) => ((value >> bit) & 1) != 0;

    public static int DivideUp(int value, int divisor) => (value + divisor - 1) / divisor;

    public static int RoundUp(int value, int multiple) => DivideUp(value, multiple) * multiple;

    /// <summary>The least power of two that is no less than the count; 0 for 0.</summary>
    public static int PowerOfTwo(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)count);
}
