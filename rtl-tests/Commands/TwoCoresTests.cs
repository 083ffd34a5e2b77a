using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Commands;

/// <summary>Two different cores, with every adapter, each in its own testbench under one top level.</summary>
public class TwoCoresTests
{
    private const string Verilog = """
        `timescale 1ns / 1ps
        module both;
            web_tb  #(.CORE_DIR("web"))  u_web ();
            mail_tb #(.CORE_DIR("mail")) u_mail ();
        endmodule
        """;

    private const string Vhdl = """
        entity both is
        end entity;

        architecture sim of both is
        begin
            u_web  : entity work.web_tb  generic map (CORE_DIR => "web");
            u_mail : entity work.mail_tb generic map (CORE_DIR => "mail");
        end architecture;
        """;

    [Fact]
    public async Task They_elaborate_in_one_verilog_design()
    {
        using var folder = new TempFolder();
        string[] sources = [.. Write(folder, Language.Verilog), folder.Write("both.v", Verilog)];

        var built = await Programs.RunAsync(folder.Root, "iverilog", ["-g2001", "-o", "both", .. sources]);
        var (_, output) = await Programs.RunAsync(folder.Root, "vvp", "-n", "both");

        // The first to end stops the simulation.
        Assert.Equal((0, ""), built);
        Assert.StartsWith("PASS", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task They_elaborate_in_one_vhdl_design()
    {
        using var folder = new TempFolder();
        string[] sources = [.. Write(folder, Language.Vhdl), folder.Write("both.vhd", Vhdl)];

        var analysed = await Programs.RunAsync(folder.Root, "ghdl", ["-a", "--std=93", .. sources]);
        var (exitCode, output) = await Programs.RunAsync(folder.Root, "ghdl", "--elab-run", "--std=93", "both");

        Assert.Equal((0, ""), analysed);
        Assert.Equal((0, 2), (exitCode, output.Split("PASS").Length - 1));
        Assert.DoesNotContain("warning", output, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Write(TempFolder folder, Language language)
    {
        foreach (var (name, variant) in new[] { ("web", "shift-or 8 vlan_tags=1"), ("mail", "dcam 7 ip_extensions=1") })
        {
            var spec = EngineVariants.Spec($"{variant} frames=on inline=on input_fifo=on records=on", language);
            var core = RenderedCore.Of(Core.Compile(Notation.Patterns(name), spec with { Name = name }), "contents");
            CoreFolderWriter.Write(core, folder[name]);
            foreach (var path in core.Manifest.PathsOf(FileRole.Rtl, FileRole.Testbench))
            {
                yield return $"{name}/{path}";
            }
        }
    }
}
