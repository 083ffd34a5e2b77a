using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.TestSupport.Flows;

/// <summary>Some frames, and what a core that follows flows must say of them. Packets count from 1.</summary>
/// <param name="Send">Writes the frames. A handshake is three.</param>
/// <param name="Matches">Each end of <see cref="StreamCases.Text"/>, as <c>packet:end</c>.</param>
/// <param name="Flags">Each flagged packet, as <c>packet:reason</c>.</param>
internal sealed record StreamCase(Action<Wire> Send, string Matches, string Flags = "")
{
    /// <summary>What <c>scan</c> finds, where that is more, or in other packets.</summary>
    public string Scanned { get; init; } = Matches;

    public List<Packet> Packets()
    {
        var wire = new Wire();
        Send(wire);
        return [.. wire.Packets()];
    }
}

/// <summary>Model-written cases, whose results are worked out from the manual.</summary>
internal static class StreamCases
{
    public const string Text = "attack!!";

    private const Side Client = Side.Client, Server = Side.Server;

    public static OrderedDictionary<string, StreamCase> All { get; } = new()
    {
        ["whole"] = new(wire => wire.Connect().Ask("an attack!!"), "4:11"),
        ["cut once"] = new(wire => wire.Connect().Ask("an attack!! ", 6), "6:5"),
        ["cut in an answer"] = new(wire => wire.Connect().Answer("attack!!", 7), "6:1"),
        ["byte by byte"] = new(wire => wire.Connect().Ask("attack!!", 1, 2, 3, 4, 5, 6, 7), "18:1"),
        ["ends with a segment"] = new(wire => wire.Connect().Ask("attack!!ab", 8, 9), "4:8"),
        ["an answer between the halves"] = new(wire => wire.Connect().Ask("att").Answer("no").Ask("ack!!"), "8:5"),
        ["numbers that wrap"] = new(wire => wire.Connect(first: uint.MaxValue - 3).Ask("attack!!", 3, 5), "8:3"),
        ["picked up midway"] = new(wire => wire.Midway().Ask("attack!!", 4), "3:4"),
        ["a half each way"] = new(wire => wire.Connect().Ask("atta").Answer("ck!!"), ""),
        ["a half in each of two flows"] = new(wire => wire.Connect().Ask("atta").Wire.Connect().Ask("ck!!"), ""),
        ["a half in each of two datagrams"] = new(wire => wire.Udp("atta").Udp("ck!!").Udp("attack!!"), "3:8"),
        ["an overlap in the pattern"] = new(wire => Sent(wire, (0, "attac"), (2, "tack!!")), "5:6"),
        ["an overlap behind the pattern"] = new(wire => Sent(wire, (0, "attack!!"), (6, "!!xy")), "4:8"),
        ["repeated as one"] = new(
            wire => Sent(wire, (0, "0123456789at"), (12, "ta"), (0, "0123456789attack!!")), "6:18"),
        ["a repeat is not appended"] = new(wire => Sent(wire, (0, "ck!!"), (4, "atta"), (0, "ck!!")), ""),
        ["a repeat between the halves"] = new(wire => Sent(wire, (0, "atta"), (0, "atta"), (4, "ck!!")), "6:4"),
        ["a repeat is scanned alone"] = new(wire => Sent(wire, (0, "attack!!"), (0, "attack!!")), "4:8 5:8"),
        ["a keep-alive"] = new(wire => Sent(wire, (0, "atta"), (3, "?"), (3, ""), (4, "ck!!")), "7:4"),
        ["an overlap that differs"] = new(
            wire => Sent(wire, (0, "atta"), (0, "xxxxck!!"), (8, "")), "", "5:overlap 6:overlap")
        {
            Scanned = "5:8",
        },
        ["Fast Open"] = new(
            wire => wire.Midway().Segment(Client, -1, "atta", TcpFlags.Syn).Advance(Client, 4)
                .Segment(Server, -1, "", TcpFlags.Syn | TcpFlags.Ack).Ask("ck!!"),
            "3:4"),
        ["a reused port"] = new(
            wire => wire.Connect(clientPort: 5000).Ask("atta").Close().Connect(clientPort: 5000).Ask("ck!!attack!!", 8),
            "14:4"),
        ["a reused port, with no end"] = new(
            wire => wire.Connect(clientPort: 5000).Ask("atta").Wire.Connect(clientPort: 5000, first: 9000).Ask("ck!!"),
            ""),
        ["a forged reset"] = new(
            wire => wire.Connect().Ask("atta").Segment(Client, 4, "", TcpFlags.Reset).Ask("ck!!"), "7:4"),
        ["a forged SYN"] = new(
            wire => wire.Connect().Ask("atta").Segment(Client, 3, "", TcpFlags.Syn).Ask("ck!!"),
            "",
            "7:evicted 8:evicted")
        {
            Scanned = "7:4",
        },
        ["a forged SYN-ACK"] = new(
            wire => wire.Connect().Segment(Server, 3, "", TcpFlags.Syn | TcpFlags.Ack).Answer("attack!!", 4),
            "",
            "5:midstream 6:midstream 7:midstream 8:midstream")
        {
            Scanned = "7:4",
        },
        ["a forged SYN-ACK behind a hole"] = new(
            wire => wire.Connect().Answer("atta").Segment(Server, 8, "x")
                .Segment(Server, 8, "", TcpFlags.Syn | TcpFlags.Ack).Segment(Server, 9, "y").Segment(Server, 4, "ck!!"),
            "9:4"),
        ["two swapped"] = new(wire => Sent(wire, (4, "ck!!"), (0, "atta")), "5:8") { Scanned = "4:4" },
        ["the middle comes last"] = new(wire => Sent(wire, (0, "at"), (5, "k!"), (7, "!"), (2, "tac")), "7:6")
        {
            Scanned = "6:1",
        },
        ["two holes"] = new(wire => Sent(wire, (2, "ta"), (6, "!!"), (0, "at"), (4, "ck")), "7:4") { Scanned = "5:2" },
        ["cut behind a hole"] = new(wire => Sent(wire, (9, "atta"), (13, "ck!!")), "5:4"),
        ["a hole that is acknowledged"] = new(
            wire => Sent(wire, (0, "atta"), (9, "ck!!")).Advance(Client, 13).Ack(Server).Ask("attack!!"),
            "7:8",
            "6:gap 7:gap 8:gap"),
        ["a hole at the end"] = new(
            wire => Sent(wire, (0, "a")).Segment(Client, 5, "", TcpFlags.Fin | TcpFlags.Ack), "", "5:gap"),
        ["three reversed"] = new(wire => Sent(wire, (6, "!!"), (3, "ack"), (0, "att")), "", "5:gap 6:gap")
        {
            Scanned = "4:2",
        },
        ["swapped at the pickup"] = new(
            wire => wire.Midway().Segment(Client, 4, "ck!!").Segment(Client, 0, "atta"), "", "2:midstream"),
        ["fragments"] = new(
            wire => wire.Fragment("12345678attack!!", ..16).Fragment("12345678attack!!", 16..).Udp("x"),
            "2:8",
            "1:fragment 2:fragment 3:fragment"),
    };

    /// <summary>A handshake, and then segments of the client at these places.</summary>
    private static Connection Sent(Wire wire, params (int Place, string Text)[] segments) =>
        segments.Aggregate(wire.Connect(), (connection, one) => connection.Segment(Client, one.Place, one.Text));
}
