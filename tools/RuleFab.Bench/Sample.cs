using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench;

internal sealed record Measured(int Luts, int Ffs, int BlockRams, int LutLevels)
{
    /// <summary>A cell is one LUT and one flip-flop.</summary>
    public int Cells => Math.Max(Luts, Ffs);
}

/// <summary>A core generated from public rules, in a temporary folder.</summary>
internal sealed class Sample : IDisposable
{
    private readonly ScratchFolder folder;

    private Sample(ScratchFolder folder, ToolRun generation) => (this.folder, Generation) = (folder, generation);

    public ToolRun Generation { get; }

    public string Root => folder.Root;

    public double PatternBytes => (long)Generation.Json["pattern_bytes"]!;

    public long TableBits => (long)Generation.Json["table_bits"]!;

    public Manifest Manifest => CoreFolder.Open(Root).Manifest;

    /// <param name="rules">A path under the public data's folder.</param>
    /// <param name="options">Those of <c>generate</c>, parted by blanks.</param>
    public static async Task<Sample> GenerateAsync(string rules, string options)
    {
        var folder = new ScratchFolder();
        var flags = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return new Sample(
            folder, await Tool.RunAsync(["generate", Repository.Data(rules), "-o", folder.Root, .. flags]));
    }

    public async Task<Measured> SynthAsync(string family)
    {
        var area = await KeptSynthesisAsync(family, "--no-route");
        return new Measured((int)area["luts"]!, (int)area["ffs"]!, (int)area["block_rams"]!, (int)area["lut_levels"]!);
    }

    /// <summary>On an HX8K. Null if it does not fit.</summary>
    public async Task<Placement?> PlaceAsync(int seed) =>
        await KeptSynthesisAsync(PlaceAndRoute.Family, "--seed", $"{seed}") is var run && run["fmax_mhz"] is { } clock
            ? new Placement((double)clock, (int)run["logic_cells"]!)
            : null;

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// Kept by the HDL's contents and Yosys's version, so that an interrupted benchmark goes on where it was.
    /// </summary>
    private async Task<JsonNode> KeptSynthesisAsync(string family, params string[] options)
    {
        var sources = Manifest.Files.Where(file => file.Role is FileRole.Rtl or FileRole.Table)
            .Select(file => file.Sha256);
        var yosys = await BenchmarkPage.VersionAsync("yosys", "-V");
        var key = string.Join(' ', [FpgaFamily.Named(family).Command, yosys, .. options, .. sources]);
        var kept = Path.Combine(
            BenchmarkRun.Cache, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key))));
        if (!File.Exists(kept))
        {
            var run = await Tool.RunAsync(["synth", Root, "--family", family, .. options]);
            File.WriteAllText($"{kept}.part", run.Json.ToJsonString());
            File.Move($"{kept}.part", kept);
        }

        return JsonNode.Parse(File.ReadAllText(kept))!;
    }
}
