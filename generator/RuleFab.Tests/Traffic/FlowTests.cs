using RuleFab.TestSupport;
using static RuleFab.TestSupport.CaptureBuilder;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

/// <summary>A segment is written as its source port, its payload, and <c>!</c> before the port for a SYN.</summary>
public class FlowTests
{
    [Theory]
    [InlineData("4", "1:vir 1:us", "2:2")]
    [InlineData("4", "1:vi 2:vir 1:r 1: 2:us 1:us", "5:2 6:2")]
    [InlineData("4", "1:vir 2:us", "")]
    [InlineData("4", "1:vir !1:us", "")]
    [InlineData("4", "1:vir 2:vir 3:x 1: 4:us 1:us 2:us", "6:2")]
    [InlineData("2", "1:vir udp:x 1:us", "3:2")]
    [InlineData("4", "udp:vir udp:us", "")]
    public async Task Scan_finds_a_pattern_across_the_segments_of_one_flow(string flows, string frames, string expected)
    {
        using var folder = new TempFolder();
        var capture = folder.Write(
            "a.pcap", [.. Little.PcapHeader(), .. frames.Split(' ').Select(Frame).SelectMany(Little.Record)]);
        string[] scan = ["scan", folder.Write("a.txt", "virus\n"), "--input", capture, "--json", "--flows", flows];

        var (run, totals) = (await CliRun.Of(scan), await CliRun.Of([.. scan, "--count"]));

        var found = run.Lines.Select(line => (run with { Output = line }).Json)
            .Select(match => $"{match["packet"]}:{match["end"]}");
        Assert.Equal(expected, string.Join(' ', found));
        Assert.Equal(run.Lines.Length, (int)totals.Json["matches"]!);
    }

    private static byte[] Frame(string text)
    {
        var (port, payload) = (text.Split(':')[0], text.Split(':')[1]);
        if (port == "udp")
        {
            return UdpFrame(payload);
        }

        var segment = Tcp(Notation.Bytes(payload));
        (segment[1], segment[13]) = ((byte)port[^1], (byte)(port[0] == '!' ? 0x02 : 0x18));
        return Ethernet("0800", Ipv4(TcpProtocol, segment));
    }
}
