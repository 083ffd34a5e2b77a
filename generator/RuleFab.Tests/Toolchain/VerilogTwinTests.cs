using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Stages;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Tests.Toolchain;

public class VerilogTwinTests
{
    [Theory]
    [InlineData("--arch dcam --match rules")]
    [InlineData("--arch nfa --match regexes")]
    [InlineData("--arch shift-or --frames")]
    public async Task What_is_measured_for_a_vhdl_core_is_the_same_core_in_verilog(string flags)
    {
        using var folder = new TempFolder();
        var rules = folder.Write("a.rules", "alert tcp any any -> any 80 (content:\"ab\"; pcre:\"/c+d/R\"; sid:1;)");
        foreach (var language in new[] { "verilog", "vhdl" })
        {
            await CliRun.Of(["generate", rules, "--lang", language, "-o", folder[language], .. flags.Split(' ')]);
        }

        var twin = Synthesis.VerilogTwin(CoreFolder.Open(folder["vhdl"]));

        var paths = CoreFolder.Open(folder["verilog"]).Manifest.PathsOf(FileRole.Rtl, FileRole.Table);
        Assert.Equal(paths, twin.Select(file => file.Path));
        Assert.All(twin, file => Assert.Equal(File.ReadAllText(folder[$"verilog/{file.Path}"]), file.Text));
    }
}
