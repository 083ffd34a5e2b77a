using CliWrap.Buffered;

namespace RuleFab.TestSupport.Equivalence;

internal static class Synthesisers
{
    /// <summary>What a program prints. If it fails, the exception has what it said.</summary>
    public static async Task<string> OutputAsync(string folder, string program, params IEnumerable<string> arguments) =>
        (await CliWrap.Cli.Wrap(program).WithArguments(arguments).WithWorkingDirectory(folder).ExecuteBufferedAsync())
        .StandardOutput;
}
