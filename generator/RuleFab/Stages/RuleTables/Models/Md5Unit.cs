using System.Numerics;
using System.Runtime.InteropServices;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>MD5's function on one block (RFC 1321), which the framework does not give by itself.</summary>
internal sealed class Md5Unit
{
    private const int BlockBytes = 64;

    private readonly byte[] block = new byte[BlockBytes];
    private int filled;

    public static ImmutableArray<uint> First { get; } = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];

    /// <summary>What each of the 64 steps adds.</summary>
    public static ImmutableArray<uint> Sines { get; } =
        [.. Enumerable.Range(1, 64).Select(step => (uint)(Math.Abs(Math.Sin(step)) * 4294967296.0))];

    /// <summary>By how much the steps turn, four for each round.</summary>
    public static ImmutableArray<int> Turns { get; } = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

    public uint[] State { get; } = [.. First];

    /// <summary>The word of the block that a step adds.</summary>
    public static int WordOf(int step) =>
        (step / 16) switch { 0 => step, 1 => (5 * step) + 1, 2 => (3 * step) + 5, _ => 7 * step } % 16;

    public void Absorb(byte value) => block[filled++ % BlockBytes] = value;

    public void Digest()
    {
        var words = MemoryMarshal.Cast<byte, uint>(block);
        var (a, b, c, d) = (State[0], State[1], State[2], State[3]);
        for (var step = 0; step < Sines.Length; step++)
        {
            var mixed = (step / 16) switch
            {
                0 => (b & c) | (~b & d),
                1 => (d & b) | (~d & c),
                2 => b ^ c ^ d,
                _ => c ^ (b | ~d),
            };
            var sum = a + mixed + Sines[step] + words[WordOf(step)];
            (a, b, c, d) = (d, b + BitOperations.RotateLeft(sum, Turns[(4 * (step / 16)) + (step % 4)]), b, c);
        }

        (State[0], State[1], State[2], State[3]) = (State[0] + a, State[1] + b, State[2] + c, State[3] + d);
    }
}
