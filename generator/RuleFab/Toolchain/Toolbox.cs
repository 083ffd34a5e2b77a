using System.ComponentModel;
using CliWrap;

namespace RuleFab.Toolchain;

/// <summary>An outside program, and the Debian package that has it.</summary>
internal sealed record Tool(string Program, string Package)
{
    public static Tool Iverilog { get; } = new("iverilog", "iverilog");

    public static Tool Vvp { get; } = new("vvp", "iverilog");

    public static Tool Verilator { get; } = new("verilator", "verilator");

    public static Tool Make { get; } = new("make", "make");

    public static Tool Ghdl { get; } = new("ghdl", "ghdl");

    public static Tool Yosys { get; } = new("yosys", "yosys");

    public static Tool Nextpnr { get; } = new("nextpnr-ice40", "nextpnr-ice40");
}

/// <summary>A program with its arguments. A program with a slash in it is a path from the working folder.</summary>
internal sealed record Invocation(Tool Tool, ImmutableArray<string> Arguments);

/// <summary>Finds and runs outside programs. None outlives its run, whether that ends, hangs or is cancelled.</summary>
/// <param name="searchPath">Folders, in the form of <c>PATH</c>.</param>
internal sealed class Toolbox(string searchPath)
{
    /// <summary>The kind of error when a program has been stopped for its silence.</summary>
    public const string Hung = "tool-hung";

    private const int KeptLines = 20;

    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>.NET refuses a timer of 50 days.</summary>
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    public static Toolbox OnPath { get; } = new(Environment.GetEnvironmentVariable("PATH") ?? "");

    public bool Has(Tool tool) => Find(tool) is not null;

    /// <summary>Changes when another version of the tool is installed.</summary>
    public string StampOf(Tool tool) => Find(tool) is { } path
        && new FileInfo(path) is var link && (link.ResolveLinkTarget(returnFinalTarget: true) ?? link) is var file
        ? $"{file.FullName} {file.LastWriteTimeUtc.Ticks}"
        : tool.Program;

    public void Require(IEnumerable<Tool> tools)
    {
        if (tools.FirstOrDefault(tool => !Has(tool)) is { } missing)
        {
            throw Missing(missing);
        }
    }

    /// <summary>Runs a program to its end, and gives the last lines of its output. It must exit with 0.</summary>
    /// <param name="invocation">What to run.</param>
    /// <param name="folder">Where.</param>
    /// <param name="timeout">How long it may go without printing a line.</param>
    /// <param name="onLine">
    /// Is given each line of both output streams, one at a time. True if the line is spent.
    /// </param>
    /// <param name="cancellation">Ends the program and its children.</param>
    public async Task<IReadOnlyCollection<string>> RunAsync(
        Invocation invocation,
        string folder,
        TimeSpan timeout,
        Func<string, bool> onLine,
        CancellationToken cancellation)
    {
        var tool = invocation.Tool;
        var program = tool.Program.Contains('/')
            ? Path.GetFullPath(tool.Program, folder)
            : Find(tool) ?? throw Missing(tool);
        using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout = timeout < LongestTimer ? timeout : LongestTimer;
        watchdog.CancelAfter(timeout);
        var lastLines = new Queue<string>();
        var lines = PipeTarget.ToDelegate(line =>
        {
            lock (lastLines)
            {
                watchdog.CancelAfter(timeout);
                if (!onLine(line))
                {
                    lastLines.Enqueue(line);
                }

                if (lastLines.Count > KeptLines)
                {
                    lastLines.Dequeue();
                }
            }
        });

        try
        {
            var result = await Cli.Wrap(program)
                .WithArguments(invocation.Arguments)
                .WithWorkingDirectory(folder)
                .WithValidation(CommandResultValidation.None)
                .WithStandardOutputPipe(lines)
                .WithStandardErrorPipe(lines)
                .ExecuteAsync(watchdog.Token);
            return result.IsSuccess ? lastLines : throw Ended(tool, result.ExitCode, folder, lastLines);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            var cause = $"{tool.Program} printed nothing for {timeout.TotalSeconds:0} s, and was stopped";
            throw new ToolException(Hung, cause, "if it is only slow, raise --timeout", lastLines);
        }
        catch (Win32Exception exception)
        {
            throw Failed(tool, "could not be started", [exception.Message]);
        }
    }

    public static ToolException Failed(Tool tool, string how, IEnumerable<string> lastOutput) => new(
        "tool-failed",
        $"{tool.Program} {how}",
        $"if the core was edited, generate it again; else reinstall the tool: {InstallCommand(tool)}",
        lastOutput);

    public static string HowToInstall(Tool tool) => $"on Debian or Ubuntu: {InstallCommand(tool)}";

    private static ToolException Ended(Tool tool, int exitCode, string folder, IEnumerable<string> lastOutput) =>
        folder.Any(char.IsWhiteSpace) && (tool == Tool.Verilator || tool == Tool.Make || tool == Tool.Yosys)
            ? new(
                "tool-failed",
                $"{tool.Program} ended with exit code {exitCode}",
                "Verilator and Yosys cannot work in a path with a blank: set TMPDIR to a folder that has none",
                lastOutput)
            : Failed(tool, $"ended with exit code {exitCode}", lastOutput);

    /// <summary>As a shell does, the search passes over a file that cannot be run.</summary>
    private static bool CanRun(string path) => File.Exists(path)
        && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0);

    private static ToolException Missing(Tool tool) =>
        new("tool-missing", $"{tool.Program} is not on the PATH", HowToInstall(tool), []);

    private static string InstallCommand(Tool tool) => $"sudo apt-get install {tool.Package}";

    private string? Find(Tool tool) => searchPath
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Combine(folder, tool.Program)))
        .Select(path => OperatingSystem.IsWindows() ? $"{path}.exe" : path)
        .FirstOrDefault(CanRun);
}
