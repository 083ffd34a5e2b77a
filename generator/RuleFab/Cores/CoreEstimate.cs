using RuleFab.Engines;
using RuleFab.Rtl;

namespace RuleFab.Cores;

/// <summary>The estimated area of a whole core: the sum over its stages.</summary>
internal static class CoreEstimate
{
    public static Resources Total(Core core, Fabric fabric) =>
        core.Built.CostOn(fabric).Aggregate(default(Resources), (sum, part) => sum + fabric.Of(part));

    public static List<(string Name, Resources Area)> ByPart(Core core, Fabric fabric) =>
    [
        .. core.Built.CostOn(fabric)
            .AggregateBy(part => part.Name, default(Resources), (sum, part) => sum + fabric.Of(part))
            .Where(part => part.Value != default)
            .Select(part => (part.Key, part.Value)),
    ];

    public static IEnumerable<Figure> Figures(Core core)
    {
        var (four, six) = (Total(core, Fabric.WithLutsOf(4)), Total(core, Fabric.WithLutsOf(6)));
        return
        [
            new("estimated_lut4s", "4-input LUTs (estimate)", four.Luts),
            new("estimated_lut6s", "6-input LUTs (estimate)", six.Luts),
            new("estimated_ffs", "Flip-flops (estimate, with no LUT shift registers)", four.Ffs),
        ];
    }
}
