using RuleFab.Rules.Model;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.Stages.Flows.Models;

/// <summary>A TCP segment or a UDP datagram, as the flow stage reads it.</summary>
/// <param name="Header">Its fields.</param>
/// <param name="Payload">The bytes that came.</param>
/// <param name="Announced">Those that its IP header announces.</param>
internal sealed record Segment(PacketHeader Header, ReadOnlyMemory<byte> Payload, int Announced)
{
    public bool IsTcp => Header.Transport == Transport.Tcp;

    public bool Resets => Has(TcpFlags.Reset);

    public bool Synchronises => !Resets && Has(TcpFlags.Syn);

    public bool Finishes => !Resets && Has(TcpFlags.Fin);

    public bool Acknowledges => Has(TcpFlags.Ack);

    /// <summary>It has bytes for a stream.</summary>
    public bool HasData => IsTcp && !Resets && !Payload.IsEmpty;

    /// <summary>The sequence number of its first byte.</summary>
    public uint Start => unchecked(Header.TcpSequence + (Synchronises ? 1u : 0));

    private bool Has(TcpFlags flag) => TcpSession.FlagsOf(Header).HasFlag(flag);
}
