using RuleFab.Rtl;

namespace RuleFab.Engines.Dfas;

/// <summary>One of the RAMs of every table.</summary>
/// <param name="Name">Its part of a file's name.</param>
/// <param name="Note">For the reader of the HDL.</param>
/// <param name="Words">Its depth.</param>
/// <param name="Width">Of a word.</param>
/// <param name="Rows">An automaton's words. Each row starts <paramref name="Stride"/> after the one before.</param>
/// <param name="Stride">Only the next states have several rows.</param>
internal sealed record TableRam(
    string Name, string Note, int Words, int Width, Func<Automaton, List<int[]>> Rows, int Stride);

/// <summary>All of the hardware that no update can change. The templates see it as <c>engine</c>.</summary>
/// <param name="Settings">The size of a table.</param>
/// <param name="Tables">With the one that is out of use. The choice is its number.</param>
internal sealed record DfaShape(DfaSettings Settings, int Tables)
{
    /// <summary>The bytes' register, their classes, the state, and its hits.</summary>
    public const int Stages = 4;

    /// <summary>The bytes after a beat that the matcher reads: the next, and whether there is another.</summary>
    public const int Ahead = 2;

    public const string TablesKey = "tables";

    /// <summary>The top two bits of a load address pick one of <see cref="Rams"/>.</summary>
    private const int RamShift = 30;

    public int StateBits => int.Log2(Settings.TableStates);

    public int ClassBits => int.Log2(Settings.TableClasses);

    public int Slots => Settings.TableRegexes;

    public int ChoiceBits => Bits.For(Tables - 1);

    public int CodeBits => Bits.For(Tables * Slots);

    public long TableBits => Tables * Rams.Sum(ram => (long)ram.Words * ram.Width);

    public TableRam[] Rams =>
    [
        new("classes", "The class of each byte", Automaton.Symbols, ClassBits, one => [one.ClassOf], Automaton.Symbols),
        new("starts", "The state after a first byte", Automaton.Bytes, StateBits, one => [one.Starts], Automaton.Bytes),
        new("moves", "The next state", Settings.TableStates << ClassBits, StateBits, one => one.Next, 1 << ClassBits),
        new("reports", "The hits of each state", Settings.TableStates, Slots, HitsOf, Settings.TableStates),
    ];

    public int Code(int table, int slot) => 1 + (table * Slots) + slot;

    public IEnumerable<Memory> Contents(Automaton automaton, int table) =>
        from ram in Rams
        let rows = ram.Rows(automaton)
        select Memory.OfNumbers($"table{table}_{ram.Name}", $"{ram.Note}.", ram.Words, ram.Width, address =>
            rows.ElementAtOrDefault(address / ram.Stride)?.ElementAtOrDefault(address % ram.Stride) ?? 0);

    /// <summary>Words that no state or class leads to are left out.</summary>
    public ImmutableArray<LoadRun> Loads(Automaton automaton) =>
    [
        .. from ram in Rams.Index()
           from row in ram.Item.Rows(automaton).Index()
           select new LoadRun(
               ((uint)ram.Index << RamShift) | (uint)(row.Index * ram.Item.Stride),
               [.. row.Item.Select(word => (uint)word)]),
    ];

    private static List<int[]> HitsOf(Automaton automaton) => [[.. automaton.Hits.Select(hits => (int)hits)]];
}
