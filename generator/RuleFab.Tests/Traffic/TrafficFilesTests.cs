using System.Text;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using static RuleFab.TestSupport.CaptureBuilder;

namespace RuleFab.Tests.Traffic;

public class TrafficFilesTests
{
    public static TheoryData<string> Names => [.. CaptureCases.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_capture_gives_its_packets_from_a_file_and_from_a_slow_pipe(string name)
    {
        var capture = CaptureCases.All[name];

        Reading[] readings = [Reading.OfFile(capture.Bytes), Reading.OfPaths(["-"], new SlowPipe(capture.Bytes))];

        Assert.All(readings, reading => Assert.Equal(capture.Packets, reading.Payloads));
        Assert.All(readings, reading => Assert.Empty(reading.Diagnostics));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(300_000)]
    public void Any_other_file_is_one_packet(int length)
    {
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);

        Reading[] readings = [Reading.OfFile(bytes, "a.pcap.txt"), Reading.OfPaths(["-"], new SlowPipe(bytes))];

        Assert.All(readings, reading => Assert.Equal([Encoding.Latin1.GetString(bytes)], reading.Payloads));
        Assert.All(readings, reading => Assert.Empty(reading.Diagnostics));
    }

    [Fact]
    public void Packets_are_numbered_on_across_files_each_time_they_are_read()
    {
        using var folder = new TempFolder();
        var capture = folder.Write("a.pcap", Pcap("a", ""));
        string[] paths = [capture, folder.Write("b.pcap", Pcap()), folder.Write("c.txt", "cc"), capture];
        (long, int)[] expected = [(1, 1), (2, 0), (3, 2), (4, 1), (5, 0)];

        var packets = TrafficFiles.Read(paths, _ => { }).Select(packet => (packet.Number, packet.Bytes.Length));

        Assert.Equal(expected, packets);
        Assert.Equal(expected, packets);
    }

    [Fact]
    public void A_packet_is_given_before_the_next_frame_is_read()
    {
        var pipe = new SlowPipe(Pcap("one", "two"));

        _ = TrafficFiles.Read(["-"], _ => { }, pipe).First();

        Assert.Equal(Pcap("one").Length, pipe.BytesGiven);
    }

    [Fact]
    public void Progress_is_the_share_of_all_files_that_has_been_read()
    {
        using var folder = new TempFolder();
        List<double> shares = [];
        string[] paths = [folder.Write("a", "1"), folder.Write("b", "234")];

        _ = TrafficFiles.Read(paths, _ => { }, progress: shares.Add).ToList();

        Assert.Equal([0.25, 1], shares);
    }

    /// <summary>It has no length, and gives one byte at a time.</summary>
    private sealed class SlowPipe(byte[] bytes) : MemoryStream(bytes)
    {
        public int BytesGiven { get; private set; }

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            var count = base.Read(buffer[..1]);
            BytesGiven += count;
            return count;
        }
    }
}
