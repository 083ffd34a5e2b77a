using System.Globalization;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Rtl;
using RuleFab.Rtl.Views;

namespace RuleFab.CoreFolders.Reports;

internal sealed record ExploreRow(List<string> Cells, bool IsBest, bool Meets);

/// <summary>An exploration in words, the same for a terminal and for a page.</summary>
/// <param name="search">A finished one.</param>
/// <param name="measured">Yosys's figures, for the candidates that it checked.</param>
internal sealed class ExploreView(Exploration search, Dictionary<Contender, Resources> measured)
{
    public Exploration Search => search;

    public CoreSource Source => search.Source;

    public Dictionary<Contender, Resources> Measured => measured;

    public Contender Best { get; } = search.Best;

    public bool IsMet => search.Ranking.Meets(Best);

    public string Subject =>
        $"{Wording.Count(Source.Rules, "rule")}, with {Wording.Count(Source.Patterns, "pattern")} of "
        + $"{Wording.Count(Source.PatternBytes, "byte")}{Regexes}, on {Target.Device?.Name ?? Target.Fabric.Name} "
        + $"at {Quantity.Text(Target.Clock)} MHz{(Target.ClockMhz is null ? " (assumed)" : "")}"
        + (Target.RateGbps is { } rate ? $", for {Quantity.Text(rate)} Gbit/s" : "");

    public List<string> Headings =>
    [
        "engine", "settings", "width", "worst", Sample, "Gbit/s", "LUTs", "FFs", "RAMs",
        .. Target.Fabric.HasUltraRam ? ["UltraRAMs"] : Array.Empty<string>(),
        "latency", "reloads",
        .. Target.Device is null ? Array.Empty<string>() : ["full", "fits"],
    ];

    public List<ExploreRow> Rows =>
        [.. search.Candidates.Select(one => new ExploreRow(Cells(one), one == Best, search.Ranking.Meets(one)))];

    public List<string> Notes =>
    [
        $"worst, {Sample}: bytes a cycle on any input, and on {SampleMeaning}.",
        $"Gbit/s: at worst; with ~ it depends on the input, and is for the column '{Sample}'.",
        $"LUTs, FFs, RAMs ({Target.Fabric.Blocks.Name}): with ~ an estimate"
            + (measured.Count > 0 ? ", and else from Yosys." : "; --synth N checks the best N with Yosys."),
        .. Target.Device is null
            ? new[] { "--device NAME says what fits; 'rulefab devices' lists them." }
            : [$"full: the scarcest resource. {MostFill} of the LUTs and FFs may be used, and all the RAMs."],
        .. search.Refusals.DistinctBy(refusal => (refusal.Spec.Engine, refusal.Error.Errors[0].Kind)).Select(Cause),
    ];

    public string Verdict =>
        IsMet ? $"The choice is {Best.Name}." : $"Nothing meets the target. The nearest is {Best.Name}.";

    public List<string> Reasons =>
    [
        .. IsMet ? Words.Reasons(Best) : Words.Misses(Best).Select(miss => $"It {miss}."),
        .. from one in measured
           select $"Yosys, for {one.Key.Name}: {ChoiceWords.Of(one.Value)}. "
               + $"The estimate was {ChoiceWords.Of(one.Key.Area)}.",
    ];

    public RatePlot Plot => new(search);

    private static string MostFill => ChoiceWords.Percent(Ranking.MostFill);

    private Target Target => search.Target;

    private ChoiceWords Words => new(search);

    private string Regexes =>
        Source.Regexes == 0 ? "" : $" and {Wording.Count(Source.Regexes, "regular expression")}";

    private string Sample => search.Traffic.IsGenerated ? "random" : "capture";

    private string SampleMeaning => search.Traffic switch
    {
        { IsGenerated: true } => "random packets; --input FILE uses your own",
        { IsCut: true } => $"the first {Wording.Count(search.Traffic.Bytes, "byte")} of the input",
        _ => "the input",
    };

    public string Html() => Templates.Render("report/explore.html", this);

    private static string Cause(Refusal refusal) =>
        $"{Contender.NameOf(refusal.Spec, refusal.Tried)} is left out: "
        + $"{PrintableText.Of(refusal.Error.Errors[0].Cause)}.";

    private static string Bytes(double rate) =>
        rate.ToString(rate < 0.001 ? "0.0e0" : rate < 0.1 ? "0.000" : "0.00", CultureInfo.InvariantCulture);

    private List<string> Cells(Contender one)
    {
        var (area, mark) = measured.TryGetValue(one, out var exact) ? (exact, "") : (one.Area, "~");
        var gbps = Target.Gbps(one.NeverStalls ? one.Rate.Guaranteed : one.Rate.OnSample);
        List<string> cells =
        [
            one.Spec.Engine.Name,
            string.Join(' ', one.Tried),
            $"{one.Spec.Width}",
            Bytes(one.Rate.Guaranteed),
            Bytes(one.Rate.OnSample),
            (one.NeverStalls ? "" : "~") + gbps.ToString("0.0", CultureInfo.InvariantCulture),
            .. new[] { area.Luts, area.Ffs, area.BlockRams, area.UltraRams }
                .SkipLast(Target.Fabric.HasUltraRam ? 0 : 1)
                .Select(count => count == 0 ? "0" : mark + Wording.Number(count)),
            $"{one.Latency}",
            one.Reloads ? "yes" : "no",
        ];
        var full = ChoiceWords.Percent(search.Ranking.Scarcest(area).Share);
        return search.Ranking.Fits(area) is { } fits ? [.. cells, full, fits ? "yes" : "no"] : cells;
    }
}
