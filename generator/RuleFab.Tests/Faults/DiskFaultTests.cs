using System.Runtime.Versioning;
using RuleFab.CoreFolders;
using RuleFab.Rtl;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>A real run of <c>generate</c> over an earlier core, which the kernel stops part of the way.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class DiskFaultTests : IDisposable
{
    private const string Generate = $"{Sandbox.Command} generate a.txt --arch dcam -o core";

    /// <summary>No file may pass 4 KiB. The runtime keeps its own code in a file unless it is told not to.</summary>
    private const string SmallFiles = "ulimit -c 0; ulimit -f 8; export DOTNET_EnableWriteXorExecute=0";

    private static readonly RenderedCore Earlier =
        Snapshot.Render(Notation.Patterns("ab"), EngineVariants.Spec("shift-or 1", Language.Verilog));

    private readonly Sandbox box = new();

    public DiskFaultTests()
    {
        CoreFolderWriter.Write(Earlier, box["core"]);
        box.Folder.Write("a.txt", "cd");
    }

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task A_run_killed_in_a_write_leaves_the_earlier_core_and_does_not_hinder_the_next()
    {
        const int KilledForSize = 128 + 25;

        var killed = await box.RunAsync($"{SmallFiles}; env --default-signal=XFSZ {Generate}; exit $?");

        Assert.Equal(KilledForSize, killed.ExitCode);
        Assert.True(Directory.Exists(box[$"core/{CoreFolderWriter.DraftFolder}"]));
        AssertEarlierCoreIsWhole();
        Assert.Equal(0, (await CliRun.Of("generate", box["a.txt"], "--arch", "dcam", "-o", box["core"])).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(box["core"], ".rulefab-*"));
    }

    [Fact]
    public async Task A_write_that_finds_no_room_is_named_and_leaves_the_earlier_core()
    {
        var run = await box.RunAsync($"{SmallFiles}; trap '' XFSZ; {Generate}");

        AssertRefused(run.ExitCode, run.StandardError);
    }

    [Theory]
    [InlineData("core")]
    [InlineData("core/tb")]
    public async Task A_folder_that_is_read_only_is_named_before_any_file_is_replaced(string folder)
    {
        // Root may write anywhere, unless it gives that right up.
        var asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set -dac_override" : "";

        var run = await box.RunAsync($"chmod a-w {folder}; {asUser} {Generate}; s=$?; chmod u+w {folder}; exit $s");

        AssertRefused(run.ExitCode, run.StandardError);
    }

    private void AssertRefused(int exitCode, string error)
    {
        Assert.Matches(@"^core: error: .*\[cannot-write\]", error);
        Assert.Equal(2, exitCode);
        Assert.Empty(Directory.GetFileSystemEntries(box["core"], ".rulefab-*"));
        AssertEarlierCoreIsWhole();
    }

    private void AssertEarlierCoreIsWhole()
    {
        Assert.Equal("shift-or", CoreFolder.Open(box["core"]).Manifest.Arch);
        Assert.All(Earlier.Files, file => Assert.Equal(file.Text, File.ReadAllText(box[$"core/{file.Path}"])));
    }
}
