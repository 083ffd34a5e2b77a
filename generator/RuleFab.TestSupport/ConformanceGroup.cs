using System.Globalization;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab.TestSupport;

/// <summary>Rules and inputs, with the verdicts of a real tool. See rtl-tests/conformance.</summary>
/// <param name="name">A folder there, or <c>community</c>, which is public data.</param>
internal sealed class ConformanceGroup(string name)
{
    private static readonly string[] Families = ["content", "position", "header", "pcre", "bytes"];

    private readonly string folder = name == "community"
        ? Path.Combine(Repository.Shared, "conformance", name)
        : Repository.File($"rtl-tests/conformance/{name}");

    public static string[] SnortNames => [.. Families, .. Families.Select(family => $"random/{family}")];

    public static string[] SuricataNames => ["suricata/header", "suricata/payload"];

    public static string[] FileNames => ["clamav", "yara"];

    public string[] RuleFiles => [.. Directory.GetFiles(folder)
        .Where(path => Path.GetExtension(path) is ".rules" or ".ndb" or ".ldb" or ".yar")
        .Order(StringComparer.Ordinal)];

    /// <summary>Null where the files show it.</summary>
    public string? Dialect => SuricataNames.Contains(name) ? "suricata" : Capture is null ? null : "snort3";

    public string? Variables => Directory.GetFiles(folder, "vars.conf").SingleOrDefault();

    /// <summary>Null for a group of files.</summary>
    public string? Capture => Directory.GetFiles(folder, "packets.pcap").SingleOrDefault();

    public List<Packet> Packets => Capture is null
        ? [.. Table("files.tsv").Select((row, index) => new Packet(index + 1, Convert.FromHexString(row[1].Trim('-'))))]
        : [.. TrafficFiles.Read([Capture], warning => Assert.Fail($"{warning}"))];

    /// <summary>Each packet's number, with the <see cref="KeyOf"/> of each rule that fires on it.</summary>
    public HashSet<(long Packet, string Rule)> Expected
    {
        get
        {
            List<string>? files = Capture is null ? [.. Table("files.tsv").Select(row => row[0])] : null;
            return [.. Table("expected.tsv").Select(row =>
                (files?.IndexOf(row[0]) + 1 ?? long.Parse(row[0], CultureInfo.InvariantCulture), row[1]))];
        }
    }

    public static string KeyOf(Rule rule) => rule.Sid?.ToString(CultureInfo.InvariantCulture) ?? rule.Name;

    public RuleSet Load() => RuleLoader.Load(
        RuleFiles, new RuleOptions { Match = MatchMode.Rules, VariablesFile = Variables, Dialect = Dialect });

    private IEnumerable<string[]> Table(string file) =>
        File.ReadLines(Path.Combine(folder, file)).Skip(1).Select(line => line.Split('\t'));
}
