using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Traffic.Frames;

namespace RuleFab.Cores.Adapters;

/// <summary>What the inline wrapper does with a frame. The hardware has these values, and the larger wins.</summary>
internal enum FrameAction
{
    Pass,
    Mark,
    Drop,
}

/// <summary>The units that fit a core to a MAC and to a DMA engine. Each switch is a flag of its own too.</summary>
internal sealed record AdapterSettings
{
    private const int ShortestFrame = 64;

    [Setting("Take whole Ethernet frames, and parse them in hardware")]
    public bool Frames { get; init; }

    [Setting("With frames: the VLAN tags that are read; a frame with more is flagged", Min = 0, Max = 8)]
    public int VlanTags { get; init; } = 2;

    [Setting("With frames: the IP extension headers that are read; a frame with more is flagged", Min = 0, Max = 8)]
    public int IpExtensions { get; init; } = 4;

    [Setting("Hold each frame until its verdict, then pass, mark or drop it")]
    public bool Inline { get; init; }

    [Setting("With inline: the bytes that it holds; a longer frame is dropped", Min = ShortestFrame, Max = 1 << 20)]
    public int InlineBuffer { get; init; } = 16384;

    [Setting("With inline: what a match does to its frame, unless its rule says drop or pass")]
    public FrameAction OnMatch { get; init; } = FrameAction.Mark;

    [Setting("With inline: what becomes of a frame that was not inspected in full")]
    public FrameAction OnUnparsed { get; init; } = FrameAction.Mark;

    [Setting("Have no s_axis_tready: a FIFO takes every beat, and loses whole frames when it is full")]
    public bool InputFifo { get; init; }

    [Setting("With input_fifo: the bytes that it holds; a longer frame is lost", Min = ShortestFrame, Max = 1 << 20)]
    public int InputBuffer { get; init; } = 16384;

    [Setting("Give a record of 16 bytes for each match, for a DMA engine")]
    public bool Records { get; init; }

    /// <summary>The keys that are on or off.</summary>
    public static IEnumerable<Setting> Switches =>
        Setting.Of(new AdapterSettings()).Where(setting => setting.ValueIn(new AdapterSettings()) == "off");

    public bool Any => Frames || Inline || InputFifo || Records;

    public ParserReach Reach => new(VlanTags, IpExtensions);

    /// <summary>Those among a manifest's settings, or null if one is out of range.</summary>
    public static AdapterSettings? Among(IReadOnlyDictionary<string, string> all)
    {
        var settings = new AdapterSettings();
        return Setting.Of(settings).All(
            one => !all.TryGetValue(one.Key, out var text) || (text is not null && one.TrySet(settings, text)))
            ? settings
            : null;
    }

    /// <summary>A buffer has a power of two of beats.</summary>
    public static int AddressBits(int bytes, int width) => Math.Max(2, Bits.For(Bits.DivideUp(bytes, width) - 1));

    /// <summary>Counts the shortest Ethernet frames that fill the inline buffer.</summary>
    public int InlineFrameBits => AddressBits(InlineBuffer, ShortestFrame);
}
