namespace RuleFab.Rtl.Gates;

/// <summary>A net, or its complement.</summary>
internal readonly record struct Signal(Net Net, bool Inverted = false)
{
    public int Stage => Net.Stage;

    /// <summary>Unique within its network.</summary>
    public int Number => (2 * Net.Id) + (Inverted ? 1 : 0);

    public static Signal operator !(Signal signal) => signal with { Inverted = !signal.Inverted };

    public bool Equals(Signal other) => Net == other.Net && Inverted == other.Inverted;

    public override int GetHashCode() => Number;
}

internal enum GateKind
{
    And,
    Or,
    Xor,
}

/// <summary>What a signal reads as, for bytes before the start of the packet.</summary>
internal enum BeforePacket
{
    False,
    True,

    /// <summary>Whatever the earlier packet left. The registers then need no clear input.</summary>
    Anything,
}

/// <summary>
/// A node of a <see cref="GateNetwork"/>. It has one bit for each byte of the stream, and so is a vector across the
/// lanes of a beat.
/// </summary>
internal abstract class Net(int stage, params ImmutableArray<Net> sources)
{
    /// <summary>The number of pipeline registers between the network's input and this net.</summary>
    public int Stage => stage;

    /// <summary>Its place in the order of creation, in which only a loop's register precedes its source.</summary>
    public int Id { get; private set; }

    public string Name { get; private set; } = "";

    public int Section { get; private set; }

    /// <summary>What it means, for the reader of the HDL.</summary>
    public string? Note { get; init; }

    /// <summary>It belongs to an early pass of a <see cref="FeedbackLoop"/>, and costs nothing.</summary>
    public bool IsDraft { get; set; }

    public ImmutableArray<Net> Sources { get; protected set; } = sources;

    public void Place(int id, string name, int section) => (Id, Name, Section) = (id, name, section);

    /// <summary>Nets are the keys of large tables, and the runtime's own hash of an object is slow to make.</summary>
    public override int GetHashCode() => Id;
}

internal sealed class Zero(int stage) : Net(stage);

/// <summary>A fact about each byte of the beat, or about the byte that is <see cref="Ahead"/> bytes after it.</summary>
internal abstract class ByteInput(int ahead) : Net(0)
{
    public int Ahead => ahead;
}

internal sealed class DataBit(int bit, int ahead = 0) : ByteInput(ahead)
{
    public int Bit => bit;
}

/// <summary>The packet has that byte.</summary>
internal sealed class PresentBit(int ahead) : ByteInput(ahead);

/// <summary>Logic over signals of one stage. A registered gate with one input is a plain pipeline register.</summary>
internal sealed class Gate(GateKind kind, ImmutableArray<Signal> inputs, bool registered)
    : Net(inputs[0].Stage + (registered ? 1 : 0), ImmutableArray.CreateRange(inputs, input => input.Net))
{
    public GateKind Kind => kind;

    public ImmutableArray<Signal> Inputs { get; } = inputs;

    public bool Registered { get; } = registered;

    /// <summary>It is one of several equal registers, and synthesis must not merge them.</summary>
    public bool Kept { get; init; }
}

/// <summary>Its source as it was one beat earlier. A packet's last beat is stored as <see cref="Fill"/>.</summary>
internal sealed class PreviousBeat(Net source, BeforePacket fill) : Net(source.Stage, source)
{
    public Net Source => Sources[0];

    public BeforePacket Fill => fill;

    /// <summary>It holds a state of a <see cref="FeedbackLoop"/>, and was read before its source was built.</summary>
    public bool ClosesLoop { get; private set; }

    public void CloseLoop(Net state) => (Sources, ClosesLoop) = ([state], true);
}

/// <summary>A beat moved up by some lanes, with the top lanes of the beat before it below.</summary>
internal sealed class LaneShift(PreviousBeat previous, int lanes) : Net(previous.Stage, previous.Source, previous)
{
    public Net Current => Sources[0];

    public PreviousBeat Previous { get; } = previous;

    public int Lanes => lanes;
}

/// <summary>A table that every lane reads in every beat. It is used through its <see cref="RomColumn"/>s.</summary>
internal sealed class Rom(Memory memory, ImmutableArray<Signal> address, int ports)
    : Net(address[0].Stage + 1, [.. address.Select(bit => bit.Net)])
{
    public Memory Memory => memory;

    /// <summary>Least significant bit first.</summary>
    public ImmutableArray<Signal> Address { get; } = address;

    /// <summary>The number of lanes that share one copy of the table.</summary>
    public int Ports => ports;

    public static int Copies(int lanes, int ports) => Bits.DivideUp(lanes, ports);
}

internal sealed class RomColumn(Rom rom, int column) : Net(rom.Stage, rom)
{
    public Rom Rom { get; } = rom;

    public int Column => column;
}
