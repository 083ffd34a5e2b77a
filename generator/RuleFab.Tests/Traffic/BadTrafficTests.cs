using System.IO.Compression;
using System.Text;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using static RuleFab.Tests.Support.Gzipping;
using static RuleFab.TestSupport.CaptureBuilder;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

public class BadTrafficTests
{
    private static readonly byte[] One = UdpFrame("one");

    // Each file, under the words that its error must hold.
    private static readonly Dictionary<string, byte[]> Damaged = new()
    {
        ["byte 0: the file ends inside its header"] = Pcap()[..23],
        ["the file ends inside its header"] = PcapNg()[..10],
        ["byte 0: the header gives pcap version 7.4"] = Little.PcapHeader(major: 7),
        ["link type, 0x00ff0001, has reserved bits"] = Little.PcapHeader(link: 0x00ff0001),
        ["link type, 0x08000001, has reserved bits"] = Little.PcapHeader(link: 0x08000001),
        ["byte 85: a frame claims 1,048,577 bytes"] = [.. Pcap("one"), .. Little.RecordHeader(0x100001, 0x100001)],
        ["byte 85: a record has an impossible time"] = [.. Pcap("one"), 0, 0, 0, 0, .. Little.Record(One)],
        ["no byte-order mark"] = [.. PcapNg()[..8], 0, .. PcapNg()[9..]],
        ["pcapng version 2.0"] = Little.Section(major: 2),
        ["byte 48: a block claims 134,217,732 bytes"] = [.. PcapNg(), .. Little.U32(6), .. Little.U32(0x8000004)],
        ["a block of 0 bytes is too short"] = [.. PcapNg(), .. new byte[100]],
        ["a block of 32 bytes is too short"] = [.. PcapNg(), .. Little.Block(6, Hex($"{0:x24} 01000000 01000000"))],
        ["the lengths at the start and at the end"] = [.. PcapNg("one")[..^1], 1],
        ["interface 1, which its section has not"] = [.. PcapNg(), .. Little.Enhanced(1, One)],
        ["interface 0, which its section has not"] = [.. PcapNg(), .. Little.Section(), .. Little.Enhanced(0, One)],
        ["more interfaces than the limit of 65,536"] =
            [.. Little.Section(), .. Enumerable.Repeat(Little.Interface(1), 65_537).SelectMany(block => block)],
    };

