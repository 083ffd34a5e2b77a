using System.Globalization;
using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Model;

/// <summary>A value for one of the <see cref="FlowSettings"/>, under its key in a suricata.yaml.</summary>
internal sealed record FlowSetting(string Key, string Value, SourceLocation? Location = null);

/// <summary>How far flows are followed. The defaults are those of Suricata's stock configuration.</summary>
internal sealed partial record FlowSettings
{
    /// <summary>A body is held in memory whole, so no setting goes beyond this.</summary>
    public const int MostBodyBytes = 1 << 24;

    private const string Protocols = "app-layer.protocols", Http = $"{Protocols}.http.libhtp.default-config";
    private const string MidstreamKey = "stream.midstream", DepthKey = "stream.reassembly.depth";
    private const string RequestBodyKey = $"{Http}.request-body-limit", ResponseBodyKey = $"{Http}.response-body-limit";

    private static readonly Dictionary<string, Func<FlowSettings, FlowSetting, FlowSettings>> Readers = new()
    {
        [MidstreamKey] = (all, one) => all with { Midstream = Switch(one) },
        [DepthKey] = (all, one) => all with { StreamDepth = Size(one, long.MaxValue) },
        [RequestBodyKey] = (all, one) => all with { RequestBodyBytes = (int)Size(one, MostBodyBytes) },
        [ResponseBodyKey] = (all, one) => all with { ResponseBodyBytes = (int)Size(one, MostBodyBytes) },
        [$"{Http}.double-decode-path"] = (all, one) => all with { DecodesPathTwice = Switch(one) },
        [$"{Http}.double-decode-query"] = (all, one) => all with { DecodesQueryTwice = Switch(one) },
        [$"{Protocols}.tls.encryption-handling"] = (all, one) => all with { ReadsEncrypted = one.Value == "full" },
        [$"{Protocols}.dns.udp.detection-ports.dp"] = (all, one) => all with { DnsUdpPorts = Ports(one) },
        [$"{Protocols}.dns.tcp.detection-ports.dp"] = (all, one) => all with { DnsTcpPorts = Ports(one) },
    };

    public static IEnumerable<string> Keys => Readers.Keys;

    /// <summary>Snort stops at no depth, in a stream or in a body.</summary>
    public static FlowSettings OfSnort { get; } =
        new() { StreamDepth = long.MaxValue, RequestBodyBytes = MostBodyBytes, ResponseBodyBytes = MostBodyBytes };

    /// <summary>Whether a connection is followed without its handshake. Null leaves it to each rule's tool.</summary>
    public bool? Midstream { get; init; }

    /// <summary>The bytes of each direction that are reassembled.</summary>
    public long StreamDepth { get; init; } = 1 << 20;

    public int RequestBodyBytes { get; init; } = 100 << 10;

    public int ResponseBodyBytes { get; init; } = 100 << 10;

    public bool DecodesPathTwice { get; init; }

    public bool DecodesQueryTwice { get; init; }

    /// <summary>Rules on raw bytes go on behind a TLS handshake.</summary>
    public bool ReadsEncrypted { get; init; }

    public ValueSet DnsUdpPorts { get; init; } = ValueSet.Only(53);

    public ValueSet DnsTcpPorts { get; init; } = ValueSet.Only(53);

    /// <summary>The settings that a user can give beside a suricata.yaml. Those that are null are left out.</summary>
    public static ImmutableArray<FlowSetting> Given(
        object? midstream, object? depth, object? request, object? response) =>
    [
        .. new[] { MidstreamKey, DepthKey, RequestBodyKey, ResponseBodyKey }
            .Zip([midstream, depth, request, response])
            .Where(pair => pair.Second is not null)
            .Select(pair => new FlowSetting(pair.First, FormattableString.Invariant($"{pair.Second}"))),
    ];

    /// <summary>Of two values for one key, the later counts.</summary>
    /// <exception cref="BadInputException">A value is malformed.</exception>
    public FlowSettings With(IEnumerable<FlowSetting> settings) =>
        settings.Aggregate(this, (all, one) => Readers[one.Key](all, one));

    /// <summary>The values with which the defaults become these settings.</summary>
    public SortedDictionary<string, string> Stated()
    {
        static string Listed(ValueSet ports) => $"{ports}".Replace('-', ':');
        object?[] values =
        [
            Midstream, StreamDepth, RequestBodyBytes, ResponseBodyBytes, DecodesPathTwice, DecodesQueryTwice,
            ReadsEncrypted ? "full" : "default", Listed(DnsUdpPorts), Listed(DnsTcpPorts),
        ];
        var stated = Keys.Zip(values).Where(pair => pair.Second is not null);
        return new(
            stated.ToDictionary(pair => pair.First, pair => FormattableString.Invariant($"{pair.Second}")),
            StringComparer.Ordinal);
    }

    private static bool Switch(FlowSetting setting) => setting.Value.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw Malformed(setting, "give yes or no"),
    };

    /// <summary>As in Suricata, 0 is no limit.</summary>
    private static long Size(FlowSetting setting, long most)
    {
        if (SizeForm().Match(setting.Value) is not { Success: true, Groups: var groups })
        {
            throw Malformed(setting, "give a size such as 4096, 100kb or 1mb, or 0 for no limit");
        }

        var power = groups["unit"].Success ? 1 + "kmg".IndexOf(char.ToLowerInvariant(groups["unit"].Value[0])) : 0;
        var bytes = Math.ScaleB(double.Parse(groups["number"].Value, CultureInfo.InvariantCulture), 10 * power);
        return bytes == 0 ? most : Math.Min(long.CreateSaturating(Math.Ceiling(bytes)), most);
    }

    private static ValueSet Ports(FlowSetting setting) => ValueSet.Of(
        setting.Value.Trim('[', ']').Split(',').Select(item =>
            Array.ConvertAll(item.Trim().Split(':', 2), Numeral.Whole<ushort>) is [{ } first, ..] and [.., { } last]
                ? new ValueRange(first, Math.Max(first, last))
                : throw Malformed(setting, "give ports such as 53, 5353 or 5300:5309")));

    private static BadInputException Malformed(FlowSetting setting, string remedy) =>
        new("bad-value", setting.Location, $"{Wording.Quote(setting.Value)} is no value for {setting.Key}", remedy);

    [GeneratedRegex(@"^(?<number>[0-9]{1,19}(\.[0-9]+)?) *((?<unit>[kmgKMG])[iI]?)?[bB]?$")]
    private static partial Regex SizeForm();
}
