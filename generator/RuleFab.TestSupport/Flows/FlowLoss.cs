using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.TestSupport.Flows;

/// <summary>Where a match ends: at a sequence number of its sender's stream, or at a byte of another packet.</summary>
internal readonly record struct MatchPlace(string Flow, Peer? Sender, long Packet, uint End, int Pattern)
{
    public static MatchPlace Of(Packet packet, Match match)
    {
        if (packet.Header is not { Transport: Transport.Tcp } tcp)
        {
            return new(FlowOf(packet), null, packet.Number, (uint)match.End, match.Pattern);
        }

        var first = unchecked(tcp.TcpSequence + (TcpSession.FlagsOf(tcp).HasFlag(TcpFlags.Syn) ? 1u : 0));
        return new(FlowOf(packet), Peer.SenderOf(tcp), 0, unchecked(first + (uint)match.End), match.Pattern);
    }

    public static string FlowOf(Packet packet) => packet.Header is null ? $"{packet.Number}" : FlowCase.NameOf(packet);
}

/// <summary>How what a core reported compares with the matches of <see cref="StreamModel"/>.</summary>
/// <param name="Flows">Those of TCP and UDP.</param>
/// <param name="FlaggedFlows">Of those.</param>
/// <param name="FlaggedBytes">The bytes of their frames.</param>
/// <param name="Matches">The model's.</param>
/// <param name="Lost">The model's that were not reported, in flows that have no flag.</param>
/// <param name="Invented">Reports in such flows that are not the model's.</param>
internal sealed record FlowLoss(
    int Flows, int FlaggedFlows, long FlaggedBytes, int Matches, List<MatchPlace> Lost, List<MatchPlace> Invented)
{
    /// <summary>Packets count from 1.</summary>
    public static FlowLoss Of(
        PatternSet patterns,
        List<Packet> packets,
        IEnumerable<(long Packet, Match Match)> reported,
        IEnumerable<long> flagged)
    {
        HashSet<MatchPlace> found = [];
        var literals = new LiteralModel(patterns);
        var model = new StreamModel(
            CarryLength.Of(patterns),
            (bytes, _) => literals.Matches(bytes.Span),
            (packet, match) => found.Add(MatchPlace.Of(packet, match)));
        packets.ForEach(model.Add);
        model.Finish();

        var seen = reported.Select(one => MatchPlace.Of(packets[(int)one.Packet - 1], one.Match)).ToHashSet();
        var excused = flagged.Select(packet => MatchPlace.FlowOf(packets[(int)packet - 1])).ToHashSet();
        var bytes = packets.Where(packet => packet.Header?.HasPorts == true)
            .AggregateBy(MatchPlace.FlowOf, 0L, (sum, packet) => sum + packet.Frame!.Bytes.Length)
            .ToList();
        var ofFlagged = bytes.FindAll(flow => excused.Contains(flow.Key));
        return new(
            bytes.Count,
            ofFlagged.Count,
            ofFlagged.Sum(flow => flow.Value),
            found.Count,
            [.. found.Except(seen).Where(one => !excused.Contains(one.Flow))],
            [.. seen.Except(found).Where(one => !excused.Contains(one.Flow))]);
    }
}
