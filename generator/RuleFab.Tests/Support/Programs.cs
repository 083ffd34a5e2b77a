using CliWrap;

namespace RuleFab.Tests.Support;

/// <summary>Samples of outside formats are made by those formats' own programs.</summary>
internal static class Programs
{
    /// <summary>What a command such as <c>xz -9</c> writes when it is given these bytes.</summary>
    public static async Task<byte[]> Pipe(byte[] input, string command, string? folder = null, int exitCode = 0)
    {
        var (words, output) = (command.Split(' '), new MemoryStream());
        var result = await CliWrap.Cli.Wrap(words[0])
            .WithArguments(words.Skip(1))
            .WithWorkingDirectory(folder ?? Path.GetTempPath())
            .WithEnvironmentVariables(environment => environment.Set("SIGNDUSER", "tests"))
            .WithStandardInputPipe(PipeSource.FromBytes(input))
            .WithStandardOutputPipe(PipeTarget.ToStream(output))
            .WithValidation(CommandResultValidation.None)
            .ExecuteAsync();
        Assert.Equal(exitCode, result.ExitCode);
        return output.ToArray();
    }
}
