using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Bench;

/// <summary>The patterns and the traffic that several suites measure on.</summary>
internal static class Workloads
{
    private const int ShortestSpliced = 8;

    public static ImmutableArray<string> Captures { get; } = ["mixed-web", "mixed-mobile-lan", "mixed-services"];

    public static string CommunityRules => Repository.Data("rules/snort3-community.rules");

    public static PatternSet Community =>
        field ??= LoadedRules.Load([CommunityRules], new RuleOptions()).Selection.RequirePatterns();

    public static PatternSet EtOpen => field ??= LoadedRules
        .Load([Repository.Data("rules/et-open")], new RuleOptions { Match = MatchMode.FastPatterns })
        .Selection.RequirePatterns();

    /// <summary>Those of each of <see cref="Captures"/>.</summary>
    public static List<List<ReadOnlyMemory<byte>>> Payloads => field ??=
        [.. Captures.Select(name => TrafficFiles.Read([PathOf(name)], _ => { }).Select(one => one.Bytes).ToList())];

    public static string PathOf(string capture) => Repository.Data($"captures/{capture}.pcap");

    public static double Bytes(List<ReadOnlyMemory<byte>> packets) => packets.Sum(packet => packet.Length);

    /// <summary>Some of ET Open's patterns, or all of them and others spliced from the halves of two.</summary>
    public static PatternSet Draw(int count)
    {
        var random = new SplitMix(1);
        var drawn = EtOpen.Patterns.OrderBy(_ => random.Below(int.MaxValue)).Take(count).ToHashSet();
        List<Pattern> parts = [.. EtOpen.Patterns.Where(pattern => pattern.Length >= ShortestSpliced)];
        while (drawn.Count < count)
        {
            var (head, tail) = (parts[random.Below(parts.Count)], parts[random.Below(parts.Count)]);
            byte[] bytes = [.. head.Bytes[..(head.Length / 2)], .. tail.Bytes[(tail.Length / 2)..]];
            drawn.Add(new Pattern(bytes, tail.NoCase));
        }

        return new PatternSet(drawn);
    }
}
