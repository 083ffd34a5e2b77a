using System.Collections.Concurrent;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Traffic;

namespace RuleFab.Stages.Descriptions;

/// <summary>The packets on which a rate is modelled.</summary>
/// <param name="Packets">In order.</param>
/// <param name="IsGenerated">It stands in for a capture.</param>
/// <param name="IsCut">It is only the start of a larger one.</param>
internal sealed record SampleTraffic(IReadOnlyList<ReadOnlyMemory<byte>> Packets, bool IsGenerated, bool IsCut = false)
{
    /// <summary>Enough for a steady rate, and few enough that the models take about a second.</summary>
    public const int MostBytes = 4 << 20;

    private const int MostPackets = 1 << 18;
    private const int GeneratedPackets = 64;

    private readonly ConcurrentDictionary<PatternSet, Lazy<long>> regexWaits = new();
    private readonly ConcurrentDictionary<PatternSet, Lazy<long>> codes = new();
    private readonly ConcurrentDictionary<int, SampleTraffic> carried = new();

    /// <summary>Packets of 64 to 1,460 random bytes, of which every second one is printable.</summary>
    public static SampleTraffic Generated { get; } = Make();

    public long Bytes { get; } = Packets.Sum(packet => (long)packet.Length);

    /// <summary>The codes of literals that it gives: one for each byte and case rule at which any ends.</summary>
    public long Codes(PatternSet patterns) => codes.GetOrAdd(patterns, _ => new(() =>
    {
        var model = new LiteralModel(patterns);
        return Packets.Sum(packet =>
            model.Matches(packet.Span).DistinctBy(match => (match.End, patterns[match.Pattern].NoCase)).LongCount());
    })).Value;

    /// <summary>The cycles that one matcher waits, as regexes end at the same byte as others.</summary>
    public long RegexWaits(PatternSet patterns) => regexWaits.GetOrAdd(patterns, _ => new(() =>
    {
        var model = new RegexModel(patterns);
        return Packets.Select(packet => model.Matches(packet.Span, _ => { }))
            .Sum(matches => (long)matches.Count - matches.DistinctBy(match => match.End).Count());
    })).Value;

    /// <summary>With the last bytes of each packet in front of the next, as if all were segments.</summary>
    public SampleTraffic WithCarry(int bytes) => bytes == 0 ? this : carried.GetOrAdd(bytes, _ => new(
        [
            .. Packets.Zip(Packets.Prepend(default), (packet, before) => packet.IsEmpty
                ? packet
                : (byte[])[.. before.Span[Math.Max(before.Length - bytes, 0)..], .. packet.Span]),
        ],
        IsGenerated,
        IsCut));

    public static SampleTraffic Of(IEnumerable<Packet> capture)
    {
        var (packets, room) = (new List<ReadOnlyMemory<byte>>(), MostBytes);
        foreach (var bytes in capture.Select(packet => packet.Bytes))
        {
            packets.Add(bytes[..Math.Min(bytes.Length, room)]);
            room -= bytes.Length;
            if (room <= 0 || packets.Count == MostPackets)
            {
                break;
            }
        }

        var isCut = room <= 0 || packets.Count == MostPackets;
        var where = isCut ? $" in its first {Wording.Count(MostPackets, "packet")}" : "";
        return room < MostBytes
            ? new SampleTraffic(packets, IsGenerated: false, isCut)
            : throw new BadInputException(
                "no-payload", null, $"the capture has no byte to match{where}", "name another capture");
    }

    /// <summary>The first packets of a capture, or none if no file is named.</summary>
    public static ImmutableArray<ReadOnlyMemory<byte>> Read(string? path, Action<Diagnostic> warn) =>
        path is null ? [] : [.. Of(TrafficFiles.Read([path], warn)).Packets];

    private static SampleTraffic Make()
    {
        var random = new SplitMix(1);
        ReadOnlyMemory<byte> Packet(int index) => Enumerable.Range(0, 64 + random.Below(1397))
            .Select(_ => (byte)(index % 2 == 0 ? ' ' + random.Below(95) : random.Below(256)))
            .ToArray();

        return new SampleTraffic([.. Enumerable.Range(0, GeneratedPackets).Select(Packet)], IsGenerated: true);
    }
}
