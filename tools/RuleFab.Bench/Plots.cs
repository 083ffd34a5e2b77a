using RuleFab.TestSupport;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RuleFab.Bench;

/// <summary>Draws the pictures of the benchmark's page into <c>docs/plots</c>.</summary>
internal static class Plots
{
    private const int Width = 800, Height = 480;

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond,
    ];

    /// <summary>A resource against pattern bytes, with logarithmic axes, which have no place for a zero.</summary>
    public static void Lines(string name, string resource, IEnumerable<(string Engine, double X, double Y)> points)
    {
        using var plot = new Plot();
        foreach (var (index, engine) in points.GroupBy(point => point.Engine).Index())
        {
            Coordinates[] shown =
                [.. engine.Where(point => point.Y > 0).Select(p => new Coordinates(Math.Log10(p.X), Math.Log10(p.Y)))];
            if (shown is [_, ..])
            {
                var line = plot.Add.Scatter(shown, plot.Add.Palette.GetColor(index));
                (line.LegendText, line.MarkerShape) = (engine.Key, Markers[index % Markers.Length]);
                (line.LineWidth, line.MarkerSize) = (2, 8);
            }
        }

        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Decades(), Decades());
        plot.XLabel("Pattern bytes");
        plot.YLabel(resource);
        plot.ShowLegend(Alignment.UpperLeft);
        Save(plot, name);
    }

    /// <summary>Ratios to a paper's figures, as bars from 1.</summary>
    public static void Bars(string name, List<(string Label, double? Preset, double Tuned)> gains)
    {
        using var plot = new Plot();
        void Add(string legend, double shift, Color colour, IEnumerable<double?> ratios)
        {
            Bar[] shown =
            [
                .. ratios.Index().Where(one => one.Item is not null).Select(one => new Bar
                {
                    Position = shift - one.Index,
                    Value = Math.Log2(one.Item!.Value),
                    Size = 0.4,
                    FillColor = colour,
                    LineWidth = 0,
                }),
            ];
            var bars = plot.Add.Bars(shown);
            (bars.Horizontal, bars.LegendText) = (true, legend);
        }

        Add("--preset paper", 0.2, Colors.Silver, gains.Select(gain => gain.Preset));
        Add("Tuned", -0.2, plot.Add.Palette.GetColor(0), gains.Select(gain => (double?)gain.Tuned));
        plot.Axes.Left.SetTicks([.. gains.Select((_, row) => (double)-row)], [.. gains.Select(gain => gain.Label)]);
        double[] powers = [-2, -1, 0, 1, 2];
        plot.Axes.Bottom.SetTicks(powers, Array.ConvertAll(powers, power => $"{Math.Pow(2, power)}×"));
        plot.Add.VerticalLine(0, 1, Colors.Black);
        plot.XLabel("Times better than the paper");
        plot.ShowLegend(Alignment.UpperRight);
        Save(plot, name);
    }

    private static NumericAutomatic Decades() => new()
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogMinorTickGenerator(),
        LabelFormatter = power => $"{Math.Pow(10, power):N0}",
    };

    private static void Save(Plot plot, string name)
    {
        var folder = Directory.CreateDirectory(Repository.File("docs/plots")).FullName;
        plot.Font.Set("DejaVu Sans");
        plot.SaveSvg(Path.Combine(folder, $"{name}.svg"), Width, Height);
    }
}
