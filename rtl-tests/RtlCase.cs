using RuleFab.Patterns;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace RuleFab.RtlTests;

/// <summary>One case of <c>cases/*.yaml</c>.</summary>
internal sealed class RtlCase
{
    private const byte Filler = (byte)'~';

    public static ImmutableArray<RtlCase> All { get; } =
    [
        .. Directory.GetFiles(Repository.File("rtl-tests/cases"), "*.yaml").Order(StringComparer.Ordinal).SelectMany(
            Read),
    ];

    public string Name { get; init; } = "";

    public List<string> Patterns { get; init; } = [];

    public List<CasePacket> Packets { get; init; } = [];

    /// <summary>The packets, moved to every lane, each with what the case expects of it.</summary>
    public IEnumerable<(Transfer Transfer, List<(long End, Pattern Pattern)> Matches)> AtEveryLane(int width) =>
        from lane in Enumerable.Range(0, width)
        from moveAll in lane == 0 ? [false] : new[] { false, true }
        from packet in Packets.Index()
        select packet.Item.Behind(moveAll || packet.Index == 0 ? lane : 0);

    private static List<RtlCase> Read(string path) => new DeserializerBuilder()
        .WithNamingConvention(UnderscoredNamingConvention.Instance)
        .WithEnumNamingConvention(UnderscoredNamingConvention.Instance)
        .Build()
        .Deserialize<List<RtlCase>>(File.ReadAllText(path));

    internal sealed class CasePacket
    {
        public string Bytes { get; init; } = "";

        public Ending Ending { get; init; }

        public Dictionary<string, List<int>> Ends { get; init; } = [];

        public (Transfer, List<(long, Pattern)>) Behind(int fillers) =>
        (
            new Transfer((byte[])[.. Enumerable.Repeat(Filler, fillers), .. Notation.Bytes(Bytes)], Ending),
            [.. Ends.SelectMany(ends => ends.Value, (ends, end) => ((long)end + fillers, Notation.Pattern(ends.Key)))]
        );
    }
}
