using System.Numerics;
using System.Text.Json.Serialization;

namespace RuleFab.Rtl;

internal sealed record BitField(int Lsb, int Bits)
{
    [JsonIgnore]
    public int Msb => Lsb + Bits - 1;

    [JsonIgnore]
    public string Words => $"bits {Msb}:{Lsb}";

    public long Read(BigInteger word) => Read(word.ToByteArray());

    /// <summary>From a word's bytes, the lowest first. Those that it lacks are zero.</summary>
    public long Read(byte[] word)
    {
        var value = UInt128.Zero;
        for (var index = Math.Min(Msb / 8, word.Length - 1); index >= Lsb / 8; index--)
        {
            value = (value << 8) | word[index];
        }

        return (long)((value >> (Lsb % 8)) & ((UInt128.One << Bits) - 1));
    }
}
