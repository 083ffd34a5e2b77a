using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.RuleTables.Stimuli;

/// <summary>Whole connections, each with an example of one rule, cut into segments at random.</summary>
internal sealed class TableStimulus(IEnumerable<TableRule> rules, int seed)
{
    /// <summary>The rules of the short and of the thorough stimulus. They are spread over the set.</summary>
    private const int Few = 8, Many = 200;

    private readonly List<Variant> variants = [.. rules.SelectMany(rule => rule.Variants)];
    private readonly SplitMix random = new((ulong)seed);

    public IEnumerable<Transfer> Short() => Some(Few).SelectMany(Connection).DefaultIfEmpty(new Transfer(default));

    public IEnumerable<Transfer> Thorough() => Some(Many).SelectMany(Connection).Prepend(new Transfer(default));

    public IEnumerable<Transfer> Endless() => Enumerable.Range(0, variants.Count == 0 ? 0 : int.MaxValue)
        .SelectMany(_ => Connection(variants[random.Below(variants.Count)]));

    /// <summary>Some of those that rules look for. There is at least one.</summary>
    public ImmutableArray<Pattern> Literals() =>
    [
        .. Some(Few).SelectMany(variant => variant.Tests).SelectMany(test => test.Checks)
            .Select(check => check.Literal)
            .OfType<Pattern>()
            .Where(literal => literal.Length <= 2 * sizeof(ulong))
            .Append(new Pattern("GET /"u8.ToArray(), false))
            .Distinct(),
    ];

    private IEnumerable<Variant> Some(int count) =>
        variants.Where((_, index) => (index + seed) % ((variants.Count / count) + 1) == 0);

    /// <summary>The usual value, if the set has it.</summary>
    private UInt128 Pick(ValueSet set, uint usual)
    {
        var range = set.Ranges.IsEmpty || set.Contains(usual)
            ? new(usual, usual)
            : set.Ranges[random.Below(set.Ranges.Length)];
        return range.First + UInt128.Min(range.Last - range.First, (uint)random.Below(200));
    }

    private IEnumerable<Transfer> Connection(Variant variant)
    {
        var (example, guard) = (new RuleExample(variant, random), variant.Guard);
        var (client, server) =
            example.IsFromServer ? (guard.Destination, guard.Source) : (guard.Source, guard.Destination);
        var header = new PacketHeader
        {
            Source = Pick(client.Ipv4, 0xc0a80000 + (uint)random.Below(1 << 16)),
            Destination = Pick(server.Ipv4, 0xcb007100 + (uint)random.Below(1 << 8)),
            SourcePort = (ushort)Pick(client.Ports, 1024 + (uint)random.Below(60_000)),
            DestinationPort = (ushort)Pick(server.Ports, example.Port),
            Transport = example.IsUdp ? Transport.Udp : Transport.Tcp,
            Protocol = (byte)(example.IsUdp ? IpProtocol.Udp : IpProtocol.Tcp),
            Ttl = 64,
        };
        var (talk, (request, answer)) = (new Talk(header, (uint)random.Below(int.MaxValue)), example.Messages());
        return example.IsUdp ? [talk.Say(Side.Client, request, 0), talk.Say(Side.Server, answer, 0)] :
        [
            talk.Say(Side.Client, [], TcpFlags.Syn), talk.Say(Side.Server, [], TcpFlags.Syn | TcpFlags.Ack),
            talk.Say(Side.Client, [], TcpFlags.Ack),
            .. Segments(request).Select(bytes => talk.Say(Side.Client, bytes, TcpFlags.Ack)),
            .. Segments(answer).Select(bytes => talk.Say(Side.Server, bytes, TcpFlags.Ack)),
            talk.Say(Side.Client, [], TcpFlags.Fin | TcpFlags.Ack),
            talk.Say(Side.Server, [], TcpFlags.Fin | TcpFlags.Ack),
        ];
    }

    private IEnumerable<byte[]> Segments(byte[] message) =>
        message.Chunk(Math.Min(
            1460, random.Below(2) == 0 ? int.MaxValue : (message.Length / 3) + 1 + random.Below(message.Length)));

    /// <summary>The sequence numbers of a connection.</summary>
    private sealed class Talk(PacketHeader header, uint first)
    {
        private readonly uint[] next = [first, ~first];

        public Transfer Say(Side side, byte[] bytes, TcpFlags flags)
        {
            var own = side == Side.Client ? header : header.Reversed();
            own = flags == 0 ? own : own with
            {
                TcpSequence = next[(int)side],
                TcpAcknowledgment = flags.HasFlag(TcpFlags.Ack) ? next[(int)side.Other()] : 0,
                TcpFlags = (byte)flags,
                TcpWindow = ushort.MaxValue,
            };
            next[(int)side] += (uint)bytes.Length + ((flags & (TcpFlags.Syn | TcpFlags.Fin)) == 0 ? 0u : 1);
            return new Transfer(bytes) { Header = own };
        }
    }
}
