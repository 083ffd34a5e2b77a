using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders.Stored;

/// <summary>The Verilog that stands for a VHDL core, as Yosys reads no VHDL.</summary>
/// <param name="Files">Its sources and tables.</param>
/// <param name="Differing">
/// A file of the folder that is not, letter for letter, what this Verilog gives in VHDL. Null if there is none.
/// </param>
internal sealed record VerilogTwin(List<CoreFile> Files, string? Differing)
{
    /// <summary>What makes a file differ, for a message.</summary>
    public const string Causes = "it was edited, tuned to a sample, or written by an update or by another version";

    /// <summary>Null for a core in Verilog.</summary>
    public static VerilogTwin? Of(CoreFolder folder)
    {
        if (folder.Core.Language == Language.Verilog)
        {
            return null;
        }

        bool IsStored(CoreFile file)
        {
            var path = Path.Combine(folder.Root, file.Path);
            var text = File.Exists(path) ? FolderFaults.Guard(path, "read", () => File.ReadAllText(path)) : "";
            return CoreFile.Digest(text) == CoreFile.Digest(file.Text);
        }

        var differing = HdlFiles.Hardware(folder.Recompile(Language.Vhdl)).Find(file => !IsStored(file))?.Path;
        var core = differing is null ? folder.Recompile(Language.Verilog) : folder.RecompileInSize(Language.Verilog);
        return new VerilogTwin(HdlFiles.Hardware(core), differing);
    }
}
