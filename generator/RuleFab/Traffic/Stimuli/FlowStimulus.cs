using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Stimuli;

/// <summary>What stimulus for a flow stage must know of it.</summary>
/// <param name="Reach">Its parser's.</param>
/// <param name="Carry">The bytes of a stream that it keeps.</param>
/// <param name="RunBytes">Those that can wait behind a hole.</param>
/// <param name="SetOf">Tells the flows that compete for the same entries.</param>
internal sealed record FlowTarget(ParserReach Reach, int Carry, int RunBytes, Func<PacketHeader, int> SetOf);

/// <summary>Connections that aim at the faults of a flow stage. The same patterns and seed give the same.</summary>
internal sealed class FlowStimulus(ImmutableArray<Pattern> patterns, FlowTarget target, int seed)
{
    /// <summary>About the cycles spent on cuts. Small sets get every one that there is.</summary>
    private const int CutBudget = 400_000;

    private const int HeaderBytes = 54, AtOnce = 6, Rivals = 7;

    private readonly SplitMix random = new((ulong)seed);

    /// <summary>Flows of one set, and so too many for it, however large the table is.</summary>
    private List<PacketHeader> Crowd => field ??= FindCrowd();

    private StreamEdges Edges => new(() => Connect(AnyEnds(), isPlain: true), Text, target);

    /// <summary>Short enough to keep in a core folder.</summary>
    public IEnumerable<Transfer> Short() =>
        Framed([.. Cuts([.. patterns.Where((_, at) => at % (1 + (patterns.Length / 3)) == 0)], places: 2), .. Apart()]);

    /// <summary>Each pattern cut at each place, flows that must not join, disorder, and a table too full.</summary>
    public IEnumerable<Transfer> Thorough(int width)
    {
        var cuts = CutBudget / (1 + ((HeaderBytes + target.Carry) / width));
        var places = Math.Max(1, cuts / Math.Max(patterns.Length, 1));
        return Framed(Apart()
            .Concat(Edges.Near())
            .Concat(Mixed(12, isCrowded: false))
            .Concat(Mixed(24, isCrowded: true))
            .Concat(Cuts(patterns, places)));
    }

    public IEnumerable<Transfer> Endless() =>
        Framed(Enumerable.InfiniteSequence(0, 1).SelectMany(round => Mixed(2 * AtOnce, isCrowded: round % 3 == 2)));

    /// <summary>Without end too, but no two connections are between the same ends.</summary>
    public IEnumerable<Transfer> Scattered() => Framed(Mixed(int.MaxValue, isCrowded: false));

    /// <summary>Other traffic, with as many frames of connections in between.</summary>
    public IEnumerable<Transfer> Among(IEnumerable<Transfer> other) => other
        .Zip(Framed(Edges.Far()).Concat(Endless()), (first, second) => new[] { first, second })
        .SelectMany(pair => pair);

    private static IEnumerable<Transfer> Framed(IEnumerable<byte[]> frames) =>
        frames.Select(frame => new Transfer(default) { Frame = new Frame(LinkType.Ethernet, frame) });

    /// <summary>Each segment ends one occurrence and starts the next. Some patterns then go byte by byte.</summary>
    private IEnumerable<byte[]> Cuts(ImmutableArray<Pattern> some, int places)
    {
        foreach (var (index, group) in some.Chunk(16).Index())
        {
            var (connection, side) = (Connect(AnyEnds(), isPlain: true), Sides.Both[index % 2]);
            List<byte[]> frames = [.. connection.Handshake()];
            byte[] rest = [];
            foreach (var pattern in group)
            {
                var (taken, first) = (Math.Min(places, pattern.Length - 1), random.Below(pattern.Length));
                foreach (var step in Enumerable.Range(0, taken))
                {
                    var bytes = random.Spell(pattern);
                    var cut = 1 + ((first + (step * (pattern.Length - 1) / taken)) % (pattern.Length - 1));
                    frames.Add(connection.Send(side, [.. rest, .. bytes[..cut]]));
                    rest = bytes[cut..];
                }
            }

            frames.Add(connection.Send(side, rest));
            frames.AddRange(index < places
                ? random.Spell(group[0]).Take(2 * places).Select(value => connection.Send(side, [value]))
                : []);
            foreach (var frame in frames)
            {
                yield return frame;
            }
        }
    }

