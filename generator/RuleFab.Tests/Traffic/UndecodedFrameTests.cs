using RuleFab.Diagnostics;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

public class UndecodedFrameTests
{
    private const string Stations = "00005e005301 00005e005302 00005e005303";

    [Fact]
    public void They_are_counted_and_named_in_one_warning()
    {
        var reading = Read("0806", "1234", "8100 0001 abcd", "abcd", "88e5 0c00");

        Assert.Equal(["Warning undecoded-frames"], reading.Kinds);
        Assert.Equal(
            "4 frames may hold IP that cannot be decoded: 2 with EtherType 0xabcd (first in frame 3), "
                + "1 with EtherType 0x1234 (first in frame 2), 1 with MACsec encryption (first in frame 5)",
            reading.Diagnostics[0].Cause);
        Assert.Equal(["", "", "", "", ""], reading.Payloads);
    }

    [Fact]
    public void Many_kinds_do_not_flood_the_warning() => Assert.EndsWith(
        "0x1007 (first in frame 8), and 92 more",
        Read([.. Enumerable.Range(0x1000, 100).Select(type => $"{type:x4}")]).Diagnostics.Single().Cause,
        StringComparison.Ordinal);

    /// <summary>ARP, LLDP, LACP, EAPOL, PTP, PPPoE discovery, STP and CDP.</summary>
    [Fact]
    public void Protocols_that_hold_no_ip_need_no_warning() => Assert.Empty(
        Read("0806", "88cc", "8809", "888e", "88f7", "8863", "0026 424203", "0026 aaaa03 00000c 2000").Diagnostics);

    [Theory]
    [InlineData(105, $"0841 0000 {Stations} 0000", "802.11 encryption")]
    [InlineData(105, $"0801 0000 {Stations} 0100", "a later 802.11 fragment")]
    [InlineData(9, "00fd", "PPP protocol 0x00fd")]
    [InlineData(192, "0000 0800 6b000000", "link type 107")]
    [InlineData(192, "0000 0000 c0000000", "a damaged PPI or PKTAP header")]
    [InlineData(239, "0200 0000 0800 0100", "an NFLOG record that lacks its packet")]
    [InlineData(104, "0f00 894f 0fc2 02fe", "NSH protocol 254")]
    [InlineData(104, "0f00 d28b cafe", "an Arista tag that is no timestamp")]
    public void The_warning_says_what_is_in_the_way(int link, string header, string obstacle) => Assert.Contains(
        $"1 with {obstacle} (",
        Reading.OfStandardInput(FrameCases.Capture([new(link, Behind(header, new byte[40]))])).Diagnostics[0].Cause,
        StringComparison.Ordinal);

    [Fact]
    public void All_subframes_of_an_aggregate_are_matched()
    {
        static byte[] Subframe(string text) => Ethernet("002a aaaa03 000000 0800", UdpFrame(text)[14..]);
        var frame = Behind($"8801 0000 {Stations} 0000 8000", [.. Subframe("first."), .. Subframe("second")]);

        var reading = Reading.OfStandardInput(FrameCases.Capture([new(105, frame)]));

        Assert.Matches("(?s)first.*second", reading.Payloads.Single());
        Assert.Equal(["Warning undecoded-frames"], reading.Kinds);
    }

    [Fact]
    public void A_reader_that_stops_early_is_warned_too()
    {
        List<Diagnostic> warnings = [];

        _ = TrafficFiles.Read(["-"], warnings.Add, new MemoryStream(Capture(["1234", "1234"]))).First();

        Assert.StartsWith("1 frame may", warnings.Single().Cause, StringComparison.Ordinal);
    }

    private static byte[] Capture(string[] types) =>
        FrameCases.Capture(types.Select(type => new FrameCase(1, Ethernet(type, new byte[40]))));

    private static Reading Read(params string[] types) => Reading.OfStandardInput(Capture(types));
}
