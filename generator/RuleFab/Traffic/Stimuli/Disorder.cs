using RuleFab.Rules.Model;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Random connections, with all that a network or an attacker may do to their segments.</summary>
/// <param name="random">The choices.</param>
/// <param name="text">Gives a message of about so many bytes.</param>
/// <param name="carry">The bytes of a stream that the core keeps.</param>
/// <param name="runBytes">Those that can wait behind a hole.</param>
internal sealed class Disorder(SplitMix random, Func<int, byte[]> text, int carry, int runBytes)
{
    private const int LongestSegment = 1400;

    /// <summary>The first of the flags of an IPv4 header, and of its length.</summary>
    private const int FlagsAt = 6, LengthAt = 2;

    /// <param name="connection">Makes the frames.</param>
    /// <param name="isHostile">Else its segments are only cut, repeated and a little out of order.</param>
    public IEnumerable<byte[]> Of(GeneratedConnection connection, bool isHostile)
    {
        var frames = Opening(connection, isHostile);
        for (var turns = 1 + random.Below(4); turns > 0; turns--)
        {
            var side = Sides.Both[random.Below(2)];
            var message =
                text(isHostile && OneIn(100) ? runBytes + random.Below(carry + 9) : random.Below(3 * (carry + 20)));
            foreach (var (from, to) in Arrivals(message.Length, isHostile))
            {
                var (place, bytes) = (connection.Received(side) + from, message[from..to]);
                frames.Add(isHostile && OneIn(12)
                    ? Tampered(connection, side, place, bytes)
                    : connection.Segment(side, place, bytes));
                frames.AddRange(OneIn(8) ? [Aside(connection, side, place + bytes.Length, isHostile)] : []);
            }

            connection.Advance(side, message.Length);
        }

        return [.. frames, .. Closing(connection)];
    }

    private bool OneIn(int count) => random.Below(count) == 0;

    private List<byte[]> Opening(GeneratedConnection connection, bool isHostile)
    {
        var (handshake, early) = (connection.Handshake().ToList(), text(random.Below(20)));
        switch (random.Below(isHostile ? 8 : 5))
        {
            case 0:
                connection.Advance(Side.Client, early.Length);
                return [connection.Segment(Side.Client, -1, early, TcpFlags.Syn), handshake[1]];
            case 1:
                return [handshake[0], .. handshake, handshake[1]];
            case 5:
                return [];
            case 6 or 7:
                return [handshake[random.Below(2)]];
            default:
                return handshake;
        }
    }

    private IEnumerable<byte[]> Closing(GeneratedConnection connection) => random.Below(6) switch
    {
        0 => [],
        1 => [connection.Send(Sides.Both[random.Below(2)], text(random.Below(2)), TcpFlags.Reset)],
        _ =>
        [
            .. Sides.Both.Select(side => connection.Send(side, OneIn(4) ? text(9) : [], TcpFlags.Fin | TcpFlags.Ack)),
            connection.Send(Side.Client, []),
        ],
    };

    /// <summary>The parts of a message, in the order in which they come.</summary>
    private List<(int From, int To)> Arrivals(int length, bool isHostile)
    {
        var most = Math.Min(Math.Max(1 + random.Below(length + 1), length / 12), LongestSegment);
        List<(int From, int To)> parts = [];
        for (var from = 0; from < length; from = parts[^1].To)
        {
            parts.Add((from, Math.Min(length, from + 1 + random.Below(most))));
        }

        for (var changes = parts.Count == 0 ? 0 : random.Below(4); changes > 0; changes--)
        {
            var at = random.Below(parts.Count);
            var (part, later) = (parts[at], at + random.Below(parts.Count - at));
            switch (random.Below(isHostile ? 5 : 4))
            {
                case 0:
                    parts.Insert(later, part);
                    break;
                case 1:
                    parts[at] = (part.From - random.Below(Math.Min(part.From, 2 * carry) + 1), part.To);
                    break;
                case 2 or 3:
                    parts.RemoveAt(at);
                    parts.Insert(OneIn(3) ? parts.Count : later, part);
                    break;
                default:
                    parts[at] = (OneIn(2) ? part.From : part.To, Math.Min(length, part.To + random.Below(3)));
                    break;
            }
        }

        return parts;
    }

    /// <summary>A segment with another byte, as a fragment, cut short, with no length, or far out of place.</summary>
    private byte[] Tampered(GeneratedConnection connection, Side side, int place, byte[] bytes)
    {
        var choice = random.Below(6);
        var shift = choice == 0 ? (random.Below(3) - 1) << (13 + random.Below(18)) : 0;
        var packet = connection.Packet(side, place + shift, bytes);
        var isIpv4 = packet[0] >> 4 == 4;
        packet[^1] ^= (byte)(choice is 1 or 2 && bytes.Length > 0 ? 1 << random.Below(8) : 0);
        packet[FlagsAt] |= (byte)(choice == 3 && isIpv4 ? 0x20 : 0);
        packet.AsSpan(isIpv4 ? LengthAt : 2 * LengthAt, choice == 4 ? 2 : 0).Clear();
        return connection.Frame(packet[..^(choice == 5 ? random.Below(bytes.Length + 1) : 0)]);
    }

    /// <summary>An ACK, a keep-alive or a datagram between the same ends; or a stray SYN, FIN or RST.</summary>
    private byte[] Aside(GeneratedConnection connection, Side side, int place, bool isHostile)
    {
        var udp = connection.HeaderOf(side) with { Protocol = (byte)IpProtocol.Udp, Transport = Transport.Udp };
        TcpFlags[] stray = [TcpFlags.Syn, TcpFlags.Syn | TcpFlags.Ack, TcpFlags.Fin | TcpFlags.Ack, TcpFlags.Reset];
        return random.Below(isHostile ? 6 : 3) switch
        {
            0 => connection.Send(side.Other(), []),
            1 => connection.Frame(FrameBuilder.Ip(udp, [], [], FrameBuilder.Transport(udp, [], text(9)))),
            2 => connection.Segment(side, connection.Received(side) - 1, []),
            3 => connection.Segment(side, place - 1, random.Noise(1)),
            _ => connection.Segment(Sides.Both[random.Below(2)], place - random.Below(2), [], stray[random.Below(4)]),
        };
    }
}
