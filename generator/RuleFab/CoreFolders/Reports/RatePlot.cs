using System.Globalization;
using RuleFab.Cores.Choosing;

namespace RuleFab.CoreFolders.Reports;

internal sealed record Tick(int At, string Label);

internal sealed record Mark(int X, int Y, string Title, bool IsSolid, bool IsBest);

/// <summary>The widths of one form of an engine.</summary>
internal sealed record Series(string Name, int Colour, int LegendY, List<Mark> Marks);

/// <summary>Area against throughput, both on logarithmic scales.</summary>
internal sealed class RatePlot
{
    private const int Colours = 10, LegendPitch = 22;

    private static readonly int[] Steps = [1, 2, 5];

    public RatePlot(Exploration search)
    {
        var (target, ranking, best) = (search.Target, search.Ranking, search.Best);
        double RateOf(Contender one) => target.Gbps(one.NeverStalls ? one.Rate.Guaranteed : one.Rate.OnSample);
        double AreaOf(Contender one) => 100 * ranking.Scarcest(one.Area).Share;

        var (x, xTicks) = Axis(search.Candidates.Select(RateOf).Append(target.RateGbps ?? RateOf(best)), Left, Right);
        var (y, yTicks) = Axis(search.Candidates.Select(AreaOf), Bottom, Top);
        (RateTicks, AreaTicks, Device) = (xTicks, yTicks, ranking.Device.Name);
        RateLines = target.RateGbps is { } rate ? [x(rate)] : [];
        FullLines = target.Device is not null && y(100) >= Top && y(100) <= Bottom ? [y(100)] : [];
        Series =
        [
            .. search.Candidates
                .GroupBy(FormOf)
                .Select((form, index) => new Series(form.Key, index % Colours, Top + 10 + (LegendPitch * index),
                [
                    .. form.Select(one =>
                        new Mark(x(RateOf(one)), y(AreaOf(one)), one.Name, one.NeverStalls, one == best)),
                ])),
        ];
    }

    public int Left { get; } = 84;

    public int Right { get; } = 720;

    public int Top { get; } = 20;

    public int Bottom { get; } = 420;

    /// <summary>The one whose resources the areas are shares of.</summary>
    public string Device { get; }

    public List<Tick> RateTicks { get; }

    public List<Tick> AreaTicks { get; }

    public List<int> RateLines { get; }

    public List<int> FullLines { get; }

    public List<Series> Series { get; }

    private static string FormOf(Contender one) =>
        string.Join(' ', one.Tried.Intersect(one.Spec.Engine.Alternatives).Prepend(one.Spec.Engine.Name));

    /// <summary>Runs from a tick of 1, 2 or 5 times a power of ten below all values, to one above them.</summary>
    private static (Func<double, int> Place, List<Tick> Ticks) Axis(IEnumerable<double> values, int from, int to)
    {
        var (least, most) = (values.Min(), values.Max());
        var all = Enumerable.Range(-9, 21).SelectMany(_ => Steps, (power, step) => step * Math.Pow(10, power)).ToList();
        var ticks = all[Math.Max(all.FindLastIndex(tick => tick < least), 0)..(all.FindIndex(tick => tick > most) + 1)];
        int Place(double value) =>
            (int)Math.Round(from + ((to - from) * Math.Log(value / ticks[0]) / Math.Log(ticks[^1] / ticks[0])));
        Tick At(double tick) => new(Place(tick), tick.ToString("#,0.######", CultureInfo.InvariantCulture));
        return (Place, ticks.ConvertAll(At));
    }
}
