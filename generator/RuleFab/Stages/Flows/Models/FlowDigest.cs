using System.Buffers.Binary;
using System.Runtime.InteropServices;
using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab.Stages.Flows.Models;

/// <summary>A flow as the table knows it.</summary>
/// <param name="Stored">What its entry holds.</param>
/// <param name="Spread">Its low bits are the entry's set.</param>
/// <param name="FromLow">The packet comes from the lower of the two ends.</param>
internal readonly record struct FlowDigest(ulong Stored, uint Spread, bool FromLow)
{
    /// <summary>What the testbench drives the seed with.</summary>
    public const ulong TestSeed = 0x5eed_0123_4567_89ab;

    private const int Rounds = 4;

    /// <summary>Those of the last six rounds.</summary>
    private static readonly uint[] Constants = [0x060, 0x02c, 0x380, 0x0f0, 0x1a0, 0x012];

    public static FlowDigest Of(PacketHeader header, ulong seed = TestSeed)
    {
        var mask = header.IsIpv6 ? UInt128.MaxValue : uint.MaxValue;
        var (from, to) =
            ((header.Source & mask, header.SourcePort), (header.Destination & mask, header.DestinationPort));
        var fromLow = from.CompareTo(to) < 0;
        Span<byte> key = stackalloc byte[48];
        key.Clear();
        Write(key, fromLow ? from : to);
        Write(key[18..], fromLow ? to : from);
        key[36] = (byte)((header.Transport == Transport.Tcp ? 2 : 0) | (header.IsIpv6 ? 1 : 0));
        BinaryPrimitives.WriteUInt64LittleEndian(key[40..], seed);
        var state = MemoryMarshal.Cast<byte, uint>(key);
        Permute(state, Rounds);
        return new(((ulong)state[1] << 32) | state[0], state[2], fromLow);
    }

    /// <summary>The last rounds of Xoodoo, from Daemen and others, "The design of Xoodoo and Xoofff".</summary>
    /// <param name="state">Three planes of four lanes.</param>
    /// <param name="rounds">At most six.</param>
    public static void Permute(Span<uint> state, int rounds)
    {
        Span<uint> parity = stackalloc uint[4], west = stackalloc uint[12];
        foreach (var constant in Constants.AsSpan(^rounds))
        {
            for (var x = 0; x < 4; x++)
            {
                parity[(x + 1) % 4] = state[x] ^ state[4 + x] ^ state[8 + x];
            }

            for (var x = 0; x < 4; x++)
            {
                var effect = uint.RotateLeft(parity[x], 5) ^ uint.RotateLeft(parity[x], 14);
                west[x] = state[x] ^ effect ^ (x == 0 ? constant : 0);
                west[4 + ((x + 1) % 4)] = state[4 + x] ^ effect;
                west[8 + x] = uint.RotateLeft(state[8 + x] ^ effect, 11);
            }

            for (var x = 0; x < 4; x++)
            {
                var (a, b, c) = (west[x], west[4 + x], west[8 + x]);
                state[x] = a ^ (~b & c);
                state[4 + x] = uint.RotateLeft(b ^ (~c & a), 1);
                state[8 + ((x + 2) % 4)] = uint.RotateLeft(c ^ (~a & b), 8);
            }
        }
    }

    public int SetIn(FlowShape shape) => (int)(Spread % (uint)(shape.Entries / FlowShape.Ways));

    private static void Write(Span<byte> key, (UInt128 Address, ushort Port) end)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(key, end.Port);
        BinaryPrimitives.WriteUInt128LittleEndian(key[2..], end.Address);
    }
}
