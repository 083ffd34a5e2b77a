using System.Globalization;
using System.Text;
using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.RtlTests.Stages;

public sealed class CoprocessorTests : IDisposable
{
    private const int TextBytes = 4096;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_example_program_gives_the_verdicts_of_clamscan()
    {
        var random = new SplitMix(6);
        byte[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => (byte)(0x80 + random.Below(0x70)))];
        List<byte[]> bodies = [.. Enumerable.Range(0, 40).Select(_ => Noise(8 + random.Below(200)))];
        bodies.AddRange([bodies[0][2..], bodies[1][..^1], Noise(3000)]);
        var rules = folder.Write("a.ndb", string.Concat(bodies.Select((b, n) => $"Test.{n}:0:*:{Hex(b)}\n")));
        byte[][] contents =
        [
            [],
            Noise(10_000),
            bodies[0],
            [.. Noise(TextBytes - 3), .. bodies[2], .. Noise(5)],
            [.. Noise((1 << 16) - 1500), .. bodies[^1]],
            [.. bodies[3][..^1]],
            [bodies[3][^1], .. Noise(50), .. bodies[1][..^1]],
            [.. bodies.SelectMany(body => body)],
        ];
        string[] files = [.. contents.Select((bytes, index) => folder.Write($"file{index}", bytes))];
        await BuildExampleAsync(rules);

        var ours = await Programs.RunAsync(folder.Root, folder["core/build/scan"], ["core", .. files]);
        var theirs = await Programs.RunAsync(
            folder.Root, "clamscan", ["--no-summary", "--allmatch", "-d", rules, .. files]);

        Assert.Equal((1, 1), (ours.ExitCode, theirs.ExitCode));
        Assert.Equal(Findings(theirs.Output), Findings(ours.Output));
        Assert.Equal(2 + 1 + 1 + 1 + bodies.Count, Findings(ours.Output).Count);
    }

    [Fact]
    public async Task Full_result_buffers_lose_nothing_and_a_failed_read_is_an_error()
    {
        await BuildExampleAsync(folder.Write("a.txt", "aaa\n"), "--set", "memory=external");
        var file = folder.Write("file", new string('a', (2 * TextBytes) + 5));
        Task<(int ExitCode, string Output)> ScanAsync() =>
            Programs.RunAsync(folder.Root, folder["core/build/scan"], "--ends", "core", file, "no such file");

        var whole = await ScanAsync();
        File.WriteAllText(folder["core/memory/image.hex"], "00\n");
        var failed = await ScanAsync();

        var lines = whole.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var ends = lines[..^1].Select(line => int.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture));
        Assert.Equal(Enumerable.Range(3, (2 * TextBytes) + 3), ends);
        Assert.Equal("no such file: it cannot be read ERROR", lines[^1]);
        Assert.Equal(2, failed.ExitCode);
        Assert.StartsWith($"{file}: a read of memory failed ERROR\n", failed.Output, StringComparison.Ordinal);
    }

    /// <summary>The example program needs Verilator, so a list of register accesses tests the VHDL.</summary>
    [Fact]
    public async Task The_vhdl_registers_behave_as_their_page_says()
    {
        await GenerateAsync(folder.Write("a.txt", "abcd\n"), "--lang", "vhdl");
        const int Control = 0, Status = 4, Send = 8, Count = 12, Release = 16, Text = 0x1000, Results = 0x2000;
        const uint Begins = 1u << 31, Ends = 1u << 31, Cdab = 0x62616463;
        var script = new StringBuilder();
        void Add(char action, int address, uint value) => script.Append(null, $"{action} {address} {(int)value}\n");
        void Expect(int record, uint flags, uint offset)
        {
            Add('e', Results + (16 * record), flags);
            Add('e', Results + (16 * record) + 4, offset);
        }

        // "cdab" 200 times, and then "cd": the first beat has no match, and the second text completes one.
        Add('e', Status, 0b101);
        Add('e', Status + 1, 0b101);
        Add('r', Release, 0);
        Add('r', Send, TextBytes + 1);
        Enumerable.Range(0, 200).ToList().ForEach(word => Add('w', Text + (4 * word), Cdab));
        Add('w', Send, Begins | 800);
        Add('w', Text, Cdab);
        Add('w', Send, 2);
        Add('e', Status, 0b000);
        Add('r', Text, 0);
        Add('w', Control, 0b11);
        foreach (var (first, count) in new[] { (1, 64), (65, 64), (129, 64), (193, 7), (0, 1) })
        {
            Add('i', 0, 0);
            Add('e', Count, (uint)count);
            Expect(0, count == 1 ? Ends : 0, (uint)(4 * first));
            Expect(count - 1, count < 64 ? Ends : 0, (uint)(4 * (first + count - 1)));

            // Code 1 in the second slot, whose lane is 1. A slot has a code of 5 bits, and a lane of 2.
            Add('e', Results + 8, (0b01_00001u << 7) | (0b10u << 19) | (0b11u << 26));
            Add('w', Release, 0);
        }

        Add('e', Status, 0b101);
        folder.Write("core/accesses.txt", script.ToString());
        var sources = CoreFolder.Open(folder["core"]).Manifest.PathsOf(FileRole.Rtl);

        var analysis = await Programs.RunAsync(
            folder["core"], "ghdl", ["-a", "--std=93", .. sources, Repository.File("rtl-tests/coprocessor_tb.vhd")]);
        var run = await Programs.RunAsync(
            folder["core"], "ghdl", "-r", "--std=93", "coprocessor_tb", "--stop-time=1ms");

        Assert.Equal(((0, ""), (0, "PASS\n")), (analysis, run));
    }

    private static string Hex(byte[] bytes) => Convert.ToHexStringLower(bytes);

    private static SortedSet<string> Findings(string output) => new(
        output.Replace(".UNOFFICIAL", "", StringComparison.Ordinal)
            .Split('\n')
            .Where(line => line.EndsWith(" FOUND", StringComparison.Ordinal)),
        StringComparer.Ordinal);

    private async Task GenerateAsync(string rules, params string[] options)
    {
        var run = await CliRun.Of(
            ["generate", rules, "--arch", "bitmap-ac", "--set", "coprocessor=on", "-o", folder["core"], .. options]);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
    }

    private async Task BuildExampleAsync(string rules, params string[] options)
    {
        await GenerateAsync(rules, options);
        var (exitCode, output) = await Programs.RunAsync(folder["core"], "make", "-C", "example");
        Assert.True(exitCode == 0 && !output.Contains("warning", StringComparison.OrdinalIgnoreCase), output);
    }
}
