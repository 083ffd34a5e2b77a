using RuleFab.Traffic;
using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.Flows.Models;

/// <summary>What the flow stage makes of a frame.</summary>
/// <param name="Text">What the matcher is given.</param>
/// <param name="Label">That of its last result.</param>
/// <param name="IsFlaggedLate">Its flag showed only at its end, so earlier results may lack it.</param>
internal sealed record FlowOutcome(ScannedText Text, FlowLabel Label, bool IsFlaggedLate = false);

/// <summary>
/// What the flow stage must do, frame by frame. It knows the hardware's sizes, so it tells every flag in advance. Tests
/// hold it against the golden model of streams, which has no limits: a flow that is not flagged loses no match.
/// </summary>
internal sealed class FlowStageModel(FlowShape shape)
{
    /// <summary>A stream's first sequence number is known until so many bytes have come.</summary>
    private const int Remembered = 1 << 15;

    /// <summary>A segment from further back is of another connection.</summary>
    private const int OldestRepeat = 1 << 24;

    private readonly TableModel table = new(shape);
    private readonly HoleModel holes = new(shape.Holes);
    private readonly Dictionary<int, Flow> flows = [];

    /// <inheritdoc cref="TableModel.Fill"/>
    public int Fill => table.Fill;

    public FlowOutcome Follow(ParsedFrame frame)
    {
        var segment = frame.Packet is { } packet && PacketHeader.Of(packet) is { HasPorts: true } header
            ? new Segment(header, frame.Payload, frame.AnnouncedLength)
            : null;
        return Follow(segment, frame.Payload, FlowLabel.Of(frame).Reason);
    }

    /// <param name="segment">Null unless it has ports.</param>
    /// <param name="payload">Its bytes.</param>
    /// <param name="flagged">The reason that it comes with.</param>
    public FlowOutcome Follow(Segment? segment, ReadOnlyMemory<byte> payload, FlowReason flagged)
    {
        var (label, tracks, restarts) = segment is null ? default : table.Find(segment);
        var (alone, found) = (new ScannedText(payload), First(flagged, label.Reason));
        if (!label.Followed)
        {
            return new(alone, label with { Reason = found });
        }

        if (label.Opens)
        {
            flows[label.Number] = new Flow();
            holes.Remove(hole => hole.Flow == label.Number);
        }

        var flow = flows[label.Number];
        var stream = !tracks ? null : restarts
            ? flow.Streams[label.ToClient] = new Stream(segment!, shape.Carry)
            : flow.Streams[label.ToClient];
        flow.Reason = First(flow.Reason, found, stream?.IsStray(segment!) == true ? FlowReason.Midstream : default);
        var (text, reason, isLate) =
            flow.Reason == default ? Order(flow, label, segment!, stream) : (alone, flow.Reason, false);
        holes.Remove(hole => hole.Flow == label.Number && flow.Reason != default);
        return new(text, label with { Reason = reason }, isLate);
    }

    private static FlowReason First(params FlowReason[] reasons) => Array.Find(reasons, reason => reason != default);

    private static int Distance(uint from, uint to) => unchecked((int)(to - from));

    /// <summary>A flow that is not yet given up. Bytes that differ flag it, but its streams go on.</summary>
    private (ScannedText, FlowReason, bool IsLate) Order(Flow flow, FlowLabel label, Segment segment, Stream? stream)
    {
        var (alone, differed) = (new ScannedText(segment.Payload), flow.Differs);
        var missing = stream is null ? 0 : Distance(stream.Next, segment.Start);
        if (missing > 0 && shape.DropsEarly)
        {
            return (alone, FlowReason.Gap, false);
        }

        var own = holes.Of(label.Number);
        if ((missing > 0 || flow.Holes > 0) && IsHopeless(flow, own, label, segment, missing))
        {
            return (alone, flow.Reason = FlowReason.Gap, false);
        }

        var text = segment.HasData
            ? Add(flow, stream!, own.FindAll(hole => hole.ToClient == label.ToClient), label, segment)
            : alone;
        stream?.Advance(segment);
        var reason = First(flow.Reason, flow.Differs ? FlowReason.Overlap : default);
        return (text, reason, reason != default && (flow.Reason != default || !differed));
    }

