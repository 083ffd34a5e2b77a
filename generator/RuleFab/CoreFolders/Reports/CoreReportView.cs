using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Views;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders.Reports;

internal sealed record Fact(string Label, string Value);

/// <summary>A part of the core, with its share of the LUTs in percent.</summary>
internal sealed record PartRow(string Name, Resources Area, int Share);

internal sealed record Counted(string Text, int Count);

internal sealed record CoverageRow(string Name, int Count, int Share, string Meaning, List<Counted> Reasons);

/// <summary>What <c>report.html</c> shows of a core.</summary>
internal sealed class CoreReportView(Core core, Manifest manifest)
{
    public const string FileName = "report.html";

    private const int MostReasons = 12;

    private static readonly OrderedDictionary<string, string> Classes = new()
    {
        ["exact"] = "The core's verdict is the rule's.",
        ["candidate"] = "The core never misses, and the host confirms.",
        ["approximate"] = "The core may also miss: the rule reads decoded data, and the core sees raw bytes.",
        [RuleCoverage.Prefiltered] = "The core reports the rule's patterns, and the host decides the rest of the rule.",
        [RuleCoverage.Unsupported] = "No result points to the rule: the host must check it on every packet.",
    };

    private readonly List<(string Name, Resources Area)> parts = CoreEstimate.ByPart(core, core.Target.Fabric);

    public ManualView Core { get; } = new(core);

    public string Match => manifest.Match;

    public string Unit => core.Built.Outside.Unit;

    public List<Port> Ports => core.Built.Outside.Ports;

    public string Family => core.Target.Fabric.Name;

    public string BlockRam => core.Target.Fabric.Blocks.Name;

    public bool HasUltraRam => core.Target.Fabric.HasUltraRam;

    public ImmutableArray<string> Reasons => core.Reasons;

    public List<Fact> Headlines =>
    [
        new("bytes a cycle", Guaranteed >= core.Spec.Width ? $"{core.Spec.Width}" : $"up to {core.Spec.Width}"),
        new($"Gbit/s at {Quantity.Text(core.Target.Clock)} MHz{(core.Target.ClockMhz is null ? " (assumed)" : "")}",
            (Guaranteed >= core.Spec.Width ? "" : "up to ") + Quantity.Text(core.Target.Gbps(core.Spec.Width))),
        new("cycles of latency", $"{core.Latency}"),
        new($"LUTs on {Family} (estimate)", Wording.Number(Total.Luts)),
        new($"{BlockRam} (estimate)", Wording.Number(Total.BlockRams)),
    ];

    public List<Fact> Facts =>
    [
        new("Engine", $"{core.Spec.Engine.Name}: {core.Spec.Engine.Summary}"),
        new("Bytes a cycle at worst", Quantity.Text(Guaranteed)),
        new("New rules", core.Built.IsReloadable ? "Can be loaded while it runs" : "Need a new bitstream"),
        .. Core.Figures.Where(figure => !figure.Key.StartsWith("estimated_", StringComparison.Ordinal))
            .Select(figure => new Fact(figure.Label, Wording.Number(figure.Value))),
    ];

    public BlockDiagram Diagram { get; } = new(core.Built.Top);

    public ResultsView Results { get; } = new(core);

    public Resources Total => parts.Aggregate(default(Resources), (sum, part) => sum + part.Area);

    public List<PartRow> Parts =>
        [.. parts.Select(part => new PartRow(part.Name, part.Area, Share(part.Area.Luts, Total.Luts)))];

    /// <summary>The device's name and how much of it is used, if one was named.</summary>
    public List<string> OfDevice => core.Target.Device is { } device
        ?
        [
            device.Name,
            ChoiceWords.Percent((double)Total.Luts / device.Luts),
            ChoiceWords.Percent((double)Total.Ffs / device.Ffs),
            Total.BlockRams == 0 ? "0%" : ChoiceWords.Percent(Total.BlockRams / Math.Max(device.BlockRams, 0.5)),
            .. HasUltraRam
                ? [Total.UltraRams == 0 ? "0%" : ChoiceWords.Percent((double)Total.UltraRams / device.UltraRams)]
                : Array.Empty<string>(),
        ]
        : [];

    public List<CoverageRow> Coverage =>
    [
        .. from kind in core.Coverage.GroupBy(rule => rule.Class)
           orderby Classes.IndexOf(kind.Key)
           let reasons = kind.SelectMany(rule => rule.Reasons).CountBy(reason => reason)
               .OrderByDescending(reason => reason.Value)
               .Take(MostReasons)
               .Select(reason => new Counted(reason.Key, reason.Value))
           select new CoverageRow(
               kind.Key, kind.Count(), Share(kind.Count(), core.Coverage.Length), Classes[kind.Key], [.. reasons]),
    ];

    public CostliestPatterns Costliest { get; } = core.Built.Costliest(core.Target.Fabric);

    public string Rows => CodeRows.Json(core, manifest);

    private double Guaranteed => core.Built.Throughput.Guaranteed;

    public CoreFile Render() =>
        new(FileName, FileRole.Other, Templates.Render("report/core.html", this, core.Spec.Name));

    private static int Share(long part, long whole) => (int)(100 * part / Math.Max(whole, 1));
}
