using System.Text.Json.Nodes;
using RuleFab.TestSupport;
using RuleFab.Toolchain;

namespace RuleFab.Bench.Suites;

internal static class ProofSuite
{
    /// <summary>Between them they have every engine, and every stage.</summary>
    private static readonly string[] Forms =
    [
        "example.rules --arch bit-split",
        "example.rules --arch bitmap-ac",
        "example.rules --arch bitmap-ac --set memory=external --set coprocessor=on",
        "example.rules --arch hashed --width 8",
        "example-regexes.txt --arch nfa --match regexes",
        "example-whole.rules --arch dcam --match rules",
        "example.rules --arch cam --set results=per-packet",
        "example.rules --arch shift-or --set replicas=2",
        "example.rules --arch dcam --frames --per-packet --width 4",
        "example.rules --arch dcam --frames --per-packet --width 4 --set flow_control=elastic",
        "example.rules --arch dcam --frames --width 4",
        "example.rules --arch bcam --input-fifo --inline --records",
    ];

    public static Task<Table[]> RunAsync() => MeasureAsync("chars-500", "shift-or", "bcam", "cam", "dcam");

    public static Task<Table[]> RunTablesAsync() => MeasureAsync("chars-500", "bit-split");

    public static Task<Table[]> RunLargeAsync() => MeasureAsync("chars-8000", "dcam");

    public static async Task<Table[]> RunBusAsync()
    {
        var table = new Table("Core", "Result", "Claims not proved for all time", "Seconds");
        foreach (var form in Forms)
        {
            using var folder = new ScratchFolder();
            var words = form.Split(' ', 2);
            await GenerateAsync(Repository.File($"rules/{words[0]}"), words[1], folder.Root);
            var (json, seconds) = await ProveAsync(folder.Root, "--only", "bus");
            var others = string.Join(", ",
                from claim in json["claims"]!.AsArray()
                where Result(claim) != "proved"
                select $"`{claim["name"]}` {(claim["depth"] is { } depth ? $"to {depth} cycles" : Result(claim))}");
            Console.Error.WriteLine($"{Result(json)} in {seconds} s {others}");
            table.Add($"`{form}`", Result(json), others.Length > 0 ? others : "none", seconds);
        }

        return [table];
    }

    private static async Task<Table[]> MeasureAsync(string rules, params string[] engines)
    {
        var table = new Table("Rules", "Engine", "Result", "Seconds", "With one wrong byte", "Seconds", "Its replay");
        foreach (var engine in engines)
        {
            using var core = await Sample.GenerateAsync($"bench/{rules}.rules", $"--arch {engine}");
            var right = await ProveAsync(core.Root);
            await ChangeOneByteAsync(core, $"--arch {engine}");
            var wrong = await ProveAsync(core.Root, "--only", "matcher");
            var replay = await ReplayAsync(core.Root, wrong.Json["claims"]![0]!);
            var (result, wrongResult) = (Result(right.Json), Result(wrong.Json));
            table.Add($"`{rules}`", $"`{engine}`", result, right.Seconds, wrongResult, wrong.Seconds, replay);
        }

        return [table];
    }

    private static string Result(JsonNode json) => (string)json["result"]!;

    private static async Task GenerateAsync(string rules, string options, string root) =>
        _ = (await Tool.RunAsync(["generate", rules, "-o", root, .. options.Split(' ')])).Json;

    private static async Task<(JsonNode Json, long Seconds)> ProveAsync(string root, params string[] options)
    {
        var (run, seconds) = await ProcessorTime.OfAsync(
            () => Tool.RunAsync(["prove", root, "--counterexample", Path.Combine(root, "runs"), .. options]));
        return run.ExitCode <= 1 ? (JsonNode.Parse(run.Output)!, seconds) : throw new InvalidDataException(run.Error);
    }

    private static async Task<string> ReplayAsync(string root, JsonNode claim)
    {
        if ((string?)claim["input"] is not { } input || !File.Exists((string?)claim["waveform"]))
        {
            return "none";
        }

        var run = await Tool.RunAsync("verify", root, "--input", input, "--simulator", "icarus");
        return run.ExitCode == 1 ? "fails" : $"exit {run.ExitCode}";
    }

    /// <summary>The Verilog and tables become those for one other bit, in the middle of the longest pattern.</summary>
    private static async Task ChangeOneByteAsync(Sample core, string options)
    {
        var patterns = core.Manifest.Patterns
            .Select(pattern => (Bytes: Convert.FromHexString(pattern.Pattern), pattern.Nocase)).ToList();
        var longest = patterns.MaxBy(pattern => pattern.Bytes.Length).Bytes;
        longest[longest.Length / 2] ^= 1;

        using var other = new ScratchFolder();
        File.WriteAllLines(other["a.rules"], patterns.Select((pattern, index) =>
            $"alert ip any any -> any any (content:\"|{Convert.ToHexString(pattern.Bytes)}|\"; "
            + $"{(pattern.Nocase ? "nocase; " : "")}sid:{index + 1};)"));
        await GenerateAsync(other["a.rules"], options, other["core"]);
        Directory.Delete(Path.Combine(core.Root, "rtl"), recursive: true);
        Directory.Move(other["core/rtl"], Path.Combine(core.Root, "rtl"));
    }
}
