using System.Text.RegularExpressions;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Commands;

/// <summary>Runs the <c>console</c> blocks of a page in a shell, and holds them to what the page shows.</summary>
internal static partial class Transcript
{
    private const string FromSource = "dotnet run --project generator/RuleFab.Cli --";

    /// <summary>In a copy of the examples. <c>...</c> stands for any text, and alone for any lines.</summary>
    public static async Task RunAsync(string page, TempFolder folder)
    {
        CopyExamples(folder);
        var cli = Path.Combine(AppContext.BaseDirectory, "RuleFab.Cli.dll");
        folder.Write("bin/rulefab", $"#!/bin/sh\nRULEFAB_CACHE=off exec dotnet '{cli}' \"$@\"\n");
        await Programs.RunAsync(folder.Root, "chmod", "+x", "bin/rulefab");
        var blocks = Block().Matches(await File.ReadAllTextAsync(Repository.File(page)));
        var steps = blocks.SelectMany(block => Step().Matches(block.Groups[1].Value)).ToList();

        Assert.NotEmpty(steps);
        foreach (var step in steps)
        {
            var command = step.Groups[1].Value.Replace(FromSource, "rulefab", StringComparison.Ordinal);
            var shown = Regex.Escape(step.Groups[2].Value).Replace(@"\.\.\.", "...", StringComparison.Ordinal);
            var expected = Gap().Replace(shown, @"(.*\n)*").Replace("...", ".*", StringComparison.Ordinal);

            var (exitCode, output) =
                await Programs.RunAsync(folder.Root, "sh", "-c", $"PATH=$PWD/bin:$PATH; {command}");

            Assert.True(
                exitCode == 0 && Regex.IsMatch(output, $@"\A{expected}\z"),
                $"{page} shows other output than this, with exit code {exitCode}:\n$ {command}\n{output}");
        }
    }

    /// <summary>All but what a user's own runs have built there.</summary>
    public static void CopyExamples(TempFolder folder)
    {
        var files = from top in new[] { "examples", "rules" }
                    from file in Directory.GetFiles(Repository.File(top), "*", SearchOption.AllDirectories)
                    select Path.GetRelativePath(Repository.Root, file);
        foreach (var file in files.Where(file => !file.Contains("/build/", StringComparison.Ordinal)))
        {
            folder.Write(file, File.ReadAllBytes(Repository.File(file)));
        }
    }

    [GeneratedRegex("^```console\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ (.*)\n((?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    /// <summary>A whole line of dots, in escaped text.</summary>
    [GeneratedRegex(@"(?<=\A|\\n)\.\.\.\\n")]
    private static partial Regex Gap();
}