    /// <summary>Whether a hole of its flow can no longer be filled in the one way that the hardware knows.</summary>
    private bool IsHopeless(Flow flow, List<Hole> own, FlowLabel label, Segment segment, int missing)
    {
        var mine = own.Where(hole => hole.ToClient == label.ToClient)
            .OrderBy(hole => Distance(segment.Start, hole.Start));
        return shape.Holes == 0 || own.Count != flow.Holes || segment.Finishes || segment.Resets
            || missing > (segment.HasData ? FlowShape.WidestHole : 0)
            || own.Exists(hole => hole.ToClient != label.ToClient && segment.Acknowledges
                && (Distance(hole.From, segment.Header.TcpAcknowledgment) << 6) > 0)
            || mine.Where((hole, place) =>
                Touches(segment, hole) && (place > 0 || Distance(hole.From, segment.Start) > 0)).Any();
    }

    private static bool Touches(Segment segment, Hole hole) => segment.HasData
        && Distance(segment.Start, hole.From) < segment.Announced && Distance(segment.Start, hole.Start) > 0;

    private ScannedText Add(Flow flow, Stream stream, List<Hole> mine, FlowLabel label, Segment segment)
    {
        if (mine.Find(hole => Touches(segment, hole)) is { } filled)
        {
            return FillHole(flow, stream, filled, segment);
        }

        var isEarly = Distance(stream.Next, segment.Start) > 0;
        var last = isEarly
            ? new Hole(label.Number, label.ToClient, segment.Start, new(shape.RunBytes, segment.Start))
            {
                From = stream.Next,
            }
            : mine.MaxBy(hole => Distance(segment.Start, hole.Start));
        if (last is not null && Distance(last.Start, segment.Start) < 0)
        {
            return new(segment.Payload);
        }

        var text = Join(flow, last?.Run ?? stream.Tail, segment);
        if (last is not null && Distance(last.Start, segment.Start) + segment.Payload.Length > shape.RunBytes)
        {
            flow.Reason = FlowReason.Gap;
        }
        else if (isEarly)
        {
            holes.Add(last!);
            flow.Holes++;
        }

        return text;
    }

    private ScannedText FillHole(Flow flow, Stream stream, Hole hole, Segment segment)
    {
        var text = Join(flow, stream.Tail, segment);
        hole.From = stream.Tail.End;
        if (hole.From != hole.Start)
        {
            flow.Reason = Distance(hole.Start, hole.From) > 0 ? FlowReason.Gap : default;
            return text;
        }

        stream.Tail.Append(hole.Run.Bytes);
        holes.Remove(one => ReferenceEquals(one, hole));
        flow.Holes--;
        return text with { Bytes = (byte[])[.. text.Bytes.Span, .. hole.Run.Bytes] };
    }

    private ScannedText Join(Flow flow, StreamTail tail, Segment segment)
    {
        var (text, differs) = tail.Join(segment, shape.Carry);
        flow.Differs |= differs;
        return text;
    }

    private sealed class Flow
    {
        /// <summary>By whether they go to the client.</summary>
        public Dictionary<bool, Stream> Streams { get; } = [];

        /// <summary>Why it was given up, and is scanned packet by packet.</summary>
        public FlowReason Reason { get; set; }

        public bool Differs { get; set; }

        /// <summary>Those that it has left and not filled. Another flow may have taken their places.</summary>
        public int Holes { get; set; }
    }

    private sealed class Stream(Segment first, int carry)
    {
        private readonly bool isMidway = !first.Synchronises;
        private long seen;

        /// <summary>What lies before its first hole.</summary>
        public StreamTail Tail { get; } = new(carry, first.Start);

        /// <summary>The sequence number behind its last byte.</summary>
        public uint Next { get; private set; } = first.Start;

        /// <summary>It may start before the first byte that was seen, or that a forged SYN announced.</summary>
        public bool IsStray(Segment segment) => segment.HasData && Distance(segment.Start, Next) is var old
            && (old >= OldestRepeat || ((isMidway || seen < Remembered) && old > Math.Min(seen, Remembered - 1)));

        public void Advance(Segment segment)
        {
            var more = Math.Max(Distance(Next, segment.Start) + (segment.HasData ? segment.Payload.Length : 0L), 0);
            (Next, seen) = (unchecked(Next + (uint)more), seen + more);
        }
    }
}
