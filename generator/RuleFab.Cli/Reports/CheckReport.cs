using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.Diagnostics;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>generate --check</c> found.</summary>
internal sealed class CheckReport(string folder, List<Difference> differences)
{
    public ExitCode ExitCode => differences.Count == 0 ? ExitCode.Success : ExitCode.CheckFailed;

    public JsonObject AddTo(JsonObject core)
    {
        core["up_to_date"] = differences.Count == 0;
        core["differences"] = new JsonArray(
            [.. differences.Select(file => new JsonObject { ["path"] = file.Path, ["state"] = StateOf(file) })]);
        return core;
    }

    public void WriteText(TextWriter text)
    {
        if (differences.Count == 0)
        {
            text.WriteLine($"The core in {Wording.Path(folder)} is up to date.");
            return;
        }

        text.WriteLine($"The core in {Wording.Path(folder)} is out of date:");
        differences.ForEach(file => text.WriteLine($"  {StateOf(file),-8} {file.Path}"));
        text.WriteLine("Run the same command without --check to write it.");
    }

    private static string StateOf(Difference file) => $"{file.State}".ToLowerInvariant();
}
