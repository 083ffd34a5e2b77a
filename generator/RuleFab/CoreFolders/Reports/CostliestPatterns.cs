using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Gates;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Reports;

internal sealed record CostlyRow(string Cost, string Subject, string Rules);

/// <summary>What to drop first, to make a core smaller.</summary>
/// <param name="Unit">What the costs count.</param>
/// <param name="Method">How they were found.</param>
/// <param name="Rows">The costliest first.</param>
internal sealed record CostliestPatterns(string Unit, string Method, List<CostlyRow> Rows)
{
    private const int Shown = 15, LongestText = 100, MostRules = 3;

    private const string Cells = "LUTs + flip-flops";

    /// <summary>The rows are whole rules.</summary>
    public bool OfRules { get; private init; }

    public static CostliestPatterns Of(Core core)
    {
        if (core.Design is RuleDesign rules)
        {
            return Of(rules, core.Target.Fabric);
        }

        var patterns = core.Patterns;
        CostlyRow Row(int index, double cost) => new(
            Wording.Number((long)Math.Round(cost)),
            Cut(patterns.TextOf(index)),
            Names(patterns.RulesOf(index)));
        List<CostlyRow> Top(Func<int, double> cost) =>
        [
            .. Enumerable.Range(0, patterns.IndexLimit).OrderByDescending(cost).Take(Shown)
                .Select(index => Row(index, cost(index))),
        ];

        if (core.Design is LogicDesign logic)
        {
            Signal[] hits = [.. patterns.Patterns.Select(pattern => logic.Hits[pattern]), .. logic.Netlist.Hits];
            var cost = NetlistCost.Of(logic.Netlist, core.Target.Fabric);
            var shares = CostShares.Of(logic.Netlist, hits, cost.CellsOf);
            return new(
                Cells,
                "Estimates. Logic that several patterns use is divided between them.",
                Top(index => shares[hits[index].Net.Id]));
        }

        return new(
            "Bytes of its own",
            "Tables grow with the bytes that a pattern does not share with the start of another.",
            Top(index => patterns[index].Length - Math.Max(Shared(patterns, index, -1), Shared(patterns, index, 1))));
    }

    /// <summary>A verdict's logic reads the logic that works on bytes, and so carries a share of it.</summary>
    private static CostliestPatterns Of(RuleDesign design, Fabric fabric)
    {
        var (scan, verdicts) = (NetlistCost.Of(design.Scan, fabric), NetlistCost.Of(design.Verdicts, fabric));
        var ofBytes = CostShares.Of(design.Scan, design.Scan.Hits, scan.CellsOf);
        var shares = CostShares.Of(
            design.Verdicts,
            design.Verdicts.Hits,
            net => net is AnyLane fold ? ofBytes[fold.Source.Id] : verdicts.CellsOf(net));
        var rows = design.Plan.Coded.Zip(design.Verdicts.Hits, (rule, hit) => (Of: rule, Cost: shares[hit.Net.Id]))
            .OrderByDescending(one => one.Cost)
            .Take(Shown)
            .Select(one => new CostlyRow(
                Wording.Number((long)Math.Round(one.Cost)),
                RulePlan.NameOf(one.Of.Coverage),
                Names([new RuleReference(one.Of.Rule.Name, one.Of.Rule.Sid)])));
        return new(Cells, "Estimates. Logic that several rules use is divided between them.", [.. rows])
        {
            OfRules = true,
        };
    }

    /// <summary>The patterns are in order, so the longest shared start is with a neighbour.</summary>
    private static int Shared(PatternSet patterns, int index, int side) =>
        patterns.Patterns.ElementAtOrDefault(index + side) is { } other && other.NoCase == patterns[index].NoCase
            ? other.Bytes.AsSpan().CommonPrefixLength(patterns[index].Bytes.AsSpan())
            : 0;

    private static string Cut(string text) => text.Length > LongestText ? $"{text.AsSpan(0, LongestText)}..." : text;

    private static string Names(ImmutableArray<RuleReference> rules) =>
        string.Join("; ", rules.Take(MostRules).Select(rule => rule.Sid is { } sid ? $"{sid} {rule.Name}" : rule.Name)
            .Select(name => PrintableText.Of(Cut(name))))
        + (rules.Length > MostRules ? $"; and {Wording.Number(rules.Length - MostRules)} more" : "");
}
