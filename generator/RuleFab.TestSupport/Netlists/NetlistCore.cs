using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.StreamMatching;
using RuleFab.Toolchain;

namespace RuleFab.TestSupport.Netlists;

/// <summary>Replaces a core's HDL and tables with the cells that Yosys maps them to, for <c>verify</c>.</summary>
internal static class NetlistCore
{
    /// <summary>
    /// Of the families, Yosys has a model of the block RAM only for ice40. On xc7 its shift registers lose their
    /// enable, so there they are left out.
    /// </summary>
    private static readonly Dictionary<string, (string Flags, string Models)> Families = new()
    {
        ["ice40"] = ("", "ice40/cells_sim.v"),
        ["xc7"] = ("-nosrl", "xilinx/cells_sim.v"),
    };

    /// <summary>Gives the number of cells.</summary>
    public static async Task<int> ReplaceAsync(string root, string family)
    {
        var (manifest, rtl) = (CoreFolder.Open(root).Manifest, Path.Combine(root, "rtl"));
        var (flags, models) = Families[family];
        List<string> sources = [.. manifest.PathsOf(FileRole.Rtl).Select(path => Path.GetFileName(path))];
        var script = $"read_verilog -defer {string.Join(' ', sources)}; {FpgaFamily.Named(family).Command} {flags} "
            + $"-top {manifest.Name}; splitnets; opt_clean -purge; write_verilog -noattr netlist.v; "
            + $"write_file models.v +/{models}";
        var yosys = new Invocation(Tool.Yosys, ["-q", "-p", script]);
        await Toolbox.OnPath.RunAsync(yosys, rtl, Synthesis.DefaultTimeout, _ => false, CancellationToken.None);

        foreach (var path in manifest.PathsOf(FileRole.Rtl, FileRole.Table).Except([MemoryImage.FileName]))
        {
            File.WriteAllText(Path.Combine(root, path), "");
        }

        // The testbench names the folder of the tables, which are now in the cells.
        var netlist = File.ReadAllText(Path.Combine(rtl, "netlist.v"));
        var body = netlist.IndexOf(';', netlist.IndexOf("module ", StringComparison.Ordinal)) + 1;
        var top = netlist.Insert(body, "\nparameter TABLE_DIR = \".\";");
        File.WriteAllText(
            Path.Combine(rtl, $"{manifest.Name}.v"),
            $"`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{File.ReadAllText(Path.Combine(rtl, "models.v"))}\n{top}");
        return netlist.Split('\n').Count(line => line.StartsWith("  );", StringComparison.Ordinal));
    }
}