    /// <summary>The halves of a pattern in two directions, two flows, and two connections of the same ends.</summary>
    private List<byte[]> Apart()
    {
        var (ends, whole) = (AnyEnds(), random.Spell(patterns.MaxBy(pattern => Math.Min(pattern.Length, 8))!));
        var (head, tail) = (whole[..(whole.Length / 2)], whole[(whole.Length / 2)..]);
        var (first, other, again) = (Connect(ends), Connect(ends with { SourcePort = 1023 }), Connect(ends));
        return
        [
            .. first.Handshake(), .. other.Handshake(), first.Send(Side.Client, head), first.Send(Side.Server, tail),
            other.Send(Side.Client, tail), .. again.Handshake(), again.Send(Side.Client, tail),
        ];
    }

    private IEnumerable<byte[]> Mixed(int connections, bool isCrowded)
    {
        var disorder = new Disorder(random, Text, target.Carry, target.RunBytes);
        List<Queue<byte[]>> open = [];
        for (var (left, at) = (connections, 0); left > 0 || open.Count > 0; open.RemoveAll(one => one.Count == 0))
        {
            for (; left > 0 && open.Count < AtOnce; left--)
            {
                var ends = isCrowded ? Crowd[left % Rivals] : AnyEnds();
                open.Add(new(disorder.Of(Connect(ends), isHostile: random.Below(2) == 0)));
            }

            at = at < open.Count && random.Below(2) == 0 ? at : random.Below(open.Count);
            if (open[at].TryDequeue(out var frame))
            {
                yield return frame;
            }
        }
    }

    private byte[] Text(int bytes)
    {
        List<byte> text = [];
        while (text.Count < bytes)
        {
            text.AddRange(random.Noise(random.Below(4 + (bytes / 8))));
            text.AddRange(random.Spell(patterns[random.Below(patterns.Length)]));
        }

        return [.. text];
    }

    /// <summary>One in four wraps its sequence numbers, and as many go through a tunnel.</summary>
    private GeneratedConnection Connect(PacketHeader ends, bool isPlain = false)
    {
        uint First() =>
            random.Below(4) == 0 ? uint.MaxValue - (uint)random.Below(64) : BitConverter.ToUInt32(random.Noise(4));
        var tunnel = target.Reach.OpensTunnels && !isPlain ? random.Below(4 * TunnelStimulus.Kinds) : int.MaxValue;
        return new(ends, new(First(), First()), packet => tunnel < TunnelStimulus.Kinds
            ? new TunnelStimulus(target.Reach, random).Around(tunnel, packet)
            : FrameBuilder.Ethernet([], ends.IsIpv6 ? EtherType.Ipv6 : EtherType.Ipv4, packet));
    }

    /// <summary>The two addresses are often alike, so that any part of an end may decide their order.</summary>
    private PacketHeader AnyEnds()
    {
        var (isIpv6, client) = (random.Below(3) == 0, BitConverter.ToUInt128(random.Noise(16)));
        var change = (UInt128)(uint)random.Below(4) << random.Below(isIpv6 ? 127 : 31);
        return new PacketHeader
        {
            IsIpv6 = isIpv6,
            Source = client,
            Destination = client ^ change,
            Protocol = (byte)IpProtocol.Tcp,
            Transport = Transport.Tcp,
            Ttl = 64,
            SourcePort = (ushort)(10_000 + random.Below(50_000)),
            DestinationPort = (ushort)(random.Below(4) == 0 ? 61_000 : 80),
        };
    }

    private List<PacketHeader> FindCrowd()
    {
        var ends = AnyEnds();
        var set = target.SetOf(ends);
        var clients = Enumerable.InfiniteSequence(0u, 1u).Select(step => ends with { Source = ends.Source ^ step });
        return [.. clients.Where(one => target.SetOf(one) == set).Take(Rivals)];
    }
}
