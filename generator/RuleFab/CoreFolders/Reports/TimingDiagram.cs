namespace RuleFab.CoreFolders.Reports;

/// <summary>A value of a bus, which holds for one cycle from <paramref name="X"/>.</summary>
internal sealed record BusValue(int X, string Text);

/// <summary>A signal's row: the path of a single bit, or the values of a bus.</summary>
internal sealed record Wave(string Name, int Y, string Path, List<BusValue> Values);

/// <summary>A packet of three beats and its two results. The cycles between are cut out if they are many.</summary>
internal sealed class TimingDiagram
{
    public const int Beats = 3;

    private const int Left = 130, Cycle = 76, Row = 30, High = 18, MostCycles = 11;

    private readonly List<int?> cycles;

    /// <param name="first">The cycle of the first result, when the first beat is in cycle 0.</param>
    /// <param name="results">What to call the results, which follow each other.</param>
    public TimingDiagram(int first, string[] results)
    {
        var last = first + results.Length;
        cycles = last < MostCycles
            ? [.. Enumerable.Range(0, last + 1).Cast<int?>()]
            : [.. Enumerable.Range(0, Beats + 1).Cast<int?>(), null, .. Enumerable.Range(first - 1, last - first + 2)];
        var tick = $"v-{High}h{Cycle / 2}v{High}h{Cycle / 2}";
        Func<int, Wave>[] rows =
        [
            y => new("clk", y, $"M{Left} {y}{string.Concat(cycles.Select(_ => tick))}", []),
            y => Bit("s_axis_tvalid", y, cycle => cycle < Beats),
            y => Bus("s_axis_tdata", y, 0, [.. Enumerable.Range(0, Beats).Select(beat => $"beat {beat}")]),
            y => Bit("s_axis_tlast", y, cycle => cycle == Beats - 1),
            y => Bit("m_axis_tvalid", y, cycle => cycle >= first && cycle < last),
            y => Bus("m_axis_tdata", y, first, results),
            y => Bit("m_axis_tlast", y, cycle => cycle == last - 1),
        ];
        Waves = [.. rows.Select((row, index) => row(Row * (index + 2)))];
    }

    public List<Wave> Waves { get; }

    public List<BusValue> Cycles => [.. cycles.Select((cycle, column) => new BusValue(X(column), $"{cycle}"))];

    /// <summary>The left edge of the cut, if there is one.</summary>
    public List<int> Cuts => [.. Cycles.Where(cycle => cycle.Text.Length == 0).Select(cycle => cycle.X)];

    public int Width => X(cycles.Count) + 8;

    public int Height => Row * (Waves.Count + 2);

    private static int X(int column) => Left + (Cycle * column);

    private Wave Bit(string name, int y, Func<int?, bool> isHigh) => new(
        name,
        y,
        string.Concat(cycles.Select((cycle, column) =>
            $"{(column == 0 ? $"M{Left} " : "V")}{(isHigh(cycle) ? y - High : y)}h{Cycle}")),
        []);

    private Wave Bus(string name, int y, int first, string[] values) => new(
        name,
        y,
        $"M{Left} {y - (High / 2)}H{X(cycles.Count)}",
        [.. values.Select((text, index) => new BusValue(X(cycles.IndexOf(first + index)), text))]);
}
