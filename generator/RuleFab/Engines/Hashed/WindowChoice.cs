using System.Runtime.InteropServices;
using RuleFab.Engines.Hashed.Tables;

namespace RuleFab.Engines.Hashed;

/// <summary>A long pattern in the filter.</summary>
/// <param name="Key">The pattern.</param>
/// <param name="Slot">Its case rule's place in a lane.</param>
/// <param name="Window">The index of its window.</param>
/// <param name="Grams">Those of its last bytes, as the filter reads them.</param>
internal sealed record FilterKey(Key Key, int Slot, int Window, uint[] Grams);

/// <summary>Chooses the windows of the filter, and gives each pattern the one in which it is rarest.</summary>
internal sealed class WindowChoice
{
    /// <summary>Another window must save so many false positives a byte, by our guess, to be worth its RAMs.</summary>
    private const double LeastGain = 1e-5;

    private static readonly int[] Spans = [4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32, 48, Window.WidestSpan];

    private readonly List<FilterKey> keys;
    private readonly ImmutableArray<Window> offered;

    /// <summary>By window and key: the chance at a place of traffic. Infinite where the key is too short.</summary>
    private readonly double[][] chances;

    private WindowChoice(Division division, HashedSettings settings, IEnumerable<int> spans)
    {
        byte[] Text(ReadOnlySpan<byte> bytes) => CaseRules.AsRead(bytes, division.FilterFolds);

        offered = [.. spans.Select(span => new Window(span))];
        keys =
        [
            .. from slot in division.Cases.Index()
               from key in slot.Item.Longs
               let last = Text(key.Pattern.Bytes.AsSpan()[^Math.Min(key.Length, Window.WidestSpan)..])
               select new FilterKey(key, slot.Index, Window: 0, Window.Grams(last)),
        ];
        var rarity = new Rarity(division.Longs);
        var bytes = keys.ConvertAll(key => rarity.Chances(key.Key));
        chances = [.. offered.Select(window => Guess(window, bytes))];
        AddCounts([.. settings.Sample.Select(packet => Window.Grams(Text(packet.Span)))]);
    }

    /// <summary>For a new core.</summary>
    public static (ImmutableArray<Window> Windows, ImmutableArray<FilterKey> Keys) Choose(
        Division division, HashedSettings settings)
    {
        var choice = new WindowChoice(division, settings, Spans.Where(span => span > settings.ShortBytes));
        var chosen = choice.Best(settings.Windows);
        return ([.. chosen.Select(index => choice.offered[index])], choice.Among(chosen));
    }

    /// <summary>For a core whose windows are built.</summary>
    public static ImmutableArray<FilterKey> Assign(Division division, HashedSettings settings, List<int> spans) =>
        new WindowChoice(division, settings, spans).Among([.. Enumerable.Range(0, spans.Count)]);

    private static double[] Guess(Window window, List<double[]> bytes)
    {
        int[] covered = [.. window.Shifts.SelectMany(shift => Enumerable.Range(shift, Window.GramBytes)).Distinct()];
        var chances = new double[bytes.Count];
        for (var key = 0; key < chances.Length; key++)
        {
            var fits = bytes[key].Length >= window.Span;
            chances[key] = fits ? 1 : double.PositiveInfinity;
            for (var index = 0; fits && index < covered.Length; index++)
            {
                chances[key] *= bytes[key][covered[index]];
            }
        }

        return chances;
    }

    /// <summary>What a sample holds outweighs any guess; the guess still ranks the windows that it lacks.</summary>
    private void AddCounts(List<uint[]> sample)
    {
        const double Weight = 100;
        var places = sample.Sum(packet => (long)packet.Length);
        foreach (var (index, window) in places == 0 ? [] : offered.Index())
        {
            var counts = new Dictionary<ulong, int>();
            List<(int Key, ulong Identity)> wanted =
            [
                .. from key in keys.Index()
                   where key.Item.Grams.Length >= window.Span
                   select (key.Index, window.Identity(key.Item.Grams, key.Item.Grams.Length - 1)),
            ];
            wanted.ForEach(one => counts[one.Identity] = 0);
            foreach (var packet in sample)
            {
                for (var place = window.Span - 1; place < packet.Length; place++)
                {
                    if (window.Identity(packet, place) is var identity && counts.ContainsKey(identity))
                    {
                        CollectionsMarshal.GetValueRefOrNullRef(counts, identity)++;
                    }
                }
            }

            // Patterns that share a window share its candidates, and a run gives one, not one for each byte.
            var sharers = wanted.CountBy(one => one.Identity).ToDictionary();
            foreach (var (key, identity) in wanted)
            {
                var shares = keys[key].Key.Run >= window.Span ? keys[key].Key.Run : sharers[identity];
                chances[index][key] += Weight * counts[identity] / shares / places;
            }
        }
    }

    /// <summary>Starts with the window that every key fits, and adds the one that helps most until none does.</summary>
    private List<int> Best(int most)
    {
        List<int> chosen = [0];
        var least = chances[0].ToArray();
        while (chosen.Count < most)
        {
            var (next, gain) = chances
                .Select((window, index) => (index, Gain: least.Zip(window, (a, b) => Math.Max(a - b, 0)).Sum()))
                .MaxBy(window => window.Gain);
            if (gain < LeastGain)
            {
                break;
            }

            chosen.Add(next);
            least = [.. least.Zip(chances[next], Math.Min)];
        }

        return [.. chosen.Order()];
    }

    private ImmutableArray<FilterKey> Among(List<int> chosen) =>
    [
        .. keys.Select((key, index) => key with
        {
            Window = Enumerable.Range(0, chosen.Count).MinBy(window => chances[chosen[window]][index]),
        }),
    ];
}
