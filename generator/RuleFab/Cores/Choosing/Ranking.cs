using RuleFab.Engines;
using RuleFab.Rtl;

namespace RuleFab.Cores.Choosing;

/// <summary>Says which candidates meet a target, and puts them in order. docs/choosing.md states the same.</summary>
internal sealed class Ranking(Target target, CoreSource source)
{
    /// <summary>The share of a device's LUTs and flip-flops that can be filled, and still be routed.</summary>
    public const double MostFill = 0.8;

    /// <summary>The kinds of engine, in order. Replicas of logic stall as tables may, and rank with those.</summary>
    private const int RuleTables = -1, First = 0, Logic = 1, Tables = 2, Last = 3;

    /// <summary>
    /// Where no device is named, areas are weighed against this one, and none is refused. It is not taken from the
    /// table, so that a small run need not start the YAML reader.
    /// </summary>
    public static Device Yardstick { get; } = new("xc7k325t", "xc7", Luts: 203_800, Ffs: 407_600, BlockRams: 890);

    public Device Device { get; } = target.Device ?? Yardstick;

    /// <summary>Only rule tables follow flows. Else logic comes first, as it is shallow and needs no host.</summary>
    public int KindOf(CoreSpec spec) => spec.Engine switch
    {
        _ when source.HasTablesIn(spec) => RuleTables,
        { Speciality: Speciality.WholeRules } when source.IsOfWholeRules => First,
        { Speciality: Speciality.OnlyRegexes } when source is { Patterns: 0, Regexes: > 0 } => First,
        { IsBaseline: true } => Last,
        { Tuned: LogicSettings } => Logic,
        _ => Tables,
    };

    /// <summary>The share of the resource that is nearest to its limit, and that resource's name.</summary>
    public (double Share, string Resource) Scarcest(Resources area) =>
        Shares(area).OrderBy(one => one.Share / one.Limit).Select(one => (one.Share, one.Resource)).Last();

    /// <summary>Null if no device is named.</summary>
    public bool? Fits(Resources area) => target.Device is null ? null : Load(area) <= 1;

    public bool Guarantees(Contender one) =>
        target.RateGbps is { } rate ? IsEnough(one.Rate.Guaranteed, rate) : one.NeverStalls;

    public bool KeepsUp(Contender one) =>
        target.RateGbps is not { } rate || IsEnough(Math.Max(one.Rate.Guaranteed, one.Rate.OnSample), rate);

    public bool Meets(Contender one) =>
        Fits(one.Area) != false && KeepsUp(one) && (one.Reloads || !target.Reloadable);

    /// <summary>
    /// No candidate of a later kind of engine can come before it. Logic with no replicas stalls only where any would.
    /// </summary>
    public bool IsUnbeatable(Contender one) =>
        Meets(one) && (one.Spec.HasRuleTables || (Load(one.Area) <= 1 && one.ExternalBytes == 0
            && (Guarantees(one) || one.Spec is { EngineSettings: LogicSettings, Replicas: 1 })));

    /// <summary>The best first. The sort is stable, so equal ones keep the order of the engine list.</summary>
    public List<Contender> Sort(IEnumerable<Contender> candidates) =>
    [
        .. candidates
            .OrderBy(one => target.Reloadable && !one.Reloads)
            .ThenBy(Shortfall)
            .ThenBy(one => !one.Spec.HasRuleTables)
            .ThenBy(one => target.RateGbps is not null && !Guarantees(one))
            .ThenBy(one => Load(one.Area) > 1)
            .ThenBy(one => one.ExternalBytes > 0)
            .ThenBy(one => !Guarantees(one))
            .ThenBy(one => Math.Max(KindOf(one.Spec), one.Spec.Replicas > 1 ? Tables : RuleTables))
            .ThenBy(one => Load(one.Area))
            .ThenBy(one => one.Area.Luts),
    ];

    /// <summary>The most that the area takes of what may be filled. Above 1 it does not fit.</summary>
    public double Load(Resources area) => Shares(area).Max(one => one.Share / one.Limit);

    /// <summary>A clock such as 156.25 MHz must give exactly its line's rate, whatever the rounding.</summary>
    private bool IsEnough(double bytesPerCycle, double gbps) => target.Gbps(bytesPerCycle) >= gbps * (1 - 1e-9);

    /// <summary>The factor by which it is too large, times that by which it is too slow; 1 if neither.</summary>
    private double Shortfall(Contender one) =>
        (Fits(one.Area) == false ? Load(one.Area) : 1)
        * (KeepsUp(one) ? 1 : target.RateGbps!.Value / target.Gbps(Math.Max(one.Rate.Guaranteed, one.Rate.OnSample)));

    private IEnumerable<(double Share, string Resource, double Limit)> Shares(Resources area) =>
    [
        ((double)area.Luts / Device.Luts, "LUTs", MostFill),
        ((double)area.Ffs / Device.Ffs, "flip-flops", MostFill),
        (area.BlockRams / Math.Max(Device.BlockRams, 0.5), "block RAMs", 1),
        .. Device.UltraRams > 0 ? new[] { ((double)area.UltraRams / Device.UltraRams, "UltraRAMs", 1.0) } : [],
    ];
}
