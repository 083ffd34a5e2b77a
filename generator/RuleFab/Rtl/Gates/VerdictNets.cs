namespace RuleFab.Rtl.Gates;

/// <summary>A net whose value its own network does not work out.</summary>
internal abstract class ForeignNet(int stage) : Net(stage);

/// <summary>A bit of the packet's header, as <see cref="HeaderLayout"/> places it.</summary>
internal sealed class HeaderBit(int index) : ForeignNet(0)
{
    public int Index => index;
}

/// <summary>A net of another, wider network is true in some lane of the beat.</summary>
internal sealed class AnyLane(Net source, bool isAlias) : ForeignNet(source.Stage)
{
    public Net Source => source;

    /// <summary>That net has only one lane, so the HDL reads it by its own name.</summary>
    public bool IsAlias => isAlias;
}

/// <summary>Its source as it was in a packet's last beat, held until the next packet ends.</summary>
internal sealed class Captured(Signal source) : Net(source.Stage + 1, source.Net)
{
    public Signal Source { get; } = source;
}

/// <summary>
/// True so many bytes after its start as its value says there, rounded up to a multiple of the alignment. It may be
/// started once in a packet.
/// </summary>
internal sealed class JumpCounter(Net start, Net first, ImmutableArray<Signal> value, int alignment)
    : Net(start.Stage + 1, [start, first, .. value.Select(bit => bit.Net)])
{
    public Net Start => Sources[0];

    /// <summary>True in a packet's first lane.</summary>
    public Net First => Sources[1];

    /// <summary>Least significant bit first.</summary>
    public ImmutableArray<Signal> Value { get; } = value;

    public int Alignment => alignment;
}
