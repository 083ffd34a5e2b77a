using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Gates;

namespace RuleFab.Stages.WholeRules;

/// <summary>The estimated area of a core of whole rules, without its adapters.</summary>
internal sealed class RuleCost(RuleDesign design, int width, int tagBits, Fabric fabric)
{
    private int HeaderBits => design.Verdicts.Nets.OfType<HeaderBit>().Count();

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
