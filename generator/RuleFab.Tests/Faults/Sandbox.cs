using System.Runtime.Versioning;
using CliWrap;
using CliWrap.Buffered;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>A folder in which a shell runs the command, with its own temporary files and stand-ins for tools.</summary>
[UnsupportedOSPlatform("windows")]
internal sealed class Sandbox : IDisposable
{
    public const string Command = "dotnet \"$CLI\"";

    public Sandbox() => Directory.CreateDirectory(Folder["tmp"]);

    public TempFolder Folder { get; } = new();

    public string this[string name] => Folder[name];

    public void Dispose() => Folder.Dispose();

    public void Install(string program, string script) => File.SetUnixFileMode(
        Folder.Write($"bin/{program}", $"#!/bin/sh\n{script}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);

    public async Task<BufferedCommandResult> RunAsync(string script) => await CliWrap.Cli.Wrap("sh")
        .WithArguments(["-c", script])
        .WithWorkingDirectory(Folder.Root)
        .WithEnvironmentVariables(variables => variables
            .Set("CLI", Path.Combine(AppContext.BaseDirectory, "RuleFab.Cli.dll"))
            .Set("TMPDIR", Folder["tmp"])
            .Set("PATH", $"{Folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}"))
        .WithValidation(CommandResultValidation.None)
        .ExecuteBufferedAsync();
}
