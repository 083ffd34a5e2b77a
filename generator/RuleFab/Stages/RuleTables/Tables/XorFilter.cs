using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>
/// Graf and Lemire's xor filter: three RAMs whose words at a key's addresses add up to its fingerprint. It takes about
/// 1.23 words for a key, and passes one other key in as many as a word has values.
/// </summary>
internal sealed class XorFilter
{
    public const int Ways = 3, FieldBits = 16;

    /// <summary>The words for a key, with a margin.</summary>
    private const double Room = 1.27;

    private readonly int addressBits, printBits;

    public XorFilter(IEnumerable<Key> keys, int addressBits, int printBits)
    {
        (this.addressBits, this.printBits) = (addressBits, printBits);
        Cells = new int[Ways << addressBits];
        List<Key> all = [.. keys];
        var left = all.Select(key => key.Spread).ToHashSet();
        var (counts, sums) = (new int[Cells.Length], new ulong[Cells.Length]);
        void Count(ulong spread, int change)
        {
            for (var way = 0; way < Ways; way++)
            {
                counts[CellOf(spread, way)] += change;
                sums[CellOf(spread, way)] ^= spread;
            }
        }

        // A key that is alone in a cell can be given that cell last.
        left.ToList().ForEach(spread => Count(spread, 1));
        var (lone, peeled) = (new Stack<int>(Enumerable.Range(0, Cells.Length)), new Stack<(ulong Spread, int Cell)>());
        while (lone.TryPop(out var cell))
        {
            if (counts[cell] == 1 && sums[cell] is var spread && left.Remove(spread))
            {
                peeled.Push((spread, cell));
                Count(spread, -1);
                Enumerable.Range(0, Ways).ToList().ForEach(way => lone.Push(CellOf(spread, way)));
            }
        }

        foreach (var (spread, cell) in peeled)
        {
            Cells[cell] = Remainder(spread);
        }

        Stuck = all.FindAll(key => left.Contains(key.Spread));
    }

    /// <summary>The words of one RAM after the other.</summary>
    public int[] Cells { get; }

    /// <summary>The keys that it does not hold, as each shares all its cells with others of them.</summary>
    public List<Key> Stuck { get; }

    public static int CapacityOf(int addressBits) => (int)((Ways << addressBits) / Room) - (1 << (addressBits / 2 + 2));

    public static int BitsFor(int keys) => Enumerable.Range(TableShape.FewestFilterBits, FieldBits)
        .First(bits => CapacityOf(bits) >= keys);

    public bool Passes(Key key) => Remainder(key.Spread) == 0;

    private int CellOf(ulong spread, int way) =>
        (way << addressBits) | ((int)(spread >> (FieldBits * way)) & ((1 << addressBits) - 1));

    private int Remainder(ulong spread) =>
        ((int)(spread >> (FieldBits * Ways)) & ((1 << printBits) - 1))
        ^ Cells[CellOf(spread, 0)] ^ Cells[CellOf(spread, 1)] ^ Cells[CellOf(spread, 2)];
}
