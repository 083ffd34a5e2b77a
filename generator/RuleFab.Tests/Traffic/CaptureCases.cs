using static RuleFab.Tests.Support.Gzipping;
using static RuleFab.TestSupport.CaptureBuilder;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

/// <summary>A model-written capture file, and the packets that it must give.</summary>
internal sealed record CaptureCase(byte[] Bytes, params string[] Packets);

internal static class CaptureCases
{
    private static readonly byte[] One = UdpFrame("one");
    private static readonly byte[] Two = UdpFrame("second");

    /// <summary>Files that tshark reads too.</summary>
    public static Dictionary<string, CaptureCase> AsInWireshark { get; } = new()
    {
        ["pcap"] = Both(Pcap("one", "second")),
        ["pcap with no frame"] = new(Pcap()),
        ["big-endian pcap"] = Both([.. Big.PcapHeader(), .. Big.Record(One), .. Big.Record(Two)]),
        ["nanosecond pcap"] = Both([.. Little.PcapHeader(0xa1b23c4d), .. Little.Record(One), .. Little.Record(Two)]),
        ["big-endian nanosecond pcap"] = Both([.. Big.PcapHeader(0xa1b23c4d), .. Big.Record(One), .. Big.Record(Two)]),
        ["modified pcap"] = Both([.. Little.PcapHeader(0xa1b2cd34), .. Modified(One), .. Modified(Two)]),
        ["Ixia's pcap"] = new([.. Little.PcapHeader(0x1c0001ac), .. Little.U32(61), .. Little.Record(One)], "one"),
        ["pcap 2.2, with its lengths swapped"] = new(
            [.. Little.PcapHeader(minor: 2), .. Little.RecordHeader(Two.Length, Two.Length - 3), .. Two[..^3]], "sec"),
        ["pcap with a frame check sequence"] = new(
            [.. Little.PcapHeader(link: 0x24000001), .. Little.Record([.. One, 1, 2, 3, 4])], "one"),
        ["pcap with an empty frame"] = new([.. Pcap(), .. Little.Record([]), .. Little.Record(One)], "", "one"),
        ["pcapng"] = Both(PcapNg("one", "second")),
        ["pcapng with two interfaces"] = Both(
        [
            .. Big.Section(), .. Big.Interface(1), .. Big.Interface(101),
            .. Big.Enhanced(1, One[14..]), .. Big.Enhanced(0, Two),
        ]),
        ["pcapng sections of two byte orders"] = Both(
            [.. PcapNg("one"), .. Big.Section(), .. Big.Interface(101), .. Big.Enhanced(0, Two[14..])]),
        ["a simple packet block"] = new([.. PcapNg(), .. Little.Block(3, [.. Little.U32(One.Length), .. One])], "one"),
        ["a simple packet block with a snap length"] = new(
            [.. Big.Section(), .. Big.Interface(1, 45), .. Big.Block(3, [.. Big.U32(Two.Length), .. Two[..45]])],
            "sec"),
        ["an obsolete packet block"] = new(
            [.. Big.Section(), .. Big.Interface(1), .. Big.Block(2, Behind($"0000 0009 {0:x16} {45:x8} {45:x8}", One))],
            "one"),
        ["blocks that are no frames"] = Both(
        [
            .. PcapNg("one"), .. Little.Block(4, new byte[4]), .. Little.Block(5, new byte[12]),
            .. Little.Block(0x7777, new byte[10_000]), .. Little.Enhanced(0, Two),
        ]),
        ["a custom block"] = Numbered(0xbad, Hex("d97e0000 01020304")),
        ["a custom block that is not copied"] = Numbered(0x40000bad, Hex("d97e0000 01020304")),
        ["a journal entry"] = Numbered(9, [.. "__REALTIME_TIMESTAMP=1700000000000000\nMESSAGE=up\n"u8]),
        ["a sysdig event"] = Numbered(0x204, new byte[24]),
        ["a sysdig event, version 2"] = Numbered(0x216, new byte[28]),
        ["a large sysdig event"] = Numbered(0x221, new byte[28]),
        ["pcap in gzip"] = Both(Gzip(Pcap("one", "second"))),
        ["pcapng in gzip"] = Both(Gzip(PcapNg("one", "second"))),
        ["gzip with a member for each byte"] = Both([.. Pcap("one", "second").SelectMany(value => Gzip([value]))]),
    };

    public static Dictionary<string, CaptureCase> All { get; } = new(AsInWireshark)
    {
        ["pcap files joined with cat"] = Both([.. Pcap("one"), .. Big.PcapHeader(link: 101), .. Big.Record(Two[14..])]),
        ["gzip files joined with cat"] = Both([.. Gzip(Pcap("one")), .. Gzip(Pcap("second"))]),
        ["gzip padded with zeros"] = Both([.. Gzip(Pcap("one", "second")), .. new byte[100]]),
    };

    private static CaptureCase Both(byte[] bytes) => new(bytes, "one", "second");

    private static CaptureCase Numbered(uint type, byte[] body) =>
        new([.. PcapNg("one"), .. Little.Block(type, body), .. Little.Enhanced(0, Two)], "one", "", "second");

    private static byte[] Modified(byte[] frame) =>
        [.. Little.RecordHeader(frame.Length, frame.Length), .. Hex("02000000 0008 00 00"), .. frame];
}
