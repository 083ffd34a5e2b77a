using System.Text.Json;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Stored;
using RuleFab.Diagnostics;
using RuleFab.Rtl.Views;
using RuleFab.Toolchain;
using RuleFab.Verification.Proof.Logic;

namespace RuleFab.Verification.Proof;

internal sealed record UnitPort(string Name, bool IsInput, int Bits)
{
    public int High => Bits - 1;
}

/// <summary>A copy of a core's Verilog, which Yosys turns into circuits. A unit goes by the end of its name.</summary>
internal sealed class Workbench(CoreFolder folder, ScratchFolder scratch, ToolContext context)
{
    /// <summary>The units that have a template under <c>proof/inside/</c>.</summary>
    private static readonly string[] Shared =
    [
        "memory", "fifo", "elastic", "input_fifo", "inline", "verdict", "control", "frame_parser", "frame_trimmer",
        "flow_tracker", "flow_order", "flow_windows", "flow_replay", "flow_trimmer",
    ];

    private static readonly string[] OfHashed =
        ["matcher", "intake", "front", "bypass", "confirm", "picker", "checker", "merger", "buffer"];

    private Dictionary<string, UnitHeader> units = [];

    public StoredCore Core => folder.Core;

    /// <summary>The patterns one after another, which random runs carry so that they have matches.</summary>
    public byte[] Text => [.. Core.Patterns.SelectMany(pattern => pattern.Bytes)];

    public bool HasElastic => Has("_elastic");

    private List<string> Sources { get; set; } = [];

    public bool Has(string unit) => units.ContainsKey(Core.Name + unit);

    /// <summary>The ports of a unit but its clock and reset, or none if there is no such unit.</summary>
    public List<UnitPort> PortsOf(string unit = "") => units.GetValueOrDefault(Core.Name + unit)?.Ports ?? [];

    public int? DefaultOf(string unit, string parameter) =>
        units.GetValueOrDefault(Core.Name + unit)?.Defaults.GetValueOrDefault(parameter) is { } bits
            ? Convert.ToInt32(bits, 2)
            : null;

    public async Task OpenAsync()
    {
        Sources = folder.CopyVerilogTo(scratch.Root);
        var sources = string.Join(' ', Sources.Select(path => $"../{path}"));
        await YosysAsync(["-p", $"read_verilog -lib {sources}; write_json ../units.json"]);
        using var json = JsonDocument.Parse(File.ReadAllBytes(scratch["units.json"]));
        units = json.RootElement.GetProperty("modules").EnumerateObject()
            .ToDictionary(unit => unit.Name, unit => UnitHeader.Of(unit.Value));
    }

    /// <summary>The matcher beside its specification. An undefined value is any, but one that never changes.</summary>
    public Task<Circuit> MatcherAsync(Specification specification) => BuildAsync(
        "matcher", specification, new YosysScript(Core.Name, Sources) { TakesMatcher = true, Undefined = "-anyconst" });

    /// <summary>The stages around the matcher, with its ports and those of an elastic buffer among their own.</summary>
    public Task<Circuit> DeliveryAsync()
    {
        var clock = new UnitPort("clk", IsInput: true, 1);
        Dictionary<string, List<UnitPort>> opened = new() { ["u_matcher"] = [.. PortsOf("_matcher"), clock] };
        if (HasElastic)
        {
            // The codes, the tag with what stages add to it, whether there is a code, and last.
            var word = PortsOf("_matcher").Single(port => port.Name == "codes").Bits + Core.Layout.TidBits
                + Core.Stages.Sum(stage => stage.TagBits) + 2;
            var ports = PortsOf("_elastic").Select(port => port.Bits > 1 ? port with { Bits = word } : port);
            opened["u_caught"] = [.. ports, clock, clock with { Name = Circuit.Reset }];
        }

        var gained = opened.SelectMany(
            unit => unit.Value, (unit, port) => new UnitPort($"{unit.Key}_{port.Name}", !port.IsInput, port.Bits));
        var script = new YosysScript(Core.Name, Sources) { Opened = [.. opened.Keys] };
        return BuildAsync("delivery", new OutsideView(this, opened: gained), script);
    }

