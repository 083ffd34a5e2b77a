using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Views;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>A rule's verdict, as an output of the matcher.</summary>
internal sealed record FiredView(int Code, string Name, string Note);

/// <summary>The registers that capture their verdicts in one stage.</summary>
internal sealed record CaptureView(int Stage, List<CapturedView> Registers);

internal sealed record CapturedView(string Name, string Source, bool Inverted);

/// <summary>What the templates know of a core of whole rules.</summary>
internal sealed class RuleStageView(Blueprint core, RuleDesign design)
{
    public NetworkView Scan { get; } = new(core.Name, design.Scan, codeWidth: 1);

    public NetworkView Verdicts { get; } = new(core.Name, design.Verdicts, codeWidth: 1, subtype: "verdict");

    public string Arch => core.Engine.Name;

    public bool HasTables => core.HasTables;

    public int Stages => design.Stages;

    public int Count => design.Plan.Coded.Length;

    public int PresentHigh => design.Scan.Lanes + design.Scan.LookAhead - 1;

    public int DataHigh => (8 * PresentHigh) + 7;

    public int HeaderHigh { get; } = HeaderLayout.Bits - 1;

    public int FiredHigh => (design.Rows << design.ColumnBits) - 1;

    public int FirstSpare => Count + 1;

    public int SpareBits => FiredHigh - Count;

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