    public static TheoryData<string> Faults => [.. Damaged.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Damage_is_an_error_that_gives_its_place(string fault) =>
        AssertOnly("Error damaged-capture", fault, Reading.OfFile(Damaged[fault]));

    [Fact]
    public void All_bad_files_are_reported_before_the_first_packet()
    {
        using var folder = new TempFolder();
        string[] paths =
        [
            folder.Write("good.pcap", Pcap("one")), folder["missing"], "",
            Directory.CreateDirectory(folder["empty"]).FullName, folder[new string('n', 300)],
            folder.Write("short.pcap", Pcap()[..10]),
        ];

        var reading = Reading.OfPaths(paths);

        Assert.Empty(reading.Packets);
        Assert.Equal(
            ["missing-input", "missing-input", "empty-folder", "unreadable-input", "damaged-capture"],
            reading.Diagnostics.Select(error => error.Kind));
        Assert.Equal(paths[1..], reading.Diagnostics.Select(error => error.Location?.File));
    }

    [Fact]
    public void A_capture_cut_anywhere_in_its_last_record_gives_its_whole_packets_and_a_warning()
    {
        foreach (var build in new Func<string[], byte[]>[] { Pcap, PcapNg })
        {
            var whole = build(["one", "two", "three"]);
            for (var length = build(["one", "two"]).Length + 1; length < whole.Length; length++)
            {
                var reading = Reading.OfStandardInput(whole[..length]);

                Assert.Equal(["one", "two"], reading.Payloads);
                AssertOnly("Warning cut-capture", "after frame 2", reading);
            }
        }
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void A_gzip_file_cut_anywhere_gives_a_warning_even_between_two_frames(CompressionLevel level)
    {
        string[] payloads = ["one", "two", "three"];
        var whole = Gzip(Pcap(payloads), level);
        for (var length = whole.Length / 2; length < whole.Length; length++)
        {
            var reading = Reading.OfStandardInput(whole[..length]);

            Assert.Equal(payloads.Take(reading.Packets.Count), reading.Payloads);
            AssertOnly("Warning cut-capture", "cut off", reading);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5000)]
    public void A_wrong_gzip_checksum_is_an_error(int frames)
    {
        var bytes = Gzip(Pcap([.. Enumerable.Repeat("one", frames)]));
        bytes[^8] ^= 1;

        AssertOnly("Error damaged-gzip", "damaged", Reading.OfFile(bytes));
    }

    [Theory]
    [InlineData("a.pcap", "", "no pcap or pcapng")]
    [InlineData("a.PCAPNG", "<html>404</html>", "no pcap or pcapng")]
    [InlineData("a.pcap", "snoop\0\0\0", "no pcap or pcapng")]
    [InlineData("a.pcap.zst", "(\u00b5/\u00fd", "zstd")]
    [InlineData("a.pcap.gz", "\u001f\u008b\b\0\0\0\0\0\0\0\u00ff", "gzip")]
    public void A_file_that_is_only_named_as_a_capture_is_an_error(string name, string content, string cause) =>
        AssertOnly("Error no-capture", cause, Reading.OfFile(Encoding.Latin1.GetBytes(content), name));

    [Theory]
    [InlineData("a.bin", "GMBU\0\u0002", "no pcap or pcapng")]
    [InlineData("a.pcap12", "text", "no pcap or pcapng")]
    [InlineData("a.erf", "\0\0\0\0", "no pcap or pcapng")]
    [InlineData("a", "\u00fd7zXZ\0", "xz")]
    public void A_format_that_may_hold_frames_is_one_packet_with_a_warning(string name, string content, string cause)
    {
        var reading = Reading.OfFile(Encoding.Latin1.GetBytes(content), name);

        Assert.Equal([content], reading.Payloads);
        AssertOnly("Warning one-packet", cause, reading);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_capture_behind_a_banner_is_one_packet_with_a_warning_that_tells_where_it_starts(bool isPcapNg)
    {
        var reading = Reading.OfStandardInput([.. "listening on eth0\n"u8, .. isPcapNg ? PcapNg("one") : Pcap("one")]);

        Assert.Single(reading.Packets);
        AssertOnly("Warning one-packet", "a capture with 18 other bytes before it", reading);
        Assert.Contains("`tail -c +19`", reading.Diagnostics[0].Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_gzip_file_that_is_no_capture_stays_packed()
    {
        var bytes = Gzip([.. "plain text"u8]);

        var reading = Reading.OfStandardInput(bytes);

        Assert.Equal(bytes, reading.Packets.Single().Bytes.ToArray());
        AssertOnly("Warning one-packet", "gzip", reading);
    }

    [Theory]
    [InlineData(107, "link type 107 (Frame Relay) is")]
    [InlineData(9999, "link type 9999 is")]
    public void An_unknown_link_type_is_named(int link, string cause) =>
        AssertOnly("Error unknown-link-type", cause, Reading.OfFile(Little.PcapHeader(link: link)));

    [Fact]
    public void Frames_of_one_unknown_interface_keep_their_numbers_and_get_one_warning()
    {
        var unknown = Little.Enhanced(1, One);

        var reading = Reading.OfFile(
            [.. PcapNg("one"), .. Little.Interface(220), .. unknown, .. unknown, .. Little.Enhanced(0, One)]);

        Assert.Equal(["one", "", "", "one"], reading.Payloads);
        AssertOnly("Warning unknown-link-type", "(USB) is not supported: frame 2 and", reading);
    }

    [Fact]
    public void A_capture_with_only_unknown_interfaces_is_an_error() => Assert.Equal(
        ["Warning unknown-link-type", "Error no-known-link-type"],
        Reading.OfFile([.. Little.Section(), .. Little.Interface(220), .. Little.Enhanced(0, One)]).Kinds);

    [Fact]
    public void A_file_past_the_packet_limit_is_refused_unread()
    {
        using var folder = new TempFolder();
        using (var sparse = File.Create(folder["large"]))
        {
            sparse.SetLength(TrafficLimits.FileBytes + 1);
        }

        AssertOnly("Error packet-too-large", "1,073,741,824", Reading.OfPaths([folder["large"]]));
    }

    [Fact]
    public void A_pipe_cannot_be_given_twice() =>
        AssertOnly("Error pipe-read-twice", "only once", Reading.OfPaths(["-", "-"], new MemoryStream(Pcap("one"))));

    [Fact]
    public void A_pipe_cannot_be_enumerated_twice()
    {
        var packets = TrafficFiles.Read(["-"], _ => { }, new MemoryStream(Pcap("one")));

        Assert.Single(packets);
        Assert.Equal("pipe-read-twice", Assert.Throws<BadInputException>(packets.ToList).Errors.Single().Kind);
    }

    private static void AssertOnly(string kind, string cause, Reading reading)
    {
        Assert.Equal([kind], reading.Kinds);
        Assert.Contains(cause, reading.Diagnostics[0].Cause, StringComparison.Ordinal);
    }
}
