using System.Runtime.InteropServices;

namespace RuleFab.Stages.Flows.Models;

/// <summary>What the table says of a segment.</summary>
/// <param name="Label">Its flow.</param>
/// <param name="Tracks">Its sequence number counts.</param>
/// <param name="Restarts">That is the first of its direction.</param>
internal readonly record struct Lookup(FlowLabel Label, bool Tracks = false, bool Restarts = false);

/// <summary>The flow table, in a time too short for any entry to age out.</summary>
internal sealed class TableModel(FlowShape shape)
{
    private readonly Dictionary<int, FlowSet> sets = [];
    private long clock;

    /// <summary>A lower one makes room first.</summary>
    private enum Rank
    {
        Free,
        Loose,
        Opening,
        Live,
    }

    /// <summary>The flows that have not ended.</summary>
    public int Fill { get; private set; }

    public Lookup Find(Segment segment)
    {
        var digest = FlowDigest.Of(segment.Header);
        var set = CollectionsMarshal.GetValueRefOrAddDefault(sets, digest.SetIn(shape), out _) ??= new FlowSet();
        var way = Array.FindIndex(set.Ways, entry => entry.Digest == digest.Stored);
        var (isKnown, asks) = (way >= 0, segment is { Synchronises: true, Acknowledges: false });
        var isSuspect = !isKnown && segment.IsTcp && set.IsScarred;
        if (!isKnown)
        {
            if (segment is { IsTcp: true, Synchronises: false, HasData: false })
            {
                return default;
            }

            way = set.Victim();
            if (!segment.Synchronises && set.Ways[way].Rank > Rank.Loose)
            {
                set.IsScarred |= segment.IsTcp;
                return new(new FlowLabel { Reason = segment.IsTcp ? FlowReason.NoRoom : FlowReason.None });
            }

            set.IsScarred |= set.Ways[way] is { Rank: not Rank.Free, Started: not 0 };
        }

        var (old, opens, side) = (set.Ways[way], !isKnown || asks, digest.FromLow ? 2 : 1);
        var entry = opens ? Opened(segment, digest, isKnown ? old.MayBeAlive : isSuspect) : old;
        var isStarted = (entry.Started & side) != 0;
        var isDoubted = (isSuspect && !asks)
            || (isKnown && old.IsInDoubt && segment is { HasData: true, Synchronises: false });
        var sends = segment.Synchronises || segment.HasData;
        set.Ways[way] = entry = After(segment, entry, side, isSuspect && !asks) with { LastUse = ++clock };
        Fill += (entry.Rank == Rank.Free ? 0 : 1) - (old.Rank == Rank.Free ? 0 : 1);

        var number = (digest.SetIn(shape) * FlowShape.Ways) + way;
        var reason = isDoubted ? FlowReason.Evicted : FlowReason.None;
        return new(
            new FlowLabel(reason, ToClient: side != entry.ClientSide, Followed: true, opens, number),
            Tracks: sends || (segment.Finishes && isStarted),
            Restarts: sends && (!isStarted || (segment.Synchronises && old.Rank == Rank.Opening)));
    }

    /// <summary>With no SYN to tell, the client is taken to have the higher port.</summary>
    private static Entry Opened(Segment segment, FlowDigest digest, bool mayReplaceALiveOne)
    {
        var fromServer = segment.Synchronises
            ? segment.Acknowledges
            : segment.IsTcp && segment.Header.SourcePort < segment.Header.DestinationPort;
        return new Entry
        {
            Digest = digest.Stored,
            Rank = Rank.Opening,
            ClientSide = digest.FromLow != fromServer ? 2 : 1,
            IsInDoubt = mayReplaceALiveOne && segment is { Synchronises: true, Acknowledges: false },
        };
    }

    private static Entry After(Segment segment, Entry entry, int side, bool isSuspect)
    {
        var finished = segment.Finishes ? entry.Finished | side : entry.Finished & (segment.HasData ? ~side : ~0);
        return entry with
        {
            Started = entry.Started | (segment.Synchronises || segment.HasData ? side : 0),
            Finished = finished,
            IsInDoubt = entry.IsInDoubt && !(segment.Synchronises && side != entry.ClientSide),
            Rank = finished == 3 ? Rank.Free
                : !segment.IsTcp || segment.Resets ? Rank.Loose
                : segment.HasData || isSuspect ? Rank.Live
                : entry.Rank,
        };
    }

    /// <summary>The sides are a bit for each end. One that was never used has no digest.</summary>
    private readonly record struct Entry(
        ulong? Digest, Rank Rank, int ClientSide, int Started, int Finished, bool IsInDoubt, long LastUse)
    {
        public bool MayBeAlive => IsInDoubt || Rank is Rank.Live or Rank.Loose;
    }

    private sealed class FlowSet
    {
        public Entry[] Ways { get; } = new Entry[FlowShape.Ways];

        /// <summary>It has put out a live connection, or has had no room for one.</summary>
        public bool IsScarred { get; set; }

        /// <summary>A set's only handshake counts as live, or dead connections could keep all new ones out.</summary>
        public int Victim()
        {
            var opening = Ways.Count(entry => entry.Rank == Rank.Opening) > 1 ? Rank.Opening : Rank.Live;
            return Ways.Index()
                .MinBy(way => (way.Item.Rank == Rank.Opening ? opening : way.Item.Rank, way.Item.LastUse))
                .Index;
        }
    }
}
