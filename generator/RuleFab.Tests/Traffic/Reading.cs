using System.Text;
using RuleFab.Diagnostics;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Traffic;

/// <summary>All that reading some traffic gave, up to its end or its first error.</summary>
internal sealed record Reading(List<Packet> Packets, List<Diagnostic> Diagnostics)
{
    public IEnumerable<string> Payloads => Packets.Select(packet => Encoding.Latin1.GetString(packet.Bytes.Span));

    /// <summary>Such as <c>Warning cut-capture</c>.</summary>
    public IEnumerable<string> Kinds => Diagnostics.Select(diagnostic => $"{diagnostic.Severity} {diagnostic.Kind}");

    public static Reading OfFile(byte[] bytes, string name = "traffic")
    {
        using var folder = new TempFolder();
        return OfPaths([folder.Write(name, bytes)]);
    }

    public static Reading OfStandardInput(byte[] bytes) => OfPaths(["-"], new MemoryStream(bytes));

    public static Reading OfPaths(string[] paths, Stream? standardInput = null)
    {
        var reading = new Reading([], []);
        try
        {
            foreach (var packet in TrafficFiles.Read(paths, reading.Diagnostics.Add, standardInput))
            {
                reading.Packets.Add(packet);
            }
        }
        catch (BadInputException exception)
        {
            reading.Diagnostics.AddRange(exception.Errors);
        }

        return reading;
    }
}
