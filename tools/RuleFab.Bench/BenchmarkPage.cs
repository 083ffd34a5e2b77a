using System.Runtime.InteropServices;
using CliWrap.Buffered;
using RuleFab.TestSupport;

namespace RuleFab.Bench;

/// <summary>The prose of the manual stays as it is. The benchmark writes what is between its marks.</summary>
internal static class BenchmarkPage
{
    private static readonly string[] Pages = ["docs/benchmarks.md", "docs/verification.md"];

    public static IEnumerable<string> Lines => Pages.Select(Repository.File).SelectMany(File.ReadAllLines);

    public static void Replace(string name, string text)
    {
        var (open, close) = ($"<!-- {name} -->\n", $"<!-- /{name} -->");
        foreach (var page in Pages.Select(Repository.File))
        {
            if (File.ReadAllText(page).Split([open, close], StringSplitOptions.None) is [var before, _, var after])
            {
                File.WriteAllText(page, before + open + text + close + after);
                return;
            }
        }

        throw new InvalidDataException($"{string.Join(" or ", Pages)} needs one pair of marks for '{name}'.");
    }

    public static async Task<string> MachineAsync() =>
        $"{Environment.ProcessorCount} cores of {Processor()}; {RuntimeInformation.FrameworkDescription}; "
        + $"{await VersionAsync("yosys", "-V")}; {await VersionAsync("verilator", "--version")}.\n";

    public static async Task<string> VersionAsync(string program, string flag)
    {
        var result = await CliWrap.Cli.Wrap(program).WithArguments(flag).ExecuteBufferedAsync();
        return string.Join(' ', result.StandardOutput.Split(' ')[..2]);
    }

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[1]
        ?? $"{RuntimeInformation.ProcessArchitecture}";
}
