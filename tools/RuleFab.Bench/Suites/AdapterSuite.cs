using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Rules.Loading;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;

namespace RuleFab.Bench.Suites;

internal static class AdapterSuite
{
    private const string Rules = "bench/chars-1568.rules";

    /// <summary>What the estimate calls each unit.</summary>
    private static readonly Dictionary<string, string> Parts = new()
    {
        ["frame_parser"] = "Frame parser",
        ["input_fifo"] = "Input FIFO",
        ["inline"] = "Inline wrapper",
        ["records"] = "Record adapter",
    };

    public static async Task<Table[]> RunAreaAsync()
    {
        (string Unit, int Width, string Options, string Family)[] rows =
        [
            ("frame_parser", 1, "--frames", "xc7"),
            ("frame_parser", 8, "--frames", "xc7"),
            ("frame_parser", 8, "--frames --set ip_extensions=0", "xc7"),
            ("frame_parser", 8, "--frames --match rules", "xc7"),
            ("frame_parser", 64, "--frames", "xc7"),
            ("frame_parser", 1, "--frames --set ip_extensions=1", "ice40"),
            ("input_fifo", 8, "--input-fifo", "xc7"),
            ("input_fifo", 64, "--input-fifo", "xc7"),
            ("inline", 8, "--inline", "xc7"),
            ("inline", 64, "--inline", "xc7"),
            ("records", 8, "--records", "xc7"),
            ("records", 64, "--records", "xc7"),
        ];
        var table = new Table(
            "Options", "Width", "Family", "LUTs", "Estimate", "Flip-flops", "Block RAMs", "LUT levels");
        foreach (var (unit, width, options, family) in rows)
        {
            var shape = $"--arch dcam --width {width} --set replicas={Bits.DivideUp(width, 8)}";
            using var sample = await Sample.GenerateAsync(Rules, $"{shape} {options} --per-packet");
            var reading = new RuleOptions { Match = RuleOptions.ParseMatch(sample.Manifest.Match, null) };
            var source = new CoreSource(LoadedRules.Load([Repository.Data(Rules)], reading));
            var core = source.Compile(CoreFolder.Open(sample.Root).Core.Spec);
            var instance = core.Built.Top.Instances.Single(one => one.Unit == unit);
            var area = await SynthAloneAsync(sample, instance, family);
            var fabric = Fabric.Named(family);
            var estimate = fabric.Of(core.Built.CostOn(fabric).First(part => part.Name == Parts[unit])).Luts;
            table.Add(
                $"`{options}`", width, $"`{family}`", area.Luts, estimate, area.Ffs, area.BlockRams, area.LutLevels);
        }

        return [table];
    }

    public static async Task<Table[]> RunRateAsync()
    {
        var table = new Table("Width", "Capture", "Beats", "Cycles", "Frames", "Unparsed", "Lost", "Marked");
        (string Arch, int Width, string Capture)[] rows =
        [
            ("dcam", 8, "vlan-qinq-http.pcap"), ("dcam", 8, "ethernet-smtp.pcap"), ("dcam", 8, "mixed-services.pcap"),
            ("hashed", 64, "mixed-services.pcap"),
        ];
        foreach (var (arch, width, capture) in rows)
        {
            var input = Repository.Data($"captures/{capture}");
            using var core = await Sample.GenerateAsync(
                Rules, $"--arch {arch} --width {width} --frames --per-packet --input-fifo --inline");
            var json = (await Tool.RunAsync("verify", core.Root, "--input", input)).Json;
            var beats = TrafficFiles.Read([input], _ => { }, Stream.Null)
                .Sum(packet => Bits.DivideUp(packet.Frame!.Bytes.Length, width));
            var frames = json["frames"]!;
            JsonNode?[] counts =
                [json["cycles"], json["packets"], frames["unparsed"], frames["lost"], frames["marked"]];
            table.Add([width, $"`{capture}`", beats, .. counts.Select(count => (object)(long)count!)]);
        }

        return [table];
    }

    /// <summary>Makes one unit the top, with the values that its parameters have in the core.</summary>
    private static async Task<Area> SynthAloneAsync(Sample sample, Instance instance, string family)
    {
        var name = $"{sample.Manifest.Name}_{instance.Unit}";
        var file = Path.Combine(sample.Root, "rtl", $"{name}.v");
        File.WriteAllText(file, instance.Parameters.Aggregate(
            File.ReadAllText(file),
            (text, parameter) => Regex.Replace(text, $@"(?<=parameter {parameter.Key} *= )\d+", $"{parameter.Value}")));
        var folder = new CoreFolder(sample.Root, sample.Manifest with { Name = name });
        return await Synthesis.RunAsync(folder, FpgaFamily.Named(family), new ToolContext());
    }
}
