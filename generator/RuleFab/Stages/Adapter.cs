using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Stages;

/// <summary>A stage that fits a core to a MAC or to a DMA engine. Each of its switches is a flag of its own.</summary>
internal abstract record Adapter : Stage
{
    protected const int ShortestFrame = 64;

    protected const int CounterBits = 32;

    /// <summary>How a unit that buffers packets names the signals of their streams.</summary>
    protected const string Beats = "data keep user? tag last valid ready";

    public abstract bool IsOn { get; }

    /// <summary>A buffer has a power of two of beats.</summary>
    public static int AddressBits(int bytes, int width) => Math.Max(2, Bits.For(Bits.DivideUp(bytes, width) - 1));

    /// <summary>What it asks of the rest of a core, if it is on.</summary>
    public virtual Demands AddTo(Demands demands) => demands;

    public sealed override bool IsIn(Blueprint core) => IsOn;

    public sealed override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        (core.HoldsPackets, core.Testbench.FollowsFrames) = (true, true);
        return Adapt(core, input, later);
    }

    public sealed override IEnumerable<StageTraits> TraitsIn(IStoredParts stored) =>
        IsOn ? [TraitsAt(stored.Width)] : [];

    protected abstract StageTraits TraitsAt(int width);

    /// <inheritdoc cref="Stage.Connect"/>
    protected abstract BeatStream Adapt(CoreBuilder core, BeatStream input, LaterStages later);

    /// <summary>A port that counts frames. A unit drives it through a port of that name.</summary>
    public static Port Counter(string name, string which) =>
        new("frames", name, false, CounterBits, $"Counts the frames {which}, from the last reset");

    public static Connection Drives(Port counter) => new(counter.Role, new Tap(counter.Name));

    /// <summary>The sizes of <see cref="Beats"/>.</summary>
    protected static Parameters SizesOf(BeatStream packets)
    {
        Parameters sizes = new() { ["LANES"] = packets["keep"].Bits, ["TAG_BITS"] = packets.Tag.Bits };
        return packets.Find("user") is { } user ? sizes.With([new("USER_BITS", user.Bits)]) : sizes;
    }
}
