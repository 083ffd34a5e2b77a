using RuleFab.CoreFolders;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Commands;

public sealed class ManualTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task The_readme_shows_what_its_commands_print() => Transcript.RunAsync("README.md", folder);

    [Fact]
    public async Task The_tutorial_leads_to_the_bitstream_of_a_clean_design()
    {
        byte[] preamble = [0x7e, 0xaa, 0x99, 0x7e];
        var board = folder["examples/ice40"];

        await Transcript.RunAsync("docs/tutorial.md", folder);

        var sources = Directory.GetFiles(board, "*.v", SearchOption.AllDirectories)
            .Where(file => !file.EndsWith("_tb.v", StringComparison.Ordinal) && !file.Contains("vendor"));
        var resultBits = CoreFolder.Open($"{board}/build/verilog").Manifest.Output.TdataBits;
        string[] lint = ["--lint-only", "-Wall", $"-GRESULT_BITS={resultBits}", .. sources];
        Assert.InRange(File.ReadAllBytes($"{board}/build/board.bin").AsSpan().IndexOf(preamble), 0, 64);
        Assert.Contains("PASS at 12.00 MHz", File.ReadAllText($"{board}/build/nextpnr.log"), StringComparison.Ordinal);
        Assert.Equal((0, ""), await Programs.RunAsync(board, "verilator", lint));
    }
}
