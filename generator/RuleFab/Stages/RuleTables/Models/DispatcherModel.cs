using System.Runtime.InteropServices;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Traffic.Flows;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>The wide filter, the handshakes and the choice of a processor.</summary>
internal sealed class DispatcherModel(TableShape shape, FlowShape flows, int width)
{
    private const Facts EitherWay = Facts.ToServer | Facts.ToClient | Facts.Established | Facts.Unestablished;

    private readonly Dictionary<int, Session> sessions = [];
    private readonly int rowBits = flows.NumberBits - int.Log2(shape.Processors);
    private int turn;

    public Job Dispatch(Arrival packet, TableSet tables, int generation)
    {
        var (header, label) = (packet.Header, packet.Label);
        var (facts, isMidway) = Greet(packet, generation);
        var isOwned = facts.HasFlag(Facts.Streams);
        facts &= label.Reason == FlowReason.None ? ~Facts.None : ~Facts.Streams;
        if (header is { HasPorts: true })
        {
            var isUdp = header.Transport == Transport.Udp;
            var asked = tables.Image.Ports[TableMap.IndexOf(header.SourcePort, isUdp)]
                | tables.Image.Ports[TableMap.IndexOf(header.DestinationPort, isUdp)];
            facts |= ((asked & RuleImage.ReadsHeader) != 0 ? Facts.PortReadsHeader : 0)
                | ((asked & RuleImage.ReadsPayload) != 0 && packet.PayloadBytes > 0 ? Facts.PortReadsPayload : 0);
        }

        var (marks, isTooLong) = (MarksOf(packet, facts, tables), packet.Text.Bytes.Length > shape.LongestText);
        var isInspected = header is not null && !isTooLong
            && (marks.Count > 0 || (facts & (Facts.Streams | Facts.HasHeaderRules | Facts.PortReadsPayload)) != 0);
        var reason = isTooLong ? FlowReason.TooLong
            : isMidway && tables.Image.NeedsFlows ? FlowReason.Midstream
            : packet.IsTunnelled && tables.Image.ReadsOuterHeaders ? FlowReason.Tunnel
            : FlowReason.None;
        var processor = isOwned ? label.Number >> rowBits : turn;
        turn = (turn + (isInspected && !isOwned ? 1 : 0)) % shape.Processors;
        return new(packet, facts, processor, isInspected, marks, reason) { Row = label.Number & ((1 << rowBits) - 1) };
    }

    private List<uint> MarksOf(Arrival packet, Facts facts, TableSet tables)
    {
        var salt = !facts.HasFlag(Facts.Tcp) ? Key.OfDatagrams
            : facts.HasFlag(Facts.FromServer) ? Key.ToClient
            : Key.ToServer;
        var (marks, window) = (new List<uint>(), 0UL);
        var text = packet.Text.Bytes.Span;
        for (var at = 0; at < text.Length; at++)
        {
            window = (window << 8) | AsciiCase.Fold(text[at]);
            var place = at - packet.Text.Lead;
            if (place < 0 || !(tables.Wide[0].Passes(Key.In(window, KeyKind.Long, salt))
                || tables.Wide[1].Passes(Key.In(window, KeyKind.Middle, salt))
                || tables.Wide[2].Passes(Key.In(window, KeyKind.Short, salt, place))))
            {
                continue;
            }

            if (marks is [.., var last] && (ushort)last / width == at / width)
            {
                marks[^1] = TableWriter.Halves((ushort)last, at);
            }
            else
            {
                marks.Add(TableWriter.Halves(at, at));
            }
        }

        return marks;
    }

    /// <summary>Follows the handshake. Data that comes without one is midway.</summary>
    private (Facts Facts, bool IsMidway) Greet(Arrival packet, int generation)
    {
        var (header, label) = (packet.Header, packet.Label);
        var flags = header?.Transport == Transport.Tcp ? TcpSession.FlagsOf(header) : 0;
        var (resets, acks) = (flags.HasFlag(TcpFlags.Reset), flags.HasFlag(TcpFlags.Ack));
        var syn = flags.HasFlag(TcpFlags.Syn) && !resets;
        var facts = (syn ? Facts.Syn : 0) | (label.ToClient ? Facts.FromServer : 0) | header?.Transport switch
        {
            Transport.Tcp => Facts.Tcp,
            Transport.Udp => Facts.Udp,
            Transport.Icmp => Facts.Icmp,
            Transport.Other => Facts.OtherTransport,
            _ => Facts.None,
        };
        if (!label.Followed)
        {
            return (facts | EitherWay | Facts.Greets, false);
        }

        ref var kept = ref CollectionsMarshal.GetValueRefOrAddDefault(sessions, label.Number, out _);
        var (old, isTcp) = (label.Opens ? default : kept, facts.HasFlag(Facts.Tcp));
        var (hasPayload, closes) = (packet.PayloadBytes > 0, resets || flags.HasFlag(TcpFlags.Fin));
        var (hasData, asks, answers) =
            (isTcp && hasPayload && !resets, syn && !acks, syn && acks && label.ToClient && old.IsAsked);
        var opens = isTcp ? old.IsAnswered && acks && !syn && !resets && !label.ToClient : label.ToClient;
        var isInOrder = asks || answers || (old.IsAnswered && !syn && (acks || !hasData));
        var (side, isNew) = (label.ToClient ? 2 : 1, old.Generation != generation || (opens && !old.IsOpen));
        kept = new(
            old.IsAsked || asks,
            old.IsAnswered || answers,
            old.IsOpen || opens,
            old.HasData || hasData,
            old.IsFlagged || (hasData && !isInOrder)
                || (label.Reason != 0 && !(flows.DropsEarly && label.Reason == FlowReason.Gap)),
            (isNew ? 0 : old.Greeted) | side,
            generation);

        var streams = !old.IsFlagged && isInOrder && (hasData || syn || (closes && !hasPayload));
        var isSure = isTcp && kept.IsAsked && !old.IsFlagged
            && (syn ? !hasData : old.IsOpen || (opens && hasData) || (!old.IsAnswered && !hasData));
        facts |= isTcp && !isSure ? EitherWay
            : (label.ToClient ? Facts.ToClient : Facts.ToServer)
                | (kept.IsOpen && !syn ? Facts.Established : Facts.Unestablished);
        facts |= (isSure ? Facts.Sure : 0) | (streams ? Facts.Streams : 0) | (closes ? Facts.Closes : 0)
            | (syn && !(old.IsAnswered && old.HasData) ? Facts.Restarts : 0)
            | (syn || isNew || (old.Greeted & side) == 0 ? Facts.Greets : 0);
        return (facts, hasData && !isInOrder);
    }

    /// <summary>A bit of <c>Greeted</c> is for each direction.</summary>
    private readonly record struct Session(
        bool IsAsked, bool IsAnswered, bool IsOpen, bool HasData, bool IsFlagged, int Greeted, int Generation);
}
