using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using RuleFab.Cli;
using RuleFab.Toolchain;

namespace RuleFab.TestSupport;

/// <summary>What one run of the command line, in this process, gave.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>No test depends on an earlier run, or leaves builds in the user's cache.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "Only tests and the benchmark load this library.")]
    internal static void TurnCacheOff() => Environment.SetEnvironmentVariable(UserCache.Variable, "off");

    public static Task<CliRun> Of(params string[] args) => WithInput([], args);

    public static async Task<CliRun> WithInput(byte[] input, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int exitCode;
        using (var terminal = new Terminal(new MemoryStream(input), output, error, showsProgress: false))
        {
            exitCode = await CommandLine.RunAsync(args, terminal);
        }

        return new CliRun(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
