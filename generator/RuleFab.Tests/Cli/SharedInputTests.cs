using RuleFab.TestSupport;

namespace RuleFab.Tests.Cli;

/// <summary>One thing that is named twice on a command line, by the same name or another.</summary>
public sealed class SharedInputTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("scan")]
    [InlineData("explore")]
    public async Task Rules_and_traffic_cannot_both_come_from_standard_input(string command)
    {
        var run = await CliRun.Of([command, "-", "--input", "-"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("[pipe-read-twice]", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("core/")]
    [InlineData("core/rtl/..")]
    [InlineData("link")]
    [InlineData("link/")]
    [InlineData("here/core")]
    public async Task An_update_cannot_replace_its_core_by_any_path(string output)
    {
        await CliRun.Of(["generate", folder.Write("a.txt", "ab"), "--arch", "bit-split", "-o", folder["core"]]);
        var manifest = File.ReadAllText(folder["core/manifest.json"]);
        Directory.CreateSymbolicLink(folder["link"], "core/");
        Directory.CreateSymbolicLink(folder["here"], ".");

        var run = await CliRun.Of(["update", folder["core"], folder.Write("b.txt", "cd"), "-o", folder[output]]);

        Assert.Contains("[same-folder]", run.Error, StringComparison.Ordinal);
        Assert.Equal(manifest, File.ReadAllText(folder["core/manifest.json"]));
    }
}
