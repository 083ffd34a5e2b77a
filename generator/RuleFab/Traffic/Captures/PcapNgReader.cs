using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Captures;

/// <summary>
/// pcapng: blocks, each with its type and length in front and its length again behind. A section header starts over
/// with a byte order and interfaces of its own.
/// </summary>
internal sealed class PcapNgReader : ICaptureReader
{
    private const int TrailerLength = 4;

    private readonly CaptureFields fields;
    private readonly List<(LinkType Link, uint SnapLength, Clock Clock)> interfaces = [];
    private long blockLength;

    public PcapNgReader(CaptureFields fields)
    {
        this.fields = fields;
        ReadBlock();
    }

    private enum BlockType : uint
    {
        Interface = 1,
        ObsoletePacket = 2,
        SimplePacket = 3,
        EnhancedPacket = 6,
        JournalEntry = 9,
        SysdigEvent = 0x204,
        SysdigEvent2 = 0x216,
        LargeSysdigEvent2 = 0x221,
        Custom = 0xbad,
        Section = 0x0a0d0d0a,
        UncopiedCustom = 0x40000bad,
    }

    public LinkType? OnlyLink => null;

    private long BodyLeft => blockLength - TrailerLength - fields.RecordOffset;

    public static bool Recognises(ReadOnlySpan<byte> start) => start is [0x0a, 0x0d, 0x0d, 0x0a, ..];

    /// <summary>A section header with its byte-order mark, which can be looked for among other bytes.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> bytes) => Recognises(bytes) && bytes.Length > 8
        && bytes[8..] is [0x1a, 0x2b, 0x3c, 0x4d, ..] or [0x4d, 0x3c, 0x2b, 0x1a, ..];

    public Frame? Next()
    {
        while (fields.BeginRecord())
        {
            if (ReadBlock() is { } frame)
            {
                return frame;
            }
        }

        return null;
    }

    private Frame? ReadBlock()
    {
        var type = (BlockType)fields.UInt32();
        if (type == BlockType.Section)
        {
            fields.IsBigEndian = PeekIsBigEndian();
        }

        blockLength = ReadBlockLength();
        if (blockLength > TrafficLimits.BlockBytes)
        {
            throw fields.Damaged(
                $"a block claims {blockLength:N0} bytes, and the limit is {TrafficLimits.BlockBytes:N0}");
        }

        var frame = ReadBody(type);
        Require(0);
        fields.Skip(BodyLeft);
        return ReadBlockLength() == blockLength
            ? frame
            : throw fields.Damaged($"the lengths at the start and at the end of a block differ");
    }

    private Frame? ReadBody(BlockType type)
    {
        switch (type)
        {
            case BlockType.Section:
                ReadSection();
                return null;
            case BlockType.Interface:
                ReadInterface();
                return null;
            case BlockType.EnhancedPacket or BlockType.ObsoletePacket:
                return ReadPacket(type);
            case BlockType.SimplePacket:
                return ReadSimplePacket();

            // These hold no packet, but Wireshark gives each a frame number.
            case BlockType.JournalEntry or BlockType.Custom or BlockType.UncopiedCustom:
            case BlockType.SysdigEvent or BlockType.SysdigEvent2 or BlockType.LargeSysdigEvent2:
                return new Frame(LinkType.None, default);
            default:
                return null;
        }
    }

    /// <summary>The byte-order mark lies behind the length, which cannot be read without it.</summary>
    private bool PeekIsBigEndian() => fields.Peek(8) switch
    {
        [_, _, _, _, 0x1a, 0x2b, 0x3c, 0x4d] => true,
        [_, _, _, _, 0x4d, 0x3c, 0x2b, 0x1a] => false,
        { Length: < 8 } => throw new EndOfStreamException(),
        _ => throw fields.Damaged($"a section header has no byte-order mark"),
    };

    /// <summary>Some writers leave a block's padding out of its length.</summary>
    private long ReadBlockLength() => (fields.UInt32() + 3L) & ~3L;

    private void ReadSection()
    {
        Require(16);
        fields.Skip(4);
        var (major, minor) = (fields.UInt16(), fields.UInt16());
        if (major != 1)
        {
            throw fields.Damaged($"a section header gives pcapng version {major}.{minor}, and only 1 exists");
        }

        interfaces.Clear();
    }

    private void ReadInterface()
    {
        Require(8);
        if (interfaces.Count == TrafficLimits.Interfaces)
        {
            throw fields.Damaged($"a section has more interfaces than the limit of {TrafficLimits.Interfaces:N0}");
        }

        var link = (LinkType)fields.UInt16();
        fields.Skip(2);
        interfaces.Add((link, fields.UInt32(), ReadClock()));
    }

    /// <summary>From an interface's options. Damaged ones cost only the time, so they are passed over.</summary>
    private Clock ReadClock()
    {
        const int End = 0, Resolution = 9, Offset = 14, FineOffset = 19;
        var clock = new Clock(TicksPerSecond: 1_000_000, StartSeconds: 0);
        while (BodyLeft >= 4 && (fields.UInt16(), fields.UInt16()) is (not End and var code, var length))
        {
            var next = Math.Max(BodyLeft - ((length + 3) & ~3), 0);
            clock = (code, length) switch
            {
                (Resolution, 1) when BodyLeft >= 1 && fields.Peek(1) is [var power] => clock.WithResolution(power),
                (Offset, 8) when BodyLeft >= 8 => clock with { StartSeconds = fields.Int64() },
                (FineOffset, 4) when BodyLeft >= 4 => clock with { StartNanoseconds = (int)fields.UInt32() },
                _ => clock,
            };
            fields.Skip(BodyLeft - next);
        }

        return clock;
    }

    private Frame ReadPacket(BlockType type)
    {
        // The obsolete block gives half of the interface's field to a count of drops. The time comes next in both.
        Require(20);
        var index = type == BlockType.EnhancedPacket ? fields.UInt32() : fields.UInt16();
        fields.Skip(type == BlockType.EnhancedPacket ? 0 : 2);
        var ticks = ((ulong)fields.UInt32() << 32) | fields.UInt32();
        var captured = fields.UInt32();
        fields.Skip(4);
        Require(captured);
        return fields.Frame(Interface(index).Link, captured, Interface(index).Clock.At(ticks));
    }

    /// <summary>It gives only the length on the wire. A snap length of zero means none.</summary>
    private Frame ReadSimplePacket()
    {
        Require(4);
        var (link, snapLength, _) = Interface(0);
        var captured = Math.Min(fields.UInt32(), snapLength == 0 ? uint.MaxValue : snapLength);
        Require(captured);
        return fields.Frame(link, captured, DateTime.UnixEpoch);
    }

    private (LinkType Link, uint SnapLength, Clock Clock) Interface(uint index) => index < interfaces.Count
        ? interfaces[(int)index]
        : throw fields.Damaged($"a frame belongs to interface {index}, which its section has not described");

    private void Require(long bytes)
    {
        if (bytes > BodyLeft)
        {
            throw fields.Damaged($"a block of {blockLength:N0} bytes is too short for what it holds");
        }
    }
}
