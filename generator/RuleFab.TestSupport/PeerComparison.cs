using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Yara.Semantics;
using RuleFab.Traffic;

namespace RuleFab.TestSupport;

/// <summary>The golden model beside Hyperscan: every match of a rule set, by packet, end and pattern.</summary>
/// <param name="Patterns">Those that both were given.</param>
/// <param name="Matches">Hyperscan's.</param>
/// <param name="Differences">The matches that only one of the two has.</param>
internal sealed record PeerComparison(int Patterns, long Matches, List<string> Differences)
{
    /// <summary>The regexes that Hyperscan does not take.</summary>
    public int Refused { get; init; }

    public static List<string> Captures =>
        [.. Directory.GetFiles(Repository.Data("captures"), "*.pcap*").Order(StringComparer.Ordinal)];

    public static List<Packet> Packets(IEnumerable<string> captures) => [.. TrafficFiles.Read(captures, _ => { })];

    public static PeerComparison OfLiterals(string rules, List<Packet> packets)
    {
        var patterns = Load(rules, MatchMode.Contents).Selection.Patterns;
        var model = new LiteralModel(patterns);
        using var peer = Hyperscan.Of(patterns.Patterns);
        return Compare(patterns, packets, one => model.Matches(one.Bytes.Span), one => peer.Scan(one.Bytes.Span));
    }

    public static PeerComparison OfRegexes(string rules, List<Packet> packets)
    {
        var all = new PatternSet([], RegexesIn(rules)).Regexes;
        var taken = all.Select(regex => (Regex: regex, Peer: Hyperscan.Of(regex)!))
            .Where(one => one.Peer is not null)
            .ToList();
        var patterns = new PatternSet([], taken.Select(one => one.Regex));
        var model = new RegexModel(patterns);

        // Each database stays in the cache while it reads all the packets.
        var found = packets.ToDictionary(packet => packet.Number, _ => new List<(int End, int Id)>());
        foreach (var (id, (_, peer)) in taken.Index())
        {
            using (peer)
            {
                foreach (var packet in packets)
                {
                    if (!packet.Bytes.IsEmpty && peer.Scan(packet.Bytes.Span) is [_, ..] ends)
                    {
                        found[packet.Number].AddRange(ends.Where(one => one.End > 0).Select(one => (one.End, id)));
                    }
                }
            }
        }

        found.Values.ToList().ForEach(matches => matches.Sort());
        return Compare(patterns, packets, Golden, packet => found[packet.Number]) with
        {
            Refused = all.Length - taken.Count,
        };

        List<Match> Golden(Packet packet) =>
            model.Matches(packet.Bytes.Span, regex => throw new InvalidOperationException($"{regex} gave up."));
    }

    private static LoadedRules Load(string rules, MatchMode match) =>
        LoadedRules.Load([Repository.Data(rules)], new RuleOptions { Match = match, IncludeCommented = true });

    /// <summary>Those of ClamAV and YARA are read only for whole rules.</summary>
    private static IEnumerable<RegexPattern> RegexesIn(string rules) =>
        Load(rules, MatchMode.Regexes).Selection.Patterns.Regexes is [_, ..] ofSnort
            ? ofSnort
            : Load(rules, MatchMode.Rules).RuleSet.Logic
                .SelectMany(logic => (logic as ClamAvLogic)?.Regexes ?? (logic as YaraLogic)?.Regexes ?? [])
                .OfType<RegexPattern>();

    private static PeerComparison Compare(
        PatternSet patterns,
        List<Packet> packets,
        Func<Packet, List<Match>> golden,
        Func<Packet, List<(int End, int Id)>> peer)
    {
        var (matches, differences) = (0L, new List<string>());
        foreach (var packet in packets)
        {
            var (ours, theirs) = (golden(packet), peer(packet).ConvertAll(match => new Match(match.End, match.Id)));
            matches += theirs.Count;
            if (!ours.SequenceEqual(theirs))
            {
                differences.AddRange(ours.Except(theirs).Select(match => Describe("rulefab", match)));
                differences.AddRange(theirs.Except(ours).Select(match => Describe("Hyperscan", match)));
                differences.AddRange(ours.ToHashSet().SetEquals(theirs) ? [$"packet {packet.Number}: the order"] : []);
            }

            string Describe(string finder, Match match) =>
                $"packet {packet.Number}, end {match.End}: only {finder} finds {patterns.TextOf(match.Pattern)}";
        }

        return new PeerComparison(patterns.IndexLimit, matches, differences);
    }
}
