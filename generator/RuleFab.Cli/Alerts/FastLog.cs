using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using static System.FormattableString;

namespace RuleFab.Cli.Alerts;

/// <summary>The one-line form of Snort 2's <c>-A fast</c>, with times in UTC. A file stands in for hosts.</summary>
internal static class FastLog
{
    public static string Line(AlertFields alert)
    {
        string?[] parts =
        [
            Invariant($"{alert.Time:MM/dd-HH:mm:ss.ffffff} "),
            Invariant($"[**] [{alert.Gid}:{alert.Sid}:{alert.Revision}] {alert.Alert.Rule.Name} [**]"),
            alert.Category is { } category ? $"[Classification: {category}]" : null,
            Invariant($"[Priority: {alert.Priority}]"),
            alert.Header is { } header
                ? $"{{{Protocol(header.Protocol)}}} {Host(header.Source, header.SourcePort)}"
                    + $" -> {Host(header.Destination, header.DestinationPort)}"
                : alert.Alert.Packet.Origin?.File,
        ];
        return PrintableText.Of(string.Join(' ', parts.OfType<string>()));

        string Host(UInt128 address, int port) =>
            alert.Header!.HasPorts ? Invariant($"{alert.Address(address)}:{port}") : alert.Address(address);
    }

    private static string Protocol(int number) =>
        ProtocolNames.NameOf(number)?.ToUpperInvariant() ?? Invariant($"PROTO:{number:000}");
}
