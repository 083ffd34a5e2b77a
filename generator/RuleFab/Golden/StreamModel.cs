using RuleFab.Rules.Model;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.Golden;

/// <summary>
/// Every match in the packets of a capture and in its TCP streams, with no limit of a core's. A match that is cut over
/// segments is reported once, in the packet of its last byte. A segment that is not next in its stream is also searched
/// alone, as it comes.
/// </summary>
/// <param name="carry">See <see cref="CarryLength"/>.</param>
/// <param name="search">Gives the matches of some bytes in order, and is told the packet that they end in.</param>
/// <param name="report">Is given each match with its packet.</param>
internal sealed class StreamModel(
    int carry, Func<ReadOnlyMemory<byte>, Packet, List<Match>> search, Action<Packet, Match> report)
{
    /// <summary>About the memory of a stream, without its bytes.</summary>
    private const int StreamBytes = 256;

    private readonly RecentFlows<Key, Stream> streams = new();

    /// <summary>Of all segments that wait.</summary>
    private long weight;

    /// <summary>The streams with data that were put out for lack of memory.</summary>
    public long Forgotten { get; private set; }

    public void Add(Packet packet)
    {
        var flags = packet.Header is { Transport: Transport.Tcp } tcp ? TcpSession.FlagsOf(tcp) : TcpFlags.Reset;
        var synchronises = flags.HasFlag(TcpFlags.Syn);
        if (flags.HasFlag(TcpFlags.Reset) || (packet.Bytes.IsEmpty && !synchronises))
        {
            SearchAlone(packet);
            return;
        }

        var (key, first) = (Key.Of(packet.Header!), unchecked(packet.Header!.TcpSequence + (synchronises ? 1u : 0)));
        if (streams.Touch(key, out var stream) && packet.Bytes.IsEmpty)
        {
            stream.Successor = stream.PlaceOf(first) == stream.Next ? null : first;
            return;
        }

        if (stream is null || stream.GivesWayTo(first, synchronises))
        {
            var start = stream?.Successor is { } announced && !synchronises ? announced : first;
            End(key);
            streams.Add(key, stream = new Stream(start));
        }

        Add(stream, stream.PlaceOf(first), packet);
        while (weight + ((long)streams.Count * (StreamBytes + carry)) > FlowLimits.FlowBytes)
        {
            var idlest = streams.RemoveIdlest();
            Flush(idlest);
            Forgotten += idlest.Next > 0 ? 1 : 0;
        }
    }

    /// <summary>Joins the segments that still wait behind holes.</summary>
    public void Finish()
    {
        while (streams.Count > 0)
        {
            Flush(streams.RemoveIdlest());
        }
    }

    private void Add(Stream stream, long start, Packet packet)
    {
        var (bytes, old) = (packet.Bytes, stream.Next - start);
        var isNext = old >= 0 && old < bytes.Length && stream.Held.Pieces.Count == 0
            && stream.Tail.AsSpan().EndsWith(bytes.Span[..(int)old]);
        if (isNext)
        {
            stream.Successor = null;
            Extend(stream, bytes[(int)old..], packet, (int)old, known: []);
            return;
        }

        SearchAlone(packet);
        weight -= stream.Held.Weight;
        var skipped = (int)Math.Clamp(old, 0, bytes.Length);
        stream.Held.Add(start + skipped, bytes.Span[skipped..], packet, sentFrom: start);
        HandOn(stream, skipsHoles: stream.Held.Pieces.Count > FlowLimits.HeldPieces);
        weight += stream.Held.Weight;
    }

    private void HandOn(Stream stream, bool skipsHoles)
    {
        while (stream.Held.Pieces is [var next, ..] && (skipsHoles || next.Start == stream.Next))
        {
            var piece = stream.Held.TakeFirst();
            (stream.Tail, stream.Next) = (piece.Start == stream.Next ? stream.Tail : [], piece.Start);
            var (offset, packet) = ((int)(piece.Start - piece.SentFrom), piece.Packet);
            Extend(stream, piece.Bytes, packet, offset, [.. search(packet.Bytes, packet)]);
        }
    }

    /// <param name="stream">Has reached these bytes.</param>
    /// <param name="bytes">A part of the packet.</param>
    /// <param name="packet">Gets the matches that end in them.</param>
    /// <param name="offset">Where they start in it.</param>
    /// <param name="known">Those that were reported when it came.</param>
    private void Extend(Stream stream, ReadOnlyMemory<byte> bytes, Packet packet, int offset, HashSet<Match> known)
    {
        byte[] window = [.. stream.Tail, .. bytes.Span];
        foreach (var found in search(window, packet).Where(match => match.End > stream.Tail.Length))
        {
            if (found with { End = found.End - stream.Tail.Length + offset } is var match && !known.Contains(match))
            {
                report(packet, match);
            }
        }

        (stream.Tail, stream.Next) = (window[Math.Max(window.Length - carry, 0)..], stream.Next + bytes.Length);
    }

    private void SearchAlone(Packet packet) => search(packet.Bytes, packet).ForEach(match => report(packet, match));

    private void End(Key key)
    {
        if (streams.Remove(key, out var stream))
        {
            Flush(stream);
        }
    }

    private void Flush(Stream stream)
    {
        weight -= stream.Held.Weight;
        HandOn(stream, skipsHoles: true);
    }

    private readonly record struct Key(bool IsIpv6, Peer From, Peer To)
    {
        public static Key Of(PacketHeader header) => new(header.IsIpv6, Peer.SenderOf(header), Peer.ReceiverOf(header));

        /// <summary>The record's own is a weighted sum, in which a sender can make all streams collide.</summary>
        public override int GetHashCode() => HashCode.Combine(From.Address, From.Port, To.Address, To.Port);
    }

    /// <summary>One direction of a connection. Places count from its first byte.</summary>
    private sealed class Stream(uint first)
    {
        public HeldBytes Held { get; } = new();

        /// <summary>The place of the first byte that has not been searched with those before it.</summary>
        public long Next { get; set; }

        public byte[] Tail { get; set; } = [];

        /// <summary>The first number of a connection between the same ends, for which a SYN has come.</summary>
        public uint? Successor { get; set; }

        /// <summary>Anyone can send a SYN that the receiver ignores. So only data shows a new stream.</summary>
        public bool GivesWayTo(uint sequence, bool synchronises) => PlaceOf(sequence) is var place
            && (place < Next || place > (Held.Pieces is [.., var last] ? last.End : Next))
            && (synchronises || (Successor is { } start && unchecked(sequence - start) <= ushort.MaxValue));

        public long PlaceOf(uint sequence) => Next + unchecked((int)(sequence - first - (uint)Next));
    }
}