    /// <summary>The core among its neighbours.</summary>
    /// <param name="cutsMatcher">Its matcher gives any codes.</param>
    public Task<Circuit> BusAsync(bool cutsMatcher)
    {
        var view = new OutsideView(this);
        var templates = Shared.Concat(Has("_intake") ? OfHashed.Select(unit => $"hashed/{unit}") : [])
            .ToDictionary(template => $"rtl/{Core.Name}_{Path.GetFileName(template)}.v");
        var sources = Sources.Select(path => templates.TryGetValue(path, out var one) ? Bind(path, one, view) : path);
        return BuildAsync("bus", view, new YosysScript(Core.Name, sources) { CutsMatcher = cutsMatcher });
    }

    public Task<Circuit> CoprocessorAsync() =>
        BuildAsync("coprocessor", new OutsideView(this, "_coprocessor"), new YosysScript(Core.Name, Sources));

    /// <summary>Yosys lacks <c>bind</c>, so the text goes into a copy of the unit. It only reads.</summary>
    private string Bind(string path, string template, OutsideView view)
    {
        var (text, bound) = (File.ReadAllText(scratch[path]), $"{path}.bound");
        var end = Math.Max(0, text.LastIndexOf("endmodule", StringComparison.Ordinal));
        File.WriteAllText(scratch[bound], text.Insert(end, Templates.Render($"proof/inside/{template}.v", view)));
        return bound;
    }

    private async Task<Circuit> BuildAsync(string harness, object view, YosysScript script)
    {
        context.Report($"Yosys: the {harness} harness", null);
        File.WriteAllText(scratch["harness.v"], Templates.Render($"proof/{harness}.v", view));
        File.WriteAllText(scratch["model.ys"], Templates.Render("proof/model.ys", script));
        await YosysAsync(["-s", "../model.ys"]);
        RefuseOtherClocks();
        var circuit = Aiger.Read(scratch["model.aag"]);
        return circuit with { Rams = CircuitRam.Read(scratch["memories.json"], circuit) };
    }

    private void RefuseOtherClocks()
    {
        if (File.ReadLines(scratch["unclocked.txt"]).MinBy(name => (name.Contains('$'), name.Length)) is { } name)
        {
            throw new BadInputException(
                "cannot-prove",
                new SourceLocation(folder.Root),
                $"{Wording.Quote(name.Split('/', 2)[^1])} is not stored at the rising edge of clk alone",
                "the proof takes no other clock, asynchronous reset or latch; 'rulefab verify' simulates them");
        }
    }

    /// <summary>Runs among the sources, where the default TABLE_DIR finds the tables.</summary>
    private Task<IReadOnlyCollection<string>> YosysAsync(string[] arguments) => context.Toolbox.RunAsync(
        new Invocation(Tool.Yosys, ["-q", .. arguments]),
        Directory.CreateDirectory(scratch["rtl"]).FullName,
        Synthesis.DefaultTimeout,
        _ => false,
        context.Cancellation);

    private sealed record UnitHeader(List<UnitPort> Ports, Dictionary<string, string> Defaults)
    {
        public static UnitHeader Of(JsonElement unit) => new(
            [
                .. from port in unit.GetProperty("ports").EnumerateObject()
                   where port.Name is not ("clk" or Circuit.Reset)
                   let isInput = port.Value.GetProperty("direction").ValueEquals("input")
                   select new UnitPort(port.Name, isInput, port.Value.GetProperty("bits").GetArrayLength()),
            ],
            unit.TryGetProperty("parameter_default_values", out var defaults)
                ? defaults.EnumerateObject().ToDictionary(one => one.Name, one => one.Value.ToString())
                : []);
    }

    private sealed record YosysScript(string Name, IEnumerable<string> Paths)
    {
        public List<string> Sources { get; } = [.. Paths.Select(path => $"../{path}")];

        public bool TakesMatcher { get; init; }

        /// <summary>The instances whose ports become the core's own.</summary>
        public List<string> Opened { get; init; } = [];

        public bool CutsMatcher { get; init; }

        /// <summary>What <c>setundef</c> makes of an undefined value.</summary>
        public string Undefined { get; init; } = "-anyseq";
    }
}
