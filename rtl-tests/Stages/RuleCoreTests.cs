using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Stages;

/// <summary>Simulated cores of whole Snort rules.</summary>
public sealed class RuleCoreTests : IDisposable
{
    private static readonly string Example = Repository.File("rules/example-whole.rules");

    private readonly TempFolder folder = new();

    private string Root => folder["core"];

    [Theory]
    [InlineData("content", "--lang vhdl --arch shift-or --width 4")]
    [InlineData("position", "--width 8")]
    [InlineData("header", "--lang vhdl --width 2")]
    [InlineData("pcre", "--arch nfa --width 2")]
    [InlineData("bytes", "--lang vhdl --arch bcam --width 3")]
    [InlineData("random/content", "--arch cam --width 4")]
    [InlineData("random/position", "--lang vhdl")]
    [InlineData("random/header", "--arch shift-or")]
    [InlineData("random/pcre", "--lang vhdl")]
    [InlineData("random/bytes", "--width 1")]
    [InlineData("suricata/header", "--width 1")]
    [InlineData("suricata/payload", "--lang vhdl --width 2")]
    public async Task No_alert_of_the_real_tool_is_missed_and_no_exact_one_is_false(string name, string options)
    {
        var group = new ConformanceGroup(name);
        string[] variables = group.Variables is { } path ? ["--vars", path] : [];
        await GenerateAsync(group.RuleFiles[0], $"{options} --dialect {group.Dialect}", variables);

        await VerifyAsync("--input", group.Capture!, "--matches", folder["found"]);

        var reported = File.ReadLines(folder["found"]).Select(line => JsonNode.Parse(line)!)
            .ToLookup(line => (bool)line["exact"]!, line => ((long)line["packet"]!, $"{line["sid"]}"));
        Assert.Empty(group.Expected.Except(reported.SelectMany(lines => lines)));
        Assert.Empty(reported[true].Except(group.Expected));
    }

    [Theory]
    [InlineData("icarus", "--width 1")]
    [InlineData("verilator", "--width 4 --arch shift-or")]
    [InlineData("ghdl", "--width 1 --lang vhdl --arch shift-or")]
    [InlineData("ghdl", "--width 5 --lang vhdl")]
    [InlineData("ghdl", "--width 3 --lang vhdl --set flow_control=elastic")]
    public async Task Generated_stimulus_fires_every_rule_and_passes_with_stalls(string simulator, string options)
    {
        await GenerateAsync(Example, options);

        await VerifyAsync("--simulator", simulator, "--stall", "--packets", "120", "--matches", folder["found"]);

        var sids = File.ReadLines(folder["found"]).Select(line => (int)JsonNode.Parse(line)!["sid"]!);
        Assert.Equal(Enumerable.Range(1000101, 7), sids.Distinct().Order());
    }

    [Theory]
    [InlineData("verilog", 1, "stop")]
    [InlineData("verilog", 300, "stop")]
    [InlineData("vhdl", 300, "stop")]
    [InlineData("verilog", 300, "elastic")]
    public async Task Any_number_of_rules_can_fire_on_packets_in_a_row(string lang, int rules, string flow)
    {
        var lines = Enumerable.Range(0, rules)
            .Select(rule => $"rule r{rule} {{ condition: filesize < {1 + (rule % 3)} }}\n");
        var options = $"--lang {lang} --width 4 --set flow_control={flow}";
        await GenerateAsync(folder.Write("all.yar", string.Concat(lines)), options);

        // More of them than an elastic buffer holds.
        var packets = Enumerable.Repeat<string[]>(["", "", "a", "abc", "", "ab"], 4).SelectMany(some => some).ToList();
        var inputs = packets.SelectMany((text, index) => new[] { "--input", folder.Write($"{index}.bin", text) });

        var verdict = await VerifyAsync(["--stall", .. inputs]);

        var fired = packets.Sum(text => Enumerable.Range(0, rules).Count(rule => text.Length <= rule % 3));
        Assert.Equal(fired, (int)verdict["matches"]!);
    }

    [Theory]
    [InlineData(63, 0)]
    [InlineData(64, 4)]
    public async Task Only_a_full_last_beat_costs_a_cycle(int bytes, int stalls)
    {
        await GenerateAsync(Repository.File("rules/example.txt"), "--width 4");
        var input = folder.Write("packet.bin", new string('-', bytes));

        var verdict = await VerifyAsync([.. Enumerable.Repeat(input, 5).SelectMany(path => new[] { "--input", path })]);

        Assert.Equal(stalls, (int)verdict["stall_cycles"]!);
    }

    [Theory]
    [InlineData("rulefab_packet_feeder.v", "in_ready && first) header", "in_ready) header", "the core missed sid")]
    [InlineData("rulefab_matcher.v", "assign fired[1] = ", "assign fired[1] = 1'b1 | ", "wrongly reported sid 1000101")]
    [InlineData("rulefab_matcher.v", "sid1000106_fired;  //", "1'b1;  //", "sid 1000106, which is candidate")]
    [InlineData("rulefab.v", ".CONFIRM_UP_TO(6)", ".CONFIRM_UP_TO(0)", "flags on tuser are not those of its rule")]
    public async Task An_edited_core_fails(string file, string before, string after, string fault)
    {
        await GenerateAsync(Example, "--width 2");
        var path = Path.Combine(Root, "rtl", file);
        Assert.Contains(before, File.ReadAllText(path), StringComparison.Ordinal);
        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));

        var run = await CliRun.Of("verify", Root, "--packets", "40");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(fault, run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task The_folder_tests_itself(string lang)
    {
        await GenerateAsync(Example, $"--lang {lang} --width 2");

        var (exitCode, output) = await Programs.RunAsync(Root, "make", "STALL=7");

        Assert.Equal(0, exitCode);
        Assert.Matches(@"\nPASS: \d+ packets, [1-9]\d* matches", output);
    }

    [Theory]
    [InlineData("example-whole.rules", "--width 1")]
    [InlineData("example-whole.rules", "--width 4 --arch shift-or")]
    [InlineData("example-whole.rules", "--sids 1000105")]
    [InlineData("example.yar", "--width 3")]
    [InlineData("example-whole.rules", "--width 2 --frames --set flow_control=elastic")]
    public async Task The_linters_print_nothing(string rules, string options)
    {
        string[] linters = ["verilator --lint-only -Wall", "iverilog -g2001 -Wall -t null", "ghdl -a --std=93"];
        foreach (var words in linters.Select(linter => linter.Split(' ')))
        {
            var lang = words[0] == "ghdl" ? "vhdl" : "verilog";
            await GenerateAsync(Repository.File($"rules/{rules}"), options, "--lang", lang);
            var sources = CoreFolder.Open(Root).Manifest.PathsOf(FileRole.Rtl);
            Assert.Equal((0, ""), await Programs.RunAsync(Root, words[0], [.. words[1..], .. sources]));
        }
    }

    public void Dispose() => folder.Dispose();

    private async Task GenerateAsync(string rules, string options, params string[] more)
    {
        var run = await CliRun.Of(
            ["generate", rules, "--match", "rules", "--per-packet", "-o", Root, .. options.Split(' '), .. more]);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    private async Task<JsonNode> VerifyAsync(params string[] options)
    {
        var run = await CliRun.Of(["verify", Root, "--quick", "--json", .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Json;
    }
}
