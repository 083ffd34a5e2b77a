using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders.Views;

/// <summary>What a core's README and its page of registers show. Most of it comes from the stages.</summary>
internal sealed class ManualView(Core core)
{
    public string Arch => core.Spec.Engine.Name;

    public bool IsVerilog => core.Spec.Language == Language.Verilog;

    public bool HasTables => core.Plan.HasTables;

    public Reporting Reporting => core.Built.Reporting;

    public string Throughput => core.Built.Throughput.Words;

    public int Latency => core.Latency;

    public bool HasFixedLatency => core.HasFixedLatency;

    public List<Port> Ports => core.Built.Top.Ports;

    public List<KeyValuePair<string, string>> Settings => [.. core.Spec.Settings];

    public List<Figure> Figures =>
    [
        new("patterns", "Patterns", core.Patterns.Count),
        new("pattern_bytes", "Pattern bytes", core.Patterns.TotalBytes),
        new("table_bits", "Table bits", core.TableBits),
        .. core.Figures,
    ];

    public List<string> Setup => Written(core.Built.Manual.Setup);

    public List<string> Input => Written(core.Built.Manual.Input);

    public List<string> Results => Written(core.Built.Manual.Results);

    public List<string> More => Written(core.Built.Manual.More);

    public List<string> Registers => Written(core.Built.Manual.Registers);

    private static List<string> Written(List<Func<string>> paragraphs) => paragraphs.ConvertAll(write => write());
}
