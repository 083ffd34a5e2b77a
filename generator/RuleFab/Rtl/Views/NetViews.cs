using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Views;

// The records that a matcher's template walks. NetworkView fills them in.

/// <summary>
/// A history is declared before its first reader and updated after its source, and in a loop those may be two parts.
/// </summary>
internal sealed record PartView(
    string[] Heading,
    List<Stamp> Nets,
    List<Stamp> Registers,
    List<Stamp> Copies,
    List<Stamp> Histories,
    List<UpdateView> Updates);

/// <summary>An operand, with the operator that comes before it, if any.</summary>
internal sealed record InputView(string Name, bool Inverted, GateKind? After = null, bool StartsRow = false)
{
    public bool AfterAnd => After == GateKind.And;

    public bool AfterOr => After == GateKind.Or;

    public bool AfterXor => After == GateKind.Xor;
}

internal sealed record BitView(string Name, int Index, bool Inverted = false);

internal sealed record CodeView(int High, int Low, List<BitView> Bits);

internal sealed record HitView(int High, int Low, string Name, bool Inverted);

/// <summary>The form of a <see cref="Stamp"/>. Rare kinds have no blanks, and are rendered for each net.</summary>
internal record NetView(string Kind, string Name)
{
    protected static readonly string NameBlank = Stamp.Blank(0);
    protected static readonly string SecondBlank = Stamp.Blank(1);
    protected static readonly string ThirdBlank = Stamp.Blank(2);
}

/// <summary>Its texts are its name, its note and then its inputs.</summary>
/// <param name="Kind">A plain gate, a register or a copy.</param>
/// <param name="Operator">Between the inputs.</param>
/// <param name="Signs">For each input, <see cref="Inverted"/> or any other character.</param>
/// <param name="HasNote">A comment follows it.</param>
/// <param name="InputsInRow">Those that fit a line.</param>
internal sealed record GateView(string Kind, GateKind Operator, string Signs, bool HasNote, int InputsInRow)
    : NetView(Kind, NameBlank)
{
    public const char Inverted = '-';
    public const int FirstInput = 2;

    public string? Note => HasNote ? SecondBlank : null;

    public IEnumerable<InputView> Inputs => Signs.Select((sign, index) => new InputView(
        Stamp.Blank(FirstInput + index),
        sign == Inverted,
        After: index > 0 ? Operator : null,
        StartsRow: index > 0 && index % InputsInRow == 0));
}

/// <summary>A net made of one bit from each lane's word.</summary>
internal sealed record PickView(string Name, string? Note, List<BitView> Bits) : NetView("pick", Name);

internal sealed record ShiftView(int CurrentHigh, int PreviousLow) : NetView("shift", NameBlank)
{
    public string Current { get; } = SecondBlank;

    public string Previous { get; } = ThirdBlank;
}

internal sealed record CarryView() : NetView("carry", NameBlank)
{
    public string Draft { get; } = SecondBlank;

    public string Previous { get; } = ThirdBlank;
}

/// <summary>A counter of the bytes that a streak still lacks, less two. Its top bit ends the count.</summary>
internal sealed record CounterView(
    string Name, string Note, string Source, int Stage, int Width, int LaneBits, List<CounterLaneView> Lanes)
    : NetView("counter", Name)
{
    public int Top => Width - 1;

    public int LaneTop => LaneBits - 1;

    public int Full => Lanes[0].Restart;
}

/// <summary>A lane, and what a counter takes if it is the last in which the streak is broken.</summary>
internal sealed record CounterLaneView(int Index, int Restart);

internal sealed record LineView(string Name, string Source, int Stage, int Top) : NetView("line", Name);

/// <summary>A register that holds some lanes of an earlier beat.</summary>
internal sealed record HistoryView(int Low, int Width, bool Fill) : NetView("history", NameBlank)
{
    public string Source { get; } = SecondBlank;

    public bool IsPartial => Low > 0;

    public string FillBits => new(Fill ? '1' : '0', Width);
}

/// <summary>Histories that are clocked and cleared alike.</summary>
internal sealed record UpdateView(int Stage, bool IsCleared, List<Stamp> Nets);

internal sealed record RomView(
    string Name, string? Note, int Stage, int High, int AddressHigh, int LastAddress, List<RomCopyView> Copies)
    : NetView("rom", Name);

internal sealed record RomCopyView(string Name, List<RomPortView> Ports);

internal sealed record RomPortView(string Name, List<BitView> Address);

internal sealed record AnyLaneView() : NetView("any", NameBlank)
{
    public string Source { get; } = SecondBlank;
}

/// <summary>A jump's counter, with the value of each lane, the top one first.</summary>
internal sealed record JumpView(
    string Name, string Start, string First, int Stage, int Alignment, List<List<BitView>> Values)
    : NetView("jump", Name)
{
    public int ValueBits => Values[0].Count;

    public int ValueHigh => (Values.Count * ValueBits) - 1;

    public List<int> Highs => [.. Values.Select((_, index) => ValueHigh - (index * ValueBits))];

    public List<int> Lows => Highs.ConvertAll(high => high - ValueBits + 1);
}
