using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.RtlTests.Engines;

public sealed class HashedTests : IDisposable
{
    private static readonly int[] RunLengths = [1, 2, 4, 5, 7, 8, 9, 16, 17, 64, 126, 127, 128, 129, 140];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("hashed 32 backlog=8", "icarus")]
    [InlineData("hashed 16 backlog=8 checker_lanes=4", "ghdl")]
    public async Task Runs_and_a_long_pattern_are_found_while_the_backlog_is_full(string variant, string simulator)
    {
        byte[] longest = [.. Enumerable.Range(0, 880).Select(index => (byte)(index * index / 7))];
        var patterns = new PatternSet([.. RunPatterns(), new(longest)]);
        byte[][] packets =
        [
            [1, .. Repeat('a', 150), 1, .. Repeat('A', 20), .. Repeat('a', 10)],
            [.. Repeat('a', 129)],
            longest[1..],
            [.. longest, .. longest],
        ];
        using var bench = await Bench.BuildAsync(variant, simulator, patterns);

        var (verdict, reported) = await bench.PassAsync(packets.Select(bytes => new Transfer(bytes)), stallSeed: 3);

        Assert.Equal([880, 1760], reported[4].Where(match => match.Pattern.Length == 880).Select(match => match.End));
        Assert.True(verdict.StallCycles > 0);
    }

    [Fact]
    public async Task The_widest_core_passes_every_case_and_takes_the_cycles_that_its_model_counts()
    {
        var random = new SplitMix(6);
        byte[] Letters(int count, int kinds) =>
            [.. Enumerable.Range(0, count).Select(_ => (byte)('a' + random.Below(kinds)))];
        var patterns = new PatternSet(
        [
            .. Enumerable.Range(0, 300).Select(index => new Pattern(Letters(6 + (index % 9), 2), index % 2 == 0)),
            .. RunPatterns(),
            .. CaseTests.AllPatterns.Patterns,
        ]);
        using var bench = await Bench.BuildAsync("hashed 64", "verilator", patterns);
        await bench.PassAsync(RtlCase.All);
        await bench.PassAsync(Stimulus.Short(patterns, 64), stallSeed: 7);

        var throughputs = new List<double>();
        foreach (var kinds in new[] { 2, 3, 26 })
        {
            List<ReadOnlyMemory<byte>> packets =
                [.. Enumerable.Range(0, 100).Select(_ => Letters(random.Below(1500), kinds))];
            var (verdict, _) = await bench.PassAsync(packets.Select(bytes => new Transfer(bytes)), stallSeed: 0);

            var modelled = ((TableDesign)bench.Core.Design).Cost!.Cycles(packets)!.Value;
            Assert.InRange(modelled, verdict.Cycles * 0.98, verdict.Cycles * 1.02);
            throughputs.Add((double)verdict.Bytes / verdict.Cycles);
        }

        Assert.True(throughputs[0] < 8 && throughputs[2] > 50, string.Join(", ", throughputs));
    }

    [Theory]
    [InlineData("--lang verilog --set banks=1", "--stall")]
    [InlineData("--lang vhdl --set banks=1", "")]
    [InlineData("--lang vhdl --set banks=2", "--stall")]
    public async Task An_update_replaces_every_table_under_traffic(string options, string stall)
    {
        var text = string.Concat(Enumerable.Repeat("aaaaaaabcabcabcabccc-----", 40));
        var packets = Enumerable.Range(0, 24).SelectMany(n => new[] { "--input", Write($"{n}.bin", text[..(n * 41)]) });
        await GenerateAndUpdate(options);

        var run = await CliRun.Of(
            ["verify", folder["core"], "--quick", "--update", folder["next"], "--json", .. packets, .. Words(stall)]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(2, (int)run.Json["epochs"]!);
    }

    [Fact]
    public async Task With_two_banks_traffic_flows_through_every_load()
    {
        await GenerateAndUpdate("--set banks=2 --set checker_lanes=4");

        var run = await CliRun.Of(
            "verify", folder["core"], "--quick", "--update", folder["next"], "--simulator", "verilator", "--json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.InRange((int)run.Json["stall_cycles"]!, 1, (int)run.Json["update_cycles"]! / 3);
    }

    [Theory]
    [InlineData("verilog", "icarus")]
    [InlineData("verilog", "verilator")]
    [InlineData("vhdl", "ghdl")]
    public async Task A_pre_filter_marks_its_candidates_and_never_stalls(string lang, string simulator)
    {
        await Generate(["ab", "\"needle\" nocase", "\"a long tail\""], $"--set confirm=off --lang {lang}");
        var input = "ab NEEDLE, a long tail and no tail"u8.ToArray();
        string[] verify = ["verify", folder["core"], "--simulator", simulator, "--json"];

        var generated = await CliRun.Of([.. verify, "--quick"]);
        var run = await CliRun.WithInput(input, [.. verify, "--input", "-", "--matches", folder["found"]]);

        Assert.True(generated.ExitCode == 0, generated.Error);
        Assert.Equal(0, (int)generated.Json["stall_cycles"]!);
        Assert.Equal((3, 1), ((int)run.Json["candidates"]!, (int)run.Json["false_alarms"]!));
        Assert.Equal(
            [
                """{"packet":1,"end":2,"pattern":"6162","nocase":false}""",
                """{"packet":1,"end":22,"candidate":true}""",
                """{"packet":1,"end":34,"candidate":true}""",
                """{"packet":1,"end":9,"candidate":true}""",
            ],
            File.ReadAllLines(folder["found"]).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("verilog", "v", "in_candidates[lane*CASES +: CASES] != 0", "1'b0")]
    [InlineData("vhdl", "vhd", "in_candidates(lane * CASES + CASES - 1 downto lane * CASES) /= 0", "false")]
    public async Task A_pre_filter_that_loses_candidates_fails(string lang, string type, string before, string after)
    {
        await Generate(["ab", "needle"], $"--set confirm=off --lang {lang}");
        var unit = folder[$"core/rtl/rulefab_bypass.{type}"];
        Assert.Contains(before, File.ReadAllText(unit), StringComparison.Ordinal);
        File.WriteAllText(unit, File.ReadAllText(unit).Replace(before, after, StringComparison.Ordinal));

        var run = await CliRun.Of("verify", folder["core"], "--quick");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("the core missed \"needle\"", run.Output, StringComparison.Ordinal);
        Assert.Contains("the testbench says: the matches differ", run.Output, StringComparison.Ordinal);
    }

    private static IEnumerable<byte> Repeat(char letter, int count) => Enumerable.Repeat((byte)letter, count);

    private static IEnumerable<Pattern> RunPatterns() => RunLengths.SelectMany(length => new Pattern[]
    {
        new([.. Repeat('a', length)], noCase: length % 2 == 0),
        new([1, .. Repeat('a', length)], noCase: length % 3 == 0),
    });

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string Write(string name, params string[] lines)
    {
        File.WriteAllText(folder[name], string.Join('\n', lines));
        return folder[name];
    }

    private async Task GenerateAndUpdate(string options)
    {
        await Generate(["b", "ab", "cab", "abcab", "aaaaaa", "bcabcabca"], options);
        var rules = Write("new.txt", "c", "bca", "abca", "abcab", "ccc", "aabcabcabcab");
        var run = await CliRun.Of("update", folder["core"], rules, "-o", folder["next"]);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    private async Task Generate(string[] patterns, string options)
    {
        var flags = Words($"--arch hashed --width 8 {options}");
        var run = await CliRun.Of(["generate", Write("list.txt", patterns), "-o", folder["core"], .. flags]);
        Assert.True(run.ExitCode == 0, run.Error);
    }
}
