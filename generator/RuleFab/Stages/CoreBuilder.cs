using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Views;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Stages;

/// <summary>Collects what the stages of one core add to it.</summary>
internal sealed class CoreBuilder
{
    private readonly List<Func<Fabric, IEnumerable<CostPart>>> costs = [];

    /// <param name="plan">The core.</param>
    /// <param name="stages">Each that a core can have, in the order of the data's flow.</param>
    public CoreBuilder(Blueprint plan, IEnumerable<Stage> stages)
    {
        (Plan, Stages) = (plan, [.. stages.Where(stage => stage.IsIn(plan))]);
        (Throughput, Reporting) = (Throughput.Full(plan.Width), Reporting.Of(plan.Patterns));
        Costliest = _ => CostliestPatterns.OfTables(plan.Patterns);
        Outside = new Outside(plan.Name, Top.Ports);
        Connect(0, new BeatStream([]));
    }

    public Blueprint Plan { get; }

    /// <summary>Those that this core has.</summary>
    public ImmutableArray<Stage> Stages { get; }

    public TopLevel Top { get; } = new();

    /// <summary>Each after those that it uses.</summary>
    public List<HdlUnit> Units { get; } = [];

    /// <summary>The unit that a user instantiates.</summary>
    public Outside Outside { get; set; }

    /// <summary>The fewest cycles from a beat on the input to its result on the output.</summary>
    public int Latency { get; set; }

    public Throughput Throughput { get; set; }

    public Reporting Reporting { get; set; }

    public int OffsetBits { get; set; }

    public FlowControl FlowControl { get; set; }

    /// <summary>The format of the results, from the stage that makes them on.</summary>
    public ResultLayout Layout
    {
        get => field ?? throw new InvalidOperationException("No stage has made results yet.");
        set;
    }

    /// <summary>The wires that write tables and choose among them. None if the core cannot be reloaded.</summary>
    public List<Wire> LoadBus { get; } = [];

    /// <summary>High while traffic is so far behind that loads must yield to it. Null if they never need to.</summary>
    public Wire? Crowded { get; set; }

    /// <summary>The first stream that can be held back.</summary>
    public BeatStream? Link { get; private set; }

    /// <summary>The sizes of the flow stage, from that stage on.</summary>
    public Flows.FlowShape? Flows { get; set; }

    /// <summary>What enters that stage.</summary>
    public BeatStream? Payloads { get; set; }

    /// <summary>The copies of the design's tables.</summary>
    public int TableCopies { get; set; } = 1;

    public long ExternalBytes { get; set; }

    public bool IsReloadable => LoadBus.Count > 0;

    /// <summary>Packets wait in it, so a result may take longer than its latency, however fast the core is.</summary>
    public bool HoldsPackets { get; set; }

    /// <summary>What a user who asks for this core should know.</summary>
    public List<Diagnostic> Warnings { get; } = [];

    public ManifestParts Manifest { get; } = new();

    public List<Func<IEnumerable<CodeMeaning>>> Codes { get; } = [];

    public Func<Fabric, CostliestPatterns> Costliest { get; set; }

    public CoreManual Manual { get; } = new();

    public TestbenchNeeds Testbench { get; } = new();

    /// <summary>Those beside the HDL. Like the manual, they are written only for a core that gets a folder.</summary>
    public List<Func<IEnumerable<CoreFile>>> Files { get; } = [];

    public IEnumerable<CostPart> CostOn(Fabric fabric) => costs.SelectMany(cost => cost(fabric));

    public void Cost(Func<Fabric, IEnumerable<CostPart>> parts) => costs.Add(parts);

    /// <summary>Adds units that see only the core's name.</summary>
    public void Use(params IEnumerable<string> templates) => templates.ToList().ForEach(one => Use(new HdlUnit(one)));

    public void Use(HdlUnit unit)
    {
        if (!Units.Exists(known => known.Suffix == unit.Suffix))
        {
            Units.Add(unit);
        }
    }

    /// <summary>Adds the units of a matcher whose tables are in RAM, with that RAM.</summary>
    public void Use(TableDesign design, object view)
    {
        UseRams(design);
        design.Units.Select(template => new HdlUnit(template, view)).ToList().ForEach(Use);
    }

    public void UseRams(Design design)
    {
        List<Memory> split = [.. design.Tables.Where(table => table.Pieces.Count > 1)];
        var whole = split.Count == 0 ? "ram" : "ram_piece";
        HdlUnit[] rams =
        [
            new("common/ram", new { Unit = whole }) { Suffix = whole },
            new("common/split_ram", new { Tables = split, Memory.MostBits }) { Suffix = "ram" },
        ];
        rams.Take(design.Tables.IsEmpty ? 0 : split.Count == 0 ? 1 : 2).ToList().ForEach(Use);
    }

    /// <summary>Adds an instance of a unit with a reset, called <c>u_UNIT</c> or <c>u_NAME</c>.</summary>
    public void Place(HdlUnit unit, Parameters parameters, IEnumerable<Connection> connections, string? name = null)
    {
        Use(unit);
        Top.Instances.Add(new Instance(
            unit.Suffix, $"u_{name ?? unit.Suffix}", parameters.InOrder, [new("rst", new Tap("rst")), .. connections]));
    }

    /// <summary>Adds an instance of the unit that holds the design, and is given its tables and the load bus.</summary>
    public void PlaceMatcher(Parameters parameters, IEnumerable<Connection> connections, string suffix = "")
    {
        List<Connection> all = [.. connections, .. LoadBus.Select(Connection.To)];
        Top.Instances.Add(new("matcher", $"u_matcher{suffix}", parameters.InOrder, all) { ReadsTables = true });
    }

    /// <summary>A template's text, when it is needed.</summary>
    public Func<string> Text(string template, object view) => () => Templates.Render(template, view, Plan.Name);

    public void AddFile(string path, FileRole role, Func<string> text) => Files.Add(() => [new(path, role, text())]);

    private BeatStream Connect(int index, BeatStream input)
    {
        Link ??= input.Has("ready") ? input : null;
        return index == Stages.Length ? input : Stages[index].Connect(this, input, later => Connect(index + 1, later));
    }
}
