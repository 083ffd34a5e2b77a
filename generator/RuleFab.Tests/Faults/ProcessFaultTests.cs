using System.Runtime.Versioning;
using RuleFab.CoreFolders;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>What only a process of its own can meet: signals, its environment and its standard streams.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class ProcessFaultTests : IDisposable
{
    private const string Command = Sandbox.Command;

    private static readonly RenderedCore Core =
        Snapshot.Render(Notation.Patterns("ab"), EngineVariants.Spec("shift-or 1"));

    private readonly Sandbox box = new();

    public ProcessFaultTests()
    {
        CoreFolderWriter.Write(Core, box["core"]);
        box.Install("iverilog", "exit 0");
    }

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("INT", "vvp", "verify core --simulator icarus")]
    [InlineData("TERM", "vvp", "verify core --simulator icarus")]
    [InlineData("HUP", "vvp", "verify core --simulator icarus")]
    [InlineData("INT", "yosys", "prove core")]
    public async Task A_signal_leaves_no_child_and_no_temporary_folder(string signal, string tool, string command)
    {
        box.Install("yosys-abc", "exit 0");
        box.Install(tool, $"sleep 600 & echo $! > '{box["child"]}'; kill -{signal} $PPID; wait");

        var run = await box.RunAsync($"exec env --default-signal {Command} {command}");

        // A killed process that no one has reaped yet has an empty command line.
        var child = $"/proc/{File.ReadAllText(box["child"]).Trim()}/cmdline";
        Assert.True(SpinWait.SpinUntil(() => !File.Exists(child) || File.ReadAllText(child).Length == 0, 30_000));
        Assert.Empty(Directory.GetDirectories(box["tmp"], "rulefab-*"));
        Assert.InRange(run.ExitCode, 129, 143);
    }

    [Fact]
    public async Task A_scan_of_endless_traffic_ends_when_its_reader_does()
    {
        box.Folder.Write("a.pcap", CaptureBuilder.Pcap("one"));
        box.Folder.Write("one.txt", "one");
        var scan = $"timeout 100 {Command} scan one.txt --input - --json";

        var run = await box.RunAsync($"while cat a.pcap; do :; done | ({scan}; echo $? > status) | head -n 1");

        Assert.Equal("""{"packet":1,"end":3,"pattern":"6f6e65","nocase":false}""", run.StandardOutput.Trim());
        Assert.Equal("0\n", File.ReadAllText(box["status"]));
    }

    [Theory]
    [InlineData($"{Command} engines > /dev/full", 2, "the output cannot be written")]
    [InlineData($"{Command} verify nothing 2> /dev/full", 2, "")]
    [InlineData($"TMPDIR=/dev/null/none {Command} verify core --simulator icarus", 2, "[no-temporary-folder]")]
    [InlineData($"mkdir 'a b'; TMPDIR=\"$PWD/a b\" {Command} synth core --family xc7", 3, "set TMPDIR")]
    public async Task A_place_that_cannot_be_used_is_named(string command, int exitCode, string message)
    {
        box.Install("yosys", "exit 1");

        var run = await box.RunAsync(command);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.StandardError, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Too_little_memory_is_an_error_and_leaves_the_earlier_core()
    {
        var random = new Random(1);
        box.Folder.Write("a.txt", string.Join('\n', Enumerable.Range(0, 8000).Select(_ => random.GetHexString(100))));

        var run = await box.RunAsync($"DOTNET_GCHeapHardLimit=0x4000000 {Command} generate a.txt --arch bcam -o core");

        Assert.Contains("[out-of-memory]", run.StandardError, StringComparison.Ordinal);
        Assert.Equal((2, "shift-or"), (run.ExitCode, CoreFolder.Open(box["core"]).Manifest.Arch));
    }

    [Fact]
    public async Task A_Turkish_locale_and_odd_paths_give_the_same_core()
    {
        var rules = box.Folder.Write(
            "ı İ/ş.rules", "alert ip any any -> any any (CONTENT:\"INIT\"; nocase; SID:1;)");
        const string Flags = "--name INIT_I --lang vhdl --arch dcam --match rules";

        var run = await box.RunAsync($"LC_ALL=tr_TR.UTF-8 {Command} generate 'ı İ/ş.rules' {Flags} -o 'ı İ/é x'");
        var check = await CliRun.Of(["generate", rules, .. Flags.Split(' '), "-o", box["ı İ/é x"], "--check"]);

        Assert.Equal((0, 0), (run.ExitCode, check.ExitCode));
    }

    [Theory]
    [InlineData("core/manifest.json")]
    [InlineData("linked/rtl/rulefab.v")]
    [InlineData("alias")]
    public async Task Matches_replace_neither_the_core_nor_an_input(string path)
    {
        box.Install("vvp", "exit 1");
        File.CreateSymbolicLink(box["alias"], box.Folder.Write("input", "ab"));
        Directory.CreateSymbolicLink(box["linked"], "core");

        var run = await box.RunAsync($"{Command} verify core --simulator icarus --input input --matches {path}");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("[bad-output]", run.StandardError, StringComparison.Ordinal);
    }
}
