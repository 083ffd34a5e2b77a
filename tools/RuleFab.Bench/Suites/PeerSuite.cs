using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites;

/// <summary>Every match of the golden model beside Hyperscan's, for every public rule set on every capture.</summary>
internal static class PeerSuite
{
    private static readonly string[] RuleSets =
    [
        "rules/snort-2004", "rules/community.rules", "rules/snort3-community.rules", "rules/et-open", "rules/clamav",
        "rules/yara", "bench",
    ];

    public static Task<Table[]> RunAsync()
    {
        var packets = PeerComparison.Packets(PeerComparison.Captures);
        var traffic = new Table("Captures", "Packets", "Bytes", "Hyperscan");
        traffic.Add(
            PeerComparison.Captures.Count, packets.Count, packets.Sum(one => one.Bytes.Length), Hyperscan.Version);

        var table = new Table("Rules", "Literals", "Matches", "Regexes", "Matches", "Regexes refused", "Differences");
        foreach (var rules in RuleSets)
        {
            var literals = PeerComparison.OfLiterals(rules, packets);
            var regexes = PeerComparison.OfRegexes(rules, packets);
            List<string> differences = [.. literals.Differences, .. regexes.Differences];
            differences.DistinctBy(line => line.Split(':', 2)[1]).ToList().ForEach(Console.Error.WriteLine);
            table.Add(
                $"`{Path.GetFileName(rules)}`",
                literals.Patterns,
                literals.Matches,
                regexes.Patterns,
                regexes.Matches,
                regexes.Refused,
                differences.Count);
        }

        return Task.FromResult<Table[]>([traffic, table]);
    }
}
