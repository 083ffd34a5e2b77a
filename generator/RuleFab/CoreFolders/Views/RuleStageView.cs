using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Views;

/// <summary>A rule's verdict, as an output of the matcher.</summary>
internal sealed record FiredView(int Code, string Name, string Note);

/// <summary>The registers that capture their verdicts in one stage.</summary>
internal sealed record CaptureView(int Stage, List<CapturedView> Registers);

internal sealed record CapturedView(string Name, string Source, bool Inverted);

internal sealed record AnyLaneView() : NetView("any", NameBlank)
{
    public string Source { get; } = SecondBlank;
}

/// <summary>A jump's counter, with the value of each lane, the top one first.</summary>
internal sealed record JumpView(
    string Name, string Start, string First, int Stage, int Alignment, List<List<BitView>> Values)
    : NetView("jump", Name)
{
    public int ValueBits => Values[0].Count;

    public int ValueHigh => (Values.Count * ValueBits) - 1;

    public List<int> Highs => [.. Values.Select((_, index) => ValueHigh - (index * ValueBits))];

    public List<int> Lows => Highs.ConvertAll(high => high - ValueBits + 1);
}

/// <summary>What the templates know of a core of whole rules.</summary>
internal sealed class RuleStageView(string core, RuleDesign design)
{
    public NetworkView Scan { get; } = new(core, design.Scan, codeWidth: 1);

    public NetworkView Verdicts { get; } = new(core, design.Verdicts, codeWidth: 1, subtype: "verdict");

    public long Nets => design.Scan.Nets.Length;

    public int Count => design.Plan.Coded.Length;

    public bool LooksAhead => design.Scan.LookAhead > 0;

    public int PresentHigh => design.Scan.Lanes + design.Scan.LookAhead - 1;

    public int DataHigh => (8 * PresentHigh) + 7;

    public int HeaderHigh { get; } = HeaderLayout.Bits - 1;

    public int FiredHigh => (design.Rows << design.ColumnBits) - 1;

    public int FirstSpare => Count + 1;

    public int SpareBits => FiredHigh - Count;

    public int PacketCycles => design.PacketCycles;

    public List<CaptureView> Captures =>
    [
        .. from held in design.Verdicts.Nets.OfType<Captured>()
           group new CapturedView(held.Name, held.Source.Net.Name, held.Source.Inverted) by held.Source.Stage into alike
           orderby alike.Key
           select new CaptureView(alike.Key, [.. alike]),
    ];

    public List<FiredView> Fired =>
    [
        .. design.Plan.Coded.Zip(design.Verdicts.Hits, (rule, verdict) => new FiredView(
            rule.Code!.Value, verdict.Net.Name, $"{rule.Stem}, {RulePlan.NameOf(rule.Coverage)}")),
    ];

    /// <summary>The fields of the header that some rule reads.</summary>
    public List<HeaderBits> Fields
    {
        get
        {
            var read = design.Verdicts.Nets.OfType<HeaderBit>().Select(bit => bit.Index).ToHashSet();
            return [.. HeaderLayout.Fields.Where(one => Enumerable.Range(one.Lsb, one.Bits).Any(read.Contains))];
        }
    }
}
