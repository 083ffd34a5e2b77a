using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Toolchain;

public class VerilogTwinTests
{
    [Theory]
    [InlineData("--arch dcam --match rules")]
    [InlineData("--arch nfa --match regexes")]
    [InlineData("--arch shift-or --frames")]
    [InlineData("--arch bit-split --set flow_control=elastic")]
    [InlineData("--arch hashed")]
    [InlineData("--arch bitmap-ac")]
    public async Task What_is_measured_for_a_vhdl_core_is_the_same_core_in_verilog(string flags)
    {
        using var folder = new TempFolder();
        var rules = folder.Write("a.rules", "alert tcp any any -> any 80 (content:\"ab\"; pcre:\"/c+d/R\"; sid:1;)");
        foreach (var language in new[] { "verilog", "vhdl" })
        {
            await CliRun.Of(["generate", rules, "--lang", language, "-o", folder[language], .. flags.Split(' ')]);
        }

        var twin = CoreFolder.Open(folder["vhdl"]).Twin!;

        var paths = CoreFolder.Open(folder["verilog"]).Manifest.PathsOf(FileRole.Rtl, FileRole.Table);
        Assert.Null(twin.Differing);
        Assert.Equal(paths, twin.Files.Select(file => file.Path));
        Assert.All(twin.Files, file => Assert.Equal(File.ReadAllText(folder[$"verilog/{file.Path}"]), file.Text));
    }

    [Fact]
    public async Task Edited_vhdl_is_not_proved_through_verilog_that_lacks_the_edit()
    {
        using var folder = new TempFolder();
        await CliRun.Of("generate", folder.Write("a.txt", "abc"), "--lang", "vhdl", "-o", folder["core"]);
        var path = folder["core/rtl/rulefab_skid.vhd"];
        File.WriteAllText(path, File.ReadAllText(path).Replace(" or ", " and ", StringComparison.Ordinal));

        var run = await CliRun.Of("prove", folder["core"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("rulefab_skid.vhd: error: VHDL is proved through", run.Error, StringComparison.Ordinal);
    }
}
