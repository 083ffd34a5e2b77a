using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Cores;

/// <summary>The estimated area of a whole core: its matchers, and each unit of the shell.</summary>
internal static class CoreEstimate
{
    public static Resources Total(Core core, Fabric fabric) =>
        Parts(core, fabric).Aggregate(default(Resources), (sum, part) => sum + fabric.Of(part));

    public static List<(string Name, Resources Area)> ByPart(Core core, Fabric fabric) =>
    [
        .. Parts(core, fabric)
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

    private static IEnumerable<CostPart> Parts(Core core, Fabric fabric) =>
        Matchers(core, fabric).Concat(new ShellCost(core, fabric).Parts());

    private static IEnumerable<CostPart> Matchers(Core core, Fabric fabric)
    {
        var (spec, replicas) = (core.Spec, core.Spec.Shell.Replicas);
        if (core.Design is RuleDesign rules)
        {
            return new RuleCost(rules, spec, fabric).Parts();
        }

        if (core.Design is LogicDesign logic)
        {
            return NetlistCost.Of(logic.Netlist, fabric, spec.MatcherWidth).Parts.Select(part => replicas * part);
        }

        return from served in Enumerable.Range(0, replicas).Chunk((core.Design as TableDesign)?.Streams ?? 1)
               from part in core.Design.Cost?.Parts(fabric.LutInputs, served.Length) ?? []
               select part;
    }
}
