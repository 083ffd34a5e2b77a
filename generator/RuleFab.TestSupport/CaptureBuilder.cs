namespace RuleFab.TestSupport;

/// <summary>Writes the parts of pcap and pcapng files in one byte order, as their specifications give them.</summary>
internal sealed class CaptureBuilder(bool bigEndian)
{
    public static CaptureBuilder Little { get; } = new(bigEndian: false);

    public static CaptureBuilder Big { get; } = new(bigEndian: true);

    /// <summary>An ordinary pcap file with one UDP frame for each payload.</summary>
    public static byte[] Pcap(params string[] payloads) =>
        [.. Little.PcapHeader(), .. payloads.SelectMany(payload => Little.Record(Headers.UdpFrame(payload)))];

    /// <summary>An ordinary pcapng file with one UDP frame for each payload.</summary>
    public static byte[] PcapNg(params string[] payloads) =>
    [
        .. Little.Section(),
        .. Little.Interface(1),
        .. payloads.SelectMany(payload => Little.Enhanced(0, Headers.UdpFrame(payload))),
    ];

    public byte[] U16(int value) => Number(value, 2);

    public byte[] U32(long value) => Number(value, 4);

    public byte[] PcapHeader(uint magic = 0xa1b2c3d4, int link = 1, int major = 2, int minor = 4) =>
        [.. U32(magic), .. U16(major), .. U16(minor), .. new byte[8], .. U32(0xffff), .. U32(link)];

    public byte[] RecordHeader(long captured, long original) =>
        [.. U32(1_700_000_000), .. U32(500), .. U32(captured), .. U32(original)];

    public byte[] Record(byte[] frame) => [.. RecordHeader(frame.Length, frame.Length), .. frame];

    public byte[] Block(uint type, byte[] body)
    {
        var length = U32(12 + Padded(body).Length);
        return [.. U32(type), .. length, .. Padded(body), .. length];
    }

    public byte[] Section(int major = 1) =>
        Block(0x0a0d0d0a, [.. U32(0x1a2b3c4d), .. U16(major), .. U16(0), .. Number(-1, 8)]);

    public byte[] Interface(int link, int snapLength = 0) => Block(1, [.. U16(link), 0, 0, .. U32(snapLength)]);

    /// <summary>An enhanced packet block, with a comment behind the frame.</summary>
    public byte[] Enhanced(int index, byte[] frame, int? original = null) => Block(
        6,
        [
            .. U32(index), .. new byte[8], .. U32(frame.Length), .. U32(original ?? frame.Length), .. Padded(frame),
            .. U16(1), .. U16(4), .. "note"u8, .. U32(0),
        ]);

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private byte[] Number(long value, int length) =>
        [.. Enumerable.Range(0, length).Select(i => (byte)(value >> (8 * (bigEndian ? length - 1 - i : i))))];
}
