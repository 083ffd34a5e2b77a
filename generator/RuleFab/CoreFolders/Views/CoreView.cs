using RuleFab.CoreFolders.Vectors;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Stages.WholeRules;

namespace RuleFab.CoreFolders.Views;

/// <summary>All that the templates know of a core. Every number that they print is worked out in a view.</summary>
internal sealed class CoreView(Core core, ImmutableArray<string> sources)
{
    /// <summary>Past this many pattern bytes, Verilator's build takes less time than Icarus's run.</summary>
    private const int IcarusBytes = 8000;

    public string Name => core.Spec.Name;

    public string Arch => core.Spec.Engine.Name;

    public bool IsVerilog => core.Spec.Language == Language.Verilog;

    public int Width => core.Spec.Width;

    public int Replicas => core.Spec.Shell.Replicas;

    public bool HasReplicas => Replicas > 1;

    public bool IsPerPacket => core.Spec.Shell.Results == ResultForm.PerPacket;

    /// <summary>What it looks for, counted.</summary>
    public string Subject => (Rules, core.Patterns.Count, core.Patterns.Regexes.Length) switch
    {
        ({ } rules, _, _) => Wording.Count(rules.Count, "rule"),
        (_, var literals, 0) => Wording.Count(literals, "pattern"),
        (_, 0, var regexes) => Wording.Count(regexes, "regular expression"),
        var (_, literals, regexes) =>
            $"{Wording.Count(literals, "pattern")} and {Wording.Count(regexes, "regular expression")}",
    };

    public bool HasRegexes => core.Regexes is not null;

    /// <summary>The parameters that a replica passes on to a pipeline with regexes.</summary>
    public KeyValuePair<string, int>[] RegexSizes => core.Regexes?.Parameters ?? [];

    public int Latency => core.Latency;

    public ResultLayout Layout => core.Layout;

    public TopLevel Top => core.Top;

    public List<Port> Ports => core.Top.Ports;

    public List<KeyValuePair<string, string>> Settings => [.. core.Spec.Settings];

    public List<Figure> Figures =>
    [
        new("patterns", "Patterns", core.Patterns.Count),
        new("pattern_bytes", "Pattern bytes", core.Patterns.TotalBytes),
        new("table_bits", "Table bits", core.TableBits),
        .. core.Figures,
    ];

    public ShellView Shell { get; } = new(core);

    public AdaptersView Adapters { get; } = new(core);

    public bool HasAdapters => core.Spec.Adapters.Any;

    /// <summary>For a logic engine.</summary>
    public NetworkView? Network { get; } =
        core.Design is LogicDesign logic ? new(core.Spec.Name, logic.Netlist, logic.CodeBits) : null;

    /// <summary>For a core of whole rules.</summary>
    public RuleStageView? Rules { get; } = core.Design is RuleDesign rules ? new(core.Spec.Name, rules) : null;

    public bool HasRules => Rules is not null;

    public int InputUserBits => Ports.Find(port => port.Name == "s_axis_tuser")?.Bits ?? 0;

    public int InputUserHigh => InputUserBits - 1;

    /// <summary>For a table engine: the model of its own templates.</summary>
    public object? Engine => (core.Design as TableDesign)?.Model;

    public ControlView? Control { get; } = core.Revision is { } revision ? new(revision, core.Update) : null;

    public bool IsLoadable => Control is not null;

    public Coprocessor? Coprocessor => core.Coprocessor;

    public bool IsStream => core.Stream is not null;

    public ManifestMemory? Memory { get; } = core.Stream?.Memory is { } memory ? ManifestMemory.Of(memory) : null;

    public bool HasMemory => Memory is not null;

    public List<Port> MemoryPorts => Memory is null ? [] : CorePorts.Memory(Memory.WordBytes);

    public string MemoryFile { get; } = MemoryImage.FileName;

    public int MemoryLatency { get; } = MemoryImage.UsualLatency;

    public List<TableView> Tables { get; } = [.. core.Design.Tables.Select(table => new TableView(table))];

    public bool HasTables => Tables.Count > 0;

    /// <summary>The HDL files, the testbench last, in an order in which they can be compiled.</summary>
    public ImmutableArray<string> Sources => sources;

    public List<string> DataFiles =>
    [
        .. IsVerilog ? Tables.Select(TableFile) : [],
        .. HasMemory ? [MemoryFile] : Array.Empty<string>(),
        TestVectors.StimulusFile,
        TestVectors.ExpectedFile,
    ];

    public bool PrefersVerilator =>
        (core.Spec.Engine.Simulated?.Bytes * Width ?? Rules?.Nets ?? core.Patterns.Size) > IcarusBytes;

    public string TableFile(TableView table) => $"rtl/{Name}_{table.Name}.mem";
}
