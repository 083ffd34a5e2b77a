using RuleFab.CoreFolders;
using RuleFab.RtlTests.Commands;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.RtlTests.Synthesis;

public sealed class Ice40Tests : IDisposable
{
    /// <summary>Where the words of the example's rules end in its traffic, counted from the text.</summary>
    private const string Matches = """
        line 1, byte 15: /etc/passwd
        line 1, byte 15: passwd
        line 3, byte 8: <script>
        line 3, byte 15: cmd.exe

        """;

    private readonly TempFolder folder = new();

    public Ice40Tests() => Transcript.CopyExamples(folder);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task The_board_prints_the_matches_at_its_pins_and_tells_of_an_overflow(string lang)
    {
        folder.Write("examples/ice40/flood.txt", string.Concat(Enumerable.Repeat('\n', 620)));

        var (exitCode, output) = await MakeAsync($"sim-{lang}");
        var flood = await MakeAsync($"sim-{lang}", "TEXT=flood.txt");

        Assert.Equal((0, Matches), (exitCode, output));
        Assert.Contains(Matches, File.ReadAllText(folder["examples/ice40/README.md"]), StringComparison.Ordinal);
        Assert.Contains("The board lost bytes", flood.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Synth_routes_a_core_with_more_ports_than_the_package_has_pins()
    {
        using var core = await ExampleCore.GenerateAsync("--arch", "dcam", "--width", "8", "--set", "tag_bits=16");

        var run = await CliRun.Of("synth", core.Root, "--family", "ice40", "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        var (luts, ffs) = ((int)run.Json["luts"]!, (int)run.Json["ffs"]!);
        Assert.InRange((int)run.Json["logic_cells"]!, Math.Max(luts, ffs), luts + ffs);

        Assert.InRange((double)run.Json["fmax_mhz"]!, 100, 300);
    }

    [Fact]
    public async Task Without_nextpnr_the_area_comes_with_a_warning()
    {
        using var core = await ExampleCore.GenerateAsync("--arch", "dcam");
        var yosys = (await Programs.RunAsync(folder.Root, "sh", "-c", "command -v yosys")).Output.Trim();
        File.CreateSymbolicLink(folder["yosys"], yosys);

        var (area, placement, warning) = await PlaceAndRoute.RunAsync(
            CoreFolder.Open(core.Root), seed: 1, new ToolContext { Toolbox = new Toolbox(folder.Root) });

        Assert.True(area.Luts > 0 && placement is null);
        Assert.Contains("apt-get install nextpnr-ice40", $"{warning}", StringComparison.Ordinal);
    }

    private Task<(int ExitCode, string Output)> MakeAsync(params string[] arguments) => Programs.RunAsync(
        folder["examples/ice40"],
        "make",
        ["-s", $"RULEFAB=dotnet '{Path.Combine(AppContext.BaseDirectory, "RuleFab.Cli.dll")}'", .. arguments]);
}
