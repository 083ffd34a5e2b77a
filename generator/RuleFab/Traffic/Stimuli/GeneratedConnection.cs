using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Makes the frames of one TCP connection. Places count from the first byte of a side's stream.</summary>
/// <param name="header">That of the client's packets.</param>
/// <param name="firsts">The sequence number of each side's first byte.</param>
/// <param name="link">Puts an IP packet into a frame.</param>
internal sealed class GeneratedConnection(PacketHeader header, BySide<uint> firsts, Func<byte[], byte[]> link)
{
    private readonly int[] received = [0, 0];

    public IEnumerable<byte[]> Handshake() =>
        [Segment(Side.Client, -1, [], TcpFlags.Syn), Segment(Side.Server, -1, [], TcpFlags.Syn | TcpFlags.Ack)];

    /// <summary>Where a side's next message starts.</summary>
    public int Received(Side side) => received[(int)side];

    /// <summary>So many more bytes of a side are acknowledged from now on.</summary>
    public void Advance(Side side, int bytes) => received[(int)side] += bytes;

    /// <summary>A side's next bytes, in one segment.</summary>
    public byte[] Send(Side side, ReadOnlySpan<byte> bytes, TcpFlags flags = TcpFlags.Ack)
    {
        var frame = Segment(side, Received(side), bytes, flags);
        Advance(side, bytes.Length);
        return frame;
    }

    public byte[] Segment(Side side, int place, ReadOnlySpan<byte> bytes, TcpFlags flags = TcpFlags.Ack) =>
        link(Packet(side, place, bytes, flags));

    public byte[] Frame(byte[] packet) => link(packet);

    public byte[] Packet(Side side, int place, ReadOnlySpan<byte> bytes, TcpFlags flags = TcpFlags.Ack)
    {
        var own = HeaderOf(side) with
        {
            TcpSequence = unchecked(firsts[side] + (uint)place),
            TcpAcknowledgment = unchecked(firsts[side.Other()] + (uint)Received(side.Other())),
            TcpFlags = (byte)flags,
        };
        return FrameBuilder.Ip(own, [], [], FrameBuilder.Transport(own, [], bytes));
    }

    public PacketHeader HeaderOf(Side side) => side == Side.Client ? header : header.Reversed();
}
