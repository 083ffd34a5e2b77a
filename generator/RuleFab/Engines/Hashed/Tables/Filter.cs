using RuleFab.Patterns;

namespace RuleFab.Engines.Hashed.Tables;

/// <summary>Says of every place whether a long pattern may end there: a Bloom filter for each window.</summary>
internal sealed class Filter
{
    private readonly ILookup<(int Slot, bool IsForced), Key> keys;
    private readonly bool folds;

    public Filter(ImmutableArray<BloomShape> shapes, ImmutableArray<FilterKey> all, bool folds)
    {
        bool IsForced(FilterKey key) => FillsWindow(key, shapes[key.Window].Span);
        (keys, this.folds) = (all.ToLookup(key => (key.Slot, IsForced(key)), key => key.Key), folds);
        var byWindow = all.Where(key => !IsForced(key)).ToLookup(key => key.Window);
        Windows = [.. shapes.Select((shape, index) => new BloomFilter(shape, byWindow[index]))];
    }

    public ImmutableArray<BloomFilter> Windows { get; }

    /// <summary>Gives each window and case rule an equal share of the false positives.</summary>
    public static ImmutableArray<BloomShape> Size(
        ImmutableArray<Window> windows, ImmutableArray<FilterKey> keys, int slots, HashedSettings settings)
    {
        const int SpareKeys = 16;
        var chance = 1.0 / settings.FilterOdds / windows.Length / slots;
        return
        [
            .. from window in windows.Index()
               let most = keys.Where(key => key.Window == window.Index)
                   .DistinctBy(key => (key.Slot, window.Item.Identity(key.Grams, key.Grams.Length - 1)))
                   .CountBy(key => key.Slot)
                   .Select(slot => slot.Value)
                   .DefaultIfEmpty()
                   .Max()
               select BloomShape.For(window.Item.Span, settings.Grown(most, SpareKeys), slots, chance),
        ];
    }

    /// <summary>A bit for each slot whose patterns may end at a place.</summary>
    public int Passes(ReadOnlySpan<uint> grams, int place)
    {
        var slots = 0;
        foreach (var window in Windows)
        {
            slots |= window.Passes(grams, place);
        }

        return slots;
    }

    /// <summary>The run table for this filter. If there is room, it mutes the runs that pass by chance.</summary>
    public RunTable Runs(int slot, ImmutableArray<Key> runs, int room = int.MaxValue)
    {
        bool IsNoisy(byte value)
        {
            var run = Enumerable.Repeat(folds ? AsciiCase.Fold(value) : value, Window.WidestSpan).ToArray();
            return ((Passes(Window.Grams(run), run.Length - 1) >> slot) & 1) != 0;
        }

        RunTable Muting(IEnumerable<byte> noisy) => new(runs, keys[(slot, true)], keys[(slot, false)], noisy);
        var table = Muting(Enumerable.Range(0, 256).Select(value => (byte)value).Where(IsNoisy));
        return table.Count <= room ? table : Muting([]);
    }

    /// <summary>Such a window would pass all along a run, so the run table stands in for it.</summary>
    private static bool FillsWindow(FilterKey key, int span) => key.Key.Run >= span;
}
