using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

/// <summary>The time and peak memory of the main commands, at a usual size and at ten times that.</summary>
internal static class GrowthSuite
{
    /// <summary>As many as the community rules have.</summary>
    private const int UsualPatterns = 4763;

    private const int Tenfold = 10;

    public static async Task<Table[]> RunAsync()
    {
        using var folder = new ScratchFolder();
        string[] Rules(int times) => [folder[$"{times}.txt"]];
        string[] Traffic(int times) =>
            [.. Enumerable.Repeat(new[] { "--input", Workloads.PathOf("mixed-web") }, times).SelectMany(pair => pair)];
        foreach (var times in new[] { 1, Tenfold })
        {
            File.WriteAllLines(Rules(times)[0], Workloads.Draw(times * UsualPatterns).Patterns.Select(one => $"{one}"));
        }

        var table = new Table("Command", "What grows", "Seconds", "Peak MB", "Ten times: seconds", "Peak MB");
        async Task AddAsync(string command, string grows, Func<int, Task<ToolRun>> run)
        {
            var (usual, large) = (await run(1), await run(Tenfold));
            table.Add(command, grows, usual.Seconds, usual.PeakMegabytes, large.Seconds, large.PeakMegabytes);
        }

        foreach (var engine in new[] { "shift-or", "dcam", "bitmap-ac", "hashed --width 8" })
        {
            await AddAsync($"`generate --arch {engine}`", "Patterns", times => Tool.TimeAsync(
                ["generate", .. Rules(times), "--arch", .. engine.Split(' '), "-o", folder[$"core{times}"]]));
        }

        Task<ToolRun> ScanAsync(int patterns, int traffic) =>
            Tool.TimeAsync(["scan", "--count", .. Rules(patterns), .. Traffic(traffic)]);
        await AddAsync("`scan --count`", "Patterns", times => ScanAsync(times, 1));
        await AddAsync("`scan --count`", "Traffic", times => ScanAsync(1, times));

        Task<ToolRun> VerifyAsync(int patterns, int traffic) => Tool.TimeOnceAsync(
            folder["cache"], ["verify", folder[$"core{patterns}"], "--simulator", "verilator", .. Traffic(traffic)]);
        await AddAsync("`verify`, with its build", "Patterns", times => VerifyAsync(times, 1));
        await AddAsync("`verify` again", "Patterns", times => VerifyAsync(times, 1));
        await AddAsync("`verify` again", "Traffic", times => VerifyAsync(1, times));
        return [table];
    }
}
