using System.Buffers.Binary;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Captures;

/// <summary>Classic pcap: a file header, and then a header and the bytes of each frame.</summary>
internal sealed class PcapReader : ICaptureReader
{
    private const uint Microseconds = 1_000_000, Nanoseconds = 1_000_000_000;

    private static readonly Variant[] Variants =
    [
        new(0xa1b2c3d4, Microseconds),
        new(0xa1b23c4d, Nanoseconds),

        // The "modified" format of patched Linux tcpdumps, which some home routers still write.
        new(0xa1b2cd34, Microseconds, RecordExtra: 8),

        // Ixia's software and hardware captures.
        new(0x1c0001ab, Microseconds, HeaderExtra: 4),
        new(0x1c0001ac, Nanoseconds, HeaderExtra: 4),
    ];

    private readonly CaptureFields fields;
    private Header header;

    public PcapReader(CaptureFields fields)
    {
        this.fields = fields;
        header = ReadHeader();
    }

    public LinkType? OnlyLink => header.Link;

    public static bool Recognises(ReadOnlySpan<byte> start) => VariantOf(start) is not null;

    /// <summary>A magic number and version 2.4, which are rare enough to be looked for among other bytes.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> bytes) =>
        bytes is [_, _, _, _, 2, 0, 4, 0, ..] or [_, _, _, _, 0, 2, 0, 4, ..] && Recognises(bytes);

    public Frame? Next()
    {
        while (fields.BeginRecord())
        {
            // Captures that were joined with cat have a header between records.
            if (!IsHeader(fields.Peek(8)))
            {
                return ReadFrame();
            }

            header = ReadHeader();
        }

        return null;
    }

    private static Variant? VariantOf(ReadOnlySpan<byte> start) =>
        BinaryPrimitives.TryReadUInt32BigEndian(start, out var magic) ? VariantOf(magic) : null;

    private static Variant? VariantOf(uint magic) => Array.Find(
        Variants, variant => variant.Magic == magic || variant.Magic == BinaryPrimitives.ReverseEndianness(magic));

    private Header ReadHeader()
    {
        var variant = VariantOf(fields.Peek(4))!;
        fields.IsBigEndian = BinaryPrimitives.ReadUInt32BigEndian(fields.Peek(4)) == variant.Magic;
        fields.Skip(4);
        var (major, minor) = (fields.UInt16(), fields.UInt16());
        if (major != 2 || minor > 4)
        {
            throw fields.Damaged($"the header gives pcap version {major}.{minor}, and only 2.0 to 2.4 are read");
        }

        // The snap length is among the skipped fields: writers get it wrong, and each record has its own length.
        fields.Skip(12);
        var link = fields.UInt32();
        fields.Skip(variant.HeaderExtra);

        // The top bits tell of a frame check sequence, which lies past the IP length like any other trailer.
        return (link & 0x0bff0000) == 0
            ? new Header(variant, minor, (LinkType)(link & 0xffff))
            : throw fields.Damaged($"the header's link type, 0x{link:x8}, has reserved bits set");
    }

    private Frame ReadFrame()
    {
        var (seconds, ticks) = (fields.UInt32(), fields.UInt32());
        var (captured, original) = (fields.UInt32(), fields.UInt32());
        fields.Skip(header.Variant.RecordExtra);

        // The two lengths changed places in the course of version 2.3.
        if (header.MinorVersion < 4)
        {
            captured = Math.Min(captured, original);
        }

        // Real captures have either fault alone. Both together mean that this is no record header.
        if (captured > original && ticks >= header.Variant.TicksPerSecond)
        {
            throw fields.Damaged($"a record has an impossible time and impossible lengths");
        }

        return fields.Frame(header.Link, captured, new Clock(header.Variant.TicksPerSecond, seconds).At(ticks));
    }

    private sealed record Variant(uint Magic, uint TicksPerSecond, int HeaderExtra = 0, int RecordExtra = 0);

    private sealed record Header(Variant Variant, int MinorVersion, LinkType Link);
}
