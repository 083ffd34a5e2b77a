using RuleFab.TestSupport;

namespace RuleFab.Tests.Cli;

public sealed class CheckTests : IDisposable
{
    private readonly TempFolder folder = new();

    public CheckTests() => folder.Write("words.txt", "attack\nshell\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_fresh_core_passes_with_other_line_ends_and_files_of_the_users()
    {
        await Generate();
        folder.Write("core/README.md", File.ReadAllText(folder["core/README.md"]).ReplaceLineEndings("\r\n"));
        folder.Write("core/rtl/mine.v", "");

        var run = await Generate("--check");

        Assert.Equal((0, $"The core in {folder["core"]} is up to date.\n"), (run.ExitCode, run.Output));
    }

    [Fact]
    public async Task An_edited_file_and_a_lost_one_are_named_and_left_as_they_are()
    {
        await Generate();
        File.AppendAllText(folder["core/rtl/rulefab.v"], "// mine\n");
        File.Delete(folder["core/Makefile"]);
        var before = Contents();

        var run = await Generate("--check");

        Assert.Equal(1, run.ExitCode);
        Assert.Equal(["  missing  Makefile", "  changed  rtl/rulefab.v"], run.Lines[1..^1]);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task A_new_rule_puts_the_core_out_of_date()
    {
        await Generate();
        folder.Write("words.txt", "attack\nshell\nworm\n");

        var run = await Generate("--check", "--json");

        Assert.Equal((1, false), (run.ExitCode, (bool)run.Json["up_to_date"]!));
        Assert.Equal("changed", States(run)["rtl/rulefab_matcher.v"]);
        Assert.DoesNotContain("rtl/rulefab_skid.v", States(run).Keys);
    }

    [Fact]
    public async Task A_file_that_would_be_removed_is_stale()
    {
        await Generate();

        var run = await Generate("--check", "--json", "--lang", "vhdl");

        Assert.Equal(("stale", "missing"), (States(run)["rtl/rulefab.v"], States(run)["rtl/rulefab.vhd"]));
    }

    [Fact]
    public async Task A_damaged_manifest_is_one_more_file_that_differs()
    {
        await Generate();
        folder.Write("core/manifest.json", "<<<<<<< HEAD");

        var run = await Generate("--check", "--json");

        Assert.Equal(new() { ["manifest.json"] = "changed" }, States(run));
    }

    [Fact]
    public async Task A_folder_that_is_not_there_is_not_made()
    {
        var run = await Generate("--check");

        Assert.Equal((1, false), (run.ExitCode, Path.Exists(folder["core"])));
    }

    [Fact]
    public void The_manual_shows_the_snapshot_test_that_runs_here()
    {
        var test = File.ReadAllText(Repository.File("generator/RuleFab.Tests/Manual/MatcherSnapshotTests.cs"));

        Assert.Contains(
            $"```csharp\n{test[test.IndexOf("public class", StringComparison.Ordinal)..]}```",
            File.ReadAllText(Repository.File("docs/under-test.md")),
            StringComparison.Ordinal);
    }

    private static Dictionary<string, string> States(CliRun run) =>
        run.Json["differences"]!.AsArray().ToDictionary(file => (string)file!["path"]!, file => $"{file!["state"]}");

    private List<(string, DateTime)> Contents() =>
    [
        .. from path in Directory.GetFileSystemEntries(folder.Root, "*", SearchOption.AllDirectories).Order()
           select (path, File.GetLastWriteTimeUtc(path)),
    ];

    private Task<CliRun> Generate(params string[] options) =>
        CliRun.Of(["generate", folder["words.txt"], "-o", folder["core"], "--arch", "shift-or", .. options]);
}
