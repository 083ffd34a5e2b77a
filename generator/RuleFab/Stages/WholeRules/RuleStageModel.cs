using System.Numerics;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;

namespace RuleFab.Stages.WholeRules;

/// <summary>The table model of a rule core: it evaluates both networks beat by beat, as the hardware does.</summary>
internal sealed class RuleStageModel
{
    private readonly RuleDesign design;
    private readonly Func<int> noise;
    private readonly NetlistModel scan;
    private readonly NetlistModel verdicts;
    private BigInteger header;

    /// <param name="design">The core.</param>
    /// <param name="noise">Gives what registers hold at power-up, and what lanes hold after a packet's end.</param>
    public RuleStageModel(RuleDesign design, Func<int> noise)
    {
        (this.design, this.noise) = (design, noise);
        scan = new NetlistModel(design.Scan, noise);
        verdicts = new NetlistModel(design.Verdicts, noise) { Foreign = Read };
    }

    /// <summary>The rules that fire on the next packet, in the order of their codes.</summary>
    public List<PlannedRule> Evaluate(Packet packet)
    {
        var (lanes, length) = (design.Scan.Lanes, packet.Bytes.Length);
        var window = lanes + design.Scan.LookAhead;
        byte[] bytes = [.. packet.Bytes.Span, .. Enumerable.Range(0, window).Select(_ => (byte)noise())];
        header = HeaderLayout.Word(packet.Header);
        for (var first = 0; first <= length; first += lanes)
        {
            var last = first + lanes > length;
            scan.Step(bytes.AsSpan(first, window), length - first, last, codeWidth: 1);
            verdicts.Step([0], last, codeWidth: 1);
        }

        return [.. design.Plan.Coded.Where((_, index) => Bits.IsSet(verdicts.Value(design.Verdicts.Hits[index]), 0))];
    }

    private bool Read(ForeignNet net) => net is AnyLane any
        ? (scan.Value(new Signal(any.Source)) & ((1 << design.Scan.Lanes) - 1)) != 0
        : !(header >> ((HeaderBit)net).Index).IsEven;
}
