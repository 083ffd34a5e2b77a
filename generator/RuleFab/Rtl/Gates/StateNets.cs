namespace RuleFab.Rtl.Gates;

/// <summary>
/// A state of a <see cref="FeedbackLoop"/> one byte earlier: the draft of the pass before, moved up a lane, over the
/// top lane of the state's register.
/// </summary>
internal sealed class Carry(Net draft, PreviousBeat previous, bool isLast) : Net(previous.Stage, draft, previous)
{
    public Net Draft => Sources[0];

    public PreviousBeat Previous { get; } = previous;

    /// <summary>It is of the last pass, and right in every lane.</summary>
    public bool IsLast => isLast;
}

/// <summary>Its source has held at each of the packet's last <see cref="Bytes"/> bytes, more than a beat.</summary>
internal sealed class StreakCounter(Net source, int bytes) : Net(source.Stage, source)
{
    public Net Source => Sources[0];

    public int Bytes => bytes;

    /// <summary>The bits of its register, which counts down past zero.</summary>
    public int Width(int lanes) => Bits.For(Math.Max(bytes - 2, lanes)) + 1;
}

/// <summary>Its source as it was <see cref="Bytes"/> bytes earlier, more than a beat, in whatever packet.</summary>
internal sealed class ShiftRegister(Net source, int bytes) : Net(source.Stage, source)
{
    public Net Source => Sources[0];

    public int Bytes => bytes;
}
