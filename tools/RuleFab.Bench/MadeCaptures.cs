using System.Runtime.InteropServices;
using RuleFab.Rules.Model;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.Bench;

/// <summary>Captures that the benchmark writes. Each method returns the path that it is given.</summary>
internal static class MadeCaptures
{
    /// <summary>Each capture starts a day after the one before, and each round has addresses of its own.</summary>
    public static string WriteMix(string path, int rounds)
    {
        var captures = FlowCase.AllIn(Path.Combine(FlowCase.Shared, "mix"))
            .Select(one => TrafficFiles.Read([one.Capture], _ => { }).Select(packet => packet.Frame!).ToList())
            .ToList();
        using var file = File.Create(path);
        file.Write(CaptureBuilder.Little.PcapHeader());
        var start = DateTime.UnixEpoch.AddYears(30);
        foreach (var (round, frames) in Enumerable.Range(0, rounds)
            .SelectMany(round => captures.Select(one => (round, one))))
        {
            start = start.AddDays(1);
            foreach (var frame in frames)
            {
                var time = start + (frame.Time - frames[0].Time);
                file.Write(Wire.Record(new Frame(LinkType.Ethernet, Readdressed(frame, round)) { Time = time }));
            }
        }

        return path;
    }

    /// <summary>Ethernet frames, all at one time.</summary>
    public static string WriteFrames(string path, IEnumerable<byte[]> frames)
    {
        var records =
            frames.Select(bytes => Wire.Record(new Frame(LinkType.Ethernet, bytes) { Time = DateTime.UnixEpoch }));
        File.WriteAllBytes(path, [.. CaptureBuilder.Little.PcapHeader(), .. records.SelectMany(record => record)]);
        return path;
    }

    /// <summary>A copy in which every TCP segment is cut into pieces of 1 to so many bytes.</summary>
    public static string WriteCut(string path, string capture, int mostBytes)
    {
        var random = new SplitMix(1);
        var frames = TrafficFiles.Read([capture], _ => { }).SelectMany(packet =>
            packet is { Header: { Transport: Transport.Tcp, FragmentBits: 0 or 2 } header, Bytes.IsEmpty: false }
                ? Pieces(header, packet.Bytes).Select(bytes => new Frame(LinkType.Ethernet, bytes))
                : [new Frame(LinkType.Ethernet, FrameBuilder.AsEthernet(packet.Frame!))]);
        return WriteFrames(path, frames.Select(frame => frame.Bytes.ToArray()));

        IEnumerable<byte[]> Pieces(PacketHeader header, ReadOnlyMemory<byte> bytes)
        {
            // A SYN takes a sequence number of its own, and a FIN belongs behind the last byte.
            var flags = TcpSession.FlagsOf(header);
            for (var (from, to) = (0, 0); to < bytes.Length; from = to)
            {
                to = flags.HasFlag(TcpFlags.Syn)
                    ? bytes.Length
                    : Math.Min(from + 1 + random.Below(mostBytes), bytes.Length);
                var piece = header with
                {
                    TcpSequence = unchecked(header.TcpSequence + (uint)from),
                    TcpFlags = (byte)(to < bytes.Length ? flags & ~TcpFlags.Fin : flags),
                };
                var packet = FrameBuilder.Ip(piece, [], [], FrameBuilder.Transport(piece, [], bytes.Span[from..to]));
                yield return FrameBuilder.Ethernet([], piece.IsIpv6 ? EtherType.Ipv6 : EtherType.Ipv4, packet);
            }
        }
    }

    /// <summary>
    /// New flows of one frame each. Among them, connections send the two halves of a text, up to a tenth of the flood
    /// apart.
    /// </summary>
    public static string WriteFlood(string path, int flows, TcpFlags flags, string payload, string text)
    {
        const int Victims = 2000;
        var (wire, waiting, random) = (new Wire(), new PriorityQueue<Connection, int>(), new SplitMix(1));
        foreach (var flow in Enumerable.Range(0, flows))
        {
            var header = Wire.Header(Transport.Tcp, 1025, 80, client: (uint)flow + 1);
            wire.Add(header with { TcpFlags = (byte)flags }, payload);
            if (flow % (flows / Victims) == 0)
            {
                var victim = wire.Connect().Ask(text[..(text.Length / 2)]);
                waiting.Enqueue(victim, Math.Min(flow + random.Below(flows / 10), flows - 1));
            }

            while (waiting.TryPeek(out _, out var due) && due == flow)
            {
                waiting.Dequeue().Ask(text[(text.Length / 2)..]);
            }
        }

        File.WriteAllBytes(path, wire.Pcap());
        return path;
    }

    /// <summary>The last byte but one of both addresses changes, so that they stay in their private networks.</summary>
    private static byte[] Readdressed(Frame frame, int round)
    {
        var bytes = FrameBuilder.AsEthernet(frame).ToArray();
        if (IpLayer.Decode(new Frame(LinkType.Ethernet, bytes).NetworkLayer().IpPacket) is { IpHeaders: var headers })
        {
            var ip = MemoryMarshal.AsMemory(headers).Span;
            var (source, destination) = ip[0] >> 4 == 6 ? (22, 38) : (14, 18);
            ip[source] ^= (byte)round;
            ip[destination] ^= (byte)round;
        }

        return bytes;
    }
}
