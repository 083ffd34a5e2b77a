using System.Globalization;
using System.Text;
using CliWrap.Buffered;
using RuleFab.TestSupport;
using RuleFab.Traffic.Frames;

namespace RuleFab.Tests.Traffic;

/// <summary>Wireshark as the oracle. The build installs it wherever the public data is present.</summary>
public class TsharkTests
{
    /// <summary>A theory needs a row even to be skipped.</summary>
    public static TheoryData<string> PublicCaptures => Repository.HasSharedData
        ? [.. Directory.GetFiles(Repository.Data("captures"), "*.pcap*").Select(path => Path.GetFileName(path)).Order()]
        : ["none"];

    [SharedDataTheory]
    [MemberData(nameof(PublicCaptures))]
    public async Task Every_tcp_and_udp_payload_equals_tsharks_under_the_same_frame_number(string name)
    {
        var path = Repository.Data($"captures/{name}");

        var reading = Reading.OfPaths([path]);

        Assert.Empty(reading.Diagnostics);
        Assert.Equal(
            await PayloadsOf(path),
            reading.Packets.Select(packet => (
                packet.Number,
                packet.Frame!.Decode() is { Protocol: IpProtocol.Tcp or IpProtocol.Udp, IsLaterFragment: false }
                    ? Encoding.Latin1.GetString(packet.Bytes.Span)
                    : "")));
    }

    [SharedDataFact]
    public async Task Tshark_agrees_with_the_model_written_frames()
    {
        using var folder = new TempFolder();
        var cases = FrameCases.AsInWireshark;

        var frames = await PayloadsOf(folder.Write("cases.pcapng", FrameCases.Capture(cases.Values)));

        Assert.Equal(cases.Count, frames.Count);
        Assert.Empty(cases.Keys.Where((name, index) => cases[name].Packet != frames[index].Payload));
    }

    [SharedDataFact]
    public async Task Tshark_agrees_with_the_model_written_captures()
    {
        using var folder = new TempFolder();
        foreach (var (name, capture) in CaptureCases.AsInWireshark)
        {
            var frames = await PayloadsOf(folder.Write(name, capture.Bytes));

            Assert.True(capture.Packets.SequenceEqual(frames.Select(frame => frame.Payload)), name);
        }
    }

    /// <summary>Every frame, with its innermost TCP or UDP payload as Latin-1. ICMP's quotes do not count.</summary>
    private static async Task<List<(long Number, string Payload)>> PayloadsOf(string path)
    {
        string[] settings = ["ip.defragment:FALSE", "ipv6.defragment:FALSE", "tcp.desegment_tcp_streams:FALSE"];
        string[] fields = ["frame.number", "icmp.type", "icmpv6.type", "tcp.payload", "udp.payload"];
        var result = await CliWrap.Cli.Wrap("tshark")
            .WithArguments(
            [
                "-n", "-r", path, "-T", "fields", "-E", "occurrence=l",
                .. settings.SelectMany(setting => new[] { "-o", setting }),
                .. fields.SelectMany(field => new[] { "-e", field }),
            ])
            .ExecuteBufferedAsync();
        return
        [
            .. from line in result.StandardOutput.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
               let values = line.Split('\t')
               let hex = values is [_, "", "", var tcp, var udp] ? (tcp.Length > 0 ? tcp : udp) : ""
               select (
                   long.Parse(values[0], CultureInfo.InvariantCulture),
                   Encoding.Latin1.GetString(Convert.FromHexString(hex))),
        ];
    }
}
