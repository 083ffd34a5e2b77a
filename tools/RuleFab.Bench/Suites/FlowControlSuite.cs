namespace RuleFab.Bench.Suites;

internal static class FlowControlSuite
{
    public static async Task<Table[]> RunAsync()
    {
        (string Rules, string Arch, bool Fits)[] cores =
            [("chars-1568", "dcam", true), ("chars-1568", "shift-or", true), ("chars-19715", "shift-or", false)];
        var table = new Table(
            "Rules", "Engine", "Form", "LUTs on `xc7`", "Flip-flops", "LUT levels", "HX8K: MHz", "Block RAMs");
        foreach (var (rules, arch, fits) in cores)
        {
            using var usual = await Sample.GenerateAsync($"bench/{rules}.rules", $"--arch {arch}");
            foreach (var form in new[] { "stop", "elastic" })
            {
                using var core = await Sample.GenerateAsync(
                    $"bench/{rules}.rules", $"--arch {arch} --set flow_control={form}");
                var area = await core.SynthAsync("xc7");
                var name = core.Manifest.Latency == usual.Manifest.Latency ? $"**`{form}`**" : $"`{form}`";
                object[] placed =
                    fits ? [$"{await ClockAsync(core):0}", (await core.SynthAsync("ice40")).BlockRams] : [];
                table.Add([$"`{rules}`", $"`{arch}`", name, area.Luts, area.Ffs, area.LutLevels, .. placed]);
            }
        }

        return [table];
    }

    private static Task<double> ClockAsync(Sample core) =>
        ChoosingSuite.MedianAsync(async seed => (await core.PlaceAsync(seed))!.FmaxMhz);
}
