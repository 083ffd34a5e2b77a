using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Gates;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>The estimated area of a core of whole rules, without its adapters.</summary>
internal sealed class RuleCost(RuleDesign design, int width, int tagBits, Fabric fabric)
{
    private int HeaderBits => design.Verdicts.Nets.OfType<HeaderBit>().Count();

    /// <summary>A verdict's logic reads the logic that works on bytes, and so carries a share of it.</summary>
    public static CostliestPatterns Costliest(RuleDesign design, Fabric fabric)
    {
        var (scan, verdicts) = (NetlistCost.Of(design.Scan, fabric), NetlistCost.Of(design.Verdicts, fabric));
        var ofBytes = CostShares.Of(design.Scan, design.Scan.Hits, scan.CellsOf);
        var shares = CostShares.Of(
            design.Verdicts,
            design.Verdicts.Hits,
            net => net is AnyLane fold ? ofBytes[fold.Source.Id] : verdicts.CellsOf(net));
        var rules = design.Plan.Coded;
        var rows = CostliestPatterns.Top(
            rules.Length,
            index => shares[design.Verdicts.Hits[index].Net.Id],
            index => RulePlan.NameOf(rules[index].Coverage),
            index => [new RuleReference(rules[index].Rule.Name, rules[index].Rule.Sid)]);
        const string Method = "Estimates. Logic that several rules use is divided between them.";
        return new(CostliestPatterns.Cells, Method, rows) { OfRules = true };
    }

    public IEnumerable<CostPart> Parts()
    {
        var ofRules = design.Plan.Coded.Select(rule => rule.Stem).ToHashSet();
        var scan = NetlistCost.Of(design.Scan, fabric, width).Parts
            .Select(part => ofRules.Contains(part.Name) ? part with { Name = "Cursors and regexes" } : part);
        return
        [
            .. scan,
            Jumps(),
            new CostPart("Headers and verdicts", NetlistCost.Of(design.Verdicts, fabric).Total + LaneFolds()),
            Pipeline(),
            Reporter(),
        ];
    }

    /// <summary>A counter with its load, and a multiplexer and a comparator for each lane.</summary>
    private CostPart Jumps()
    {
        var bits = design.Scan.Nets.OfType<JumpCounter>().Sum(jump => jump.Value.Length + 2);
        return new("Jumps", new AreaEstimate((bits * 2) + (bits * width * 2 / fabric.LutInputs), bits));
    }

    private AreaEstimate LaneFolds() =>
        new(design.Verdicts.Nets.OfType<AnyLane>().Count() * (width / fabric.LutInputs), 0);

    /// <summary>The look-ahead, the input registers, and the flags of each stage.</summary>
    private CostPart Pipeline()
    {
        var (beat, stages) = (HeaderBits + tagBits + (9 * width), design.Stages + 1);
        var ahead = Bits.DivideUp(design.Scan.LookAhead, width);
        var registers = beat + (9 * design.Scan.LookAhead) + (2 * stages) + (9 * width * ahead);
        return new(
            "Pipeline",
            new AreaEstimate(10 + (2 * stages) + (3 * ahead), registers)
                + (tagBits * AreaEstimate.OfDelay(stages, fabric))
                + ((HeaderBits + tagBits) * AreaEstimate.OfDelay(ahead, fabric)));
    }

    /// <summary>Each verdict is read by its row's "or" and by its column's multiplexer.</summary>
    private CostPart Reporter()
    {
        var (rules, edges) = (design.Plan.Coded.Length, design.Rows + (1 << design.ColumnBits));
        var result = tagBits + design.CodeBits + 4;
        var luts = (3 * rules / (fabric.LutInputs - 1)) + (4 * edges) + result;
        return new("Reporter", new AreaEstimate(luts, edges + (4 * result)));
    }
}
