using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.RtlTests.Commands;

public sealed class UpdateTests : IDisposable
{
    /// <summary>Small modules, so that a few patterns fill several and an update is short.</summary>
    private const string Small =
        "--arch bit-split --set module_strings=4 --set tile_states=32 --set match_states=16 --set spare=100";

    private static readonly string[] Monday = ["a", "ab", "abc", "bcd", "cab", "dd", "dab", "cdcd", "bbca"];
    private static readonly string[] Tuesday = ["a", "b", "abc", "bcd", "acab", "dd", "dab", "ccd", "bbca", "dcb"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--lang verilog", "")]
    [InlineData("--lang vhdl", "")]
    [InlineData("--lang verilog --width 3 --set replica_buffer=32 --set results=per-packet", "--stall")]
    [InlineData("--lang vhdl --width 2 --set replica_buffer=32", "--stall")]
    public async Task An_update_under_traffic_passes_through_each_epoch(string options, string stall)
    {
        await Generate("monday", Monday, options);
        var update = await Update("monday", "tuesday", Tuesday);

        var run = await Run($"verify @monday --update @tuesday {stall} --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal((4, 3), ((int)update.Json["added"]!, (int)update.Json["removed"]!));
        Assert.Equal((int)update.Json["epoch"]! + 1, (int)run.Json["epochs"]!);
        Assert.True(stall.Length > 0 || (int)run.Json["stall_cycles"]! == 0, "The update stalled the traffic.");
    }

    [Theory]
    [InlineData("--lang verilog --width 3 --set replica_buffer=32", "--simulator icarus --stall")]
    [InlineData("--lang vhdl", "")]
    public async Task Regexes_are_replaced_under_traffic(string options, string simulation)
    {
        const string Dfa = "--arch dfa --set table_states=32 --set table_classes=16 --set table_regexes=2";
        string[] kept = ["regex /^ab/m", @"regex /\bb+$/", "ab"];
        await Succeed("a", [.. kept, "regex /x.{9}/", "regex /A+/i"], $"generate @a.txt -o @a {Dfa} {options}");
        var update = await Update("a", "b", [.. kept, "regex /b$/", "regex /c(ab|c)*d/", @"regex /(a|b)+\1/"]);

        var run = await Run($"verify @a --update @b --quick {simulation} --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal((3, 2), ((int)update.Json["added"]!, (int)update.Json["removed"]!));
        Assert.Equal((int)update.Json["epoch"]! + 1, (int)run.Json["epochs"]!);
    }

    [Theory]
    [InlineData("--input-fifo")]
    [InlineData("--frames --set ip_extensions=0 --inline --lang vhdl")]
    [InlineData("--frames --set ip_extensions=0 --records")]
    public async Task Packets_that_wait_in_an_adapter_do_not_fail_an_update(string adapters)
    {
        await Generate("monday", Monday[..3], adapters);
        await Update("monday", "tuesday", Tuesday[..3]);

        var run = await Run("verify @monday --update @tuesday --quick --stall --packets 60 --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.True((int)run.Json["epochs"]! > 1);
    }

    /// <summary>With no gap between frames, any cycle that a load takes is one that the FIFO must hold.</summary>
    [Fact]
    public async Task An_update_at_line_rate_loses_no_frame_behind_an_input_fifo()
    {
        var frames = Enumerable.Repeat(new FrameCase(1, Headers.UdpFrame("alpha".PadRight(256, '.'))), 120);
        folder.Write("in.pcapng", FrameCases.Capture(frames));
        const string Options = "--arch hashed --width 8 --input-fifo --set input_buffer=1024";
        await Succeed("a", ["alpha"], $"generate @a.txt -o @a {Options}");
        await Update("a", "b", ["alpha", "beta"]);

        var run = await Run("verify @a --update @b --input @in.pcapng --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal((0, 120), ((int)run.Json["frames"]!["lost"]!, (int)run.Json["matches"]!));
    }

    [Fact]
    public async Task The_folder_of_an_update_is_a_whole_core()
    {
        await Generate("monday", Monday);
        await Update("monday", "tuesday", Tuesday);
        await Update("tuesday", "wednesday", Monday);

        var run = await Run("verify @tuesday --update @wednesday");

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }

    [Fact]
    public async Task A_seeded_chain_of_50_random_updates_under_traffic_loses_nothing()
    {
        var random = new SplitMix(50);
        string Word() => string.Concat(Enumerable.Range(0, 1 + random.Below(9)).Select(_ => "abAB"[random.Below(4)]));
        string Rule() => $"\"{Word()}\"{(random.Below(3) == 0 ? " nocase" : "")}";
        var rules = Enumerable.Range(0, 16).Select(_ => Rule()).ToArray();
        await Generate("0", rules);
        for (var day = 1; day <= 50; day++)
        {
            for (var changes = 1 + random.Below(4); changes > 0; changes--)
            {
                rules[random.Below(rules.Length)] = Rule();
            }

            await Update($"{day - 1}", $"{day}", rules);
        }

        var chain = string.Join(' ', Enumerable.Range(1, 50).Select(day => $"--update @{day}"));
        var run = await Run($"verify @0 {chain} --simulator verilator --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(0, (int)run.Json["stall_cycles"]!);
        Assert.InRange((int)run.Json["epochs"]!, 50, 500);
    }

    [Theory]
    [InlineData("w 048 ", "w 044 ", "the core missed")]
    [InlineData("w 040 ", "w 000 ", "the core refused the update")]
    public async Task An_edited_list_of_writes_fails(string before, string after, string fault)
    {
        await Generate("monday", Monday);
        await Update("monday", "tuesday", Tuesday);
        var writes = folder["tuesday/update/writes.txt"];
        File.WriteAllText(writes, File.ReadAllText(writes).Replace(before, after, StringComparison.Ordinal));

        var run = await Run("verify @monday --update @tuesday");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(fault, run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("switched || draining;", "switched && draining;")]
    [InlineData("in_packet ? packet_phase : phase", "phase")]
    [InlineData("out_tag[TAG_BITS] ? phase1_epoch", "phase ? phase1_epoch")]
    public async Task A_control_port_that_does_not_wait_for_packets_fails(string before, string after)
    {
        await Generate("monday", Monday);
        await Update("monday", "tuesday", Tuesday);
        var control = folder["monday/rtl/rulefab_control.v"];
        File.WriteAllText(control, File.ReadAllText(control).Replace(before, after, StringComparison.Ordinal));

        foreach (var seed in Enumerable.Range(1, 3))
        {
            var run = await Run($"verify @monday --update @tuesday --stall --quick --seed {seed}");

            Assert.Equal(1, run.ExitCode);
        }
    }

    [Theory]
    [InlineData("verify @monday --update @wednesday", "does not start from the rules of")]
    [InlineData("verify @other --update @tuesday", "is for other hardware")]
    [InlineData("verify @monday --update @other", "holds a core, and no update")]
    [InlineData("verify @fixed --update @tuesday", "cannot be updated")]
    [InlineData("update @fixed @tuesday.txt -o @new", "has its rules built in")]
    [InlineData("update @monday @tuesday.txt -o @monday", "write it to another folder")]
    [InlineData("update @monday @many.txt -o @new", "spare")]
    public async Task A_wrong_update_is_refused(string command, string message)
    {
        await Generate("monday", Monday);
        await Generate("other", Monday, "--set tag_bits=2");
        await Run("generate @monday.txt -o @fixed");
        await Update("monday", "tuesday", Tuesday);
        await Update("tuesday", "wednesday", Monday);
        folder.Write("many.txt", string.Join('\n', Enumerable.Range(100, 200)));

        var run = await Run(command);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_c_driver_completes_an_update_that_was_stopped_at_any_write()
    {
        await Generate("monday", Monday);
        await Generate("other", Monday, "--set tag_bits=2");
        var writes = (int)(await Update("monday", "tuesday", Tuesday)).Json["writes"]!;
        await Update("tuesday", "wednesday", Monday);
        await Update("other", "foreign", Tuesday);
        var (rtl, driver) = (folder["monday/rtl"], folder["monday/driver"]);
        const string Strict = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror";
        await Build(rtl, $"gcc {Strict} -O1 -c {driver}/rulefab.c -o {driver}/driver.o");
        await Build(
            rtl,
            $"verilator --cc --exe --build -CFLAGS -std=c++20 -CFLAGS -I{driver} rulefab.v {driver}/driver.o -o host",
            Repository.File("rtl-tests/driver/host.cpp"));

        string[] files =
        [
            "monday.txt", "tuesday.txt", "tuesday/driver/codes.txt",
            "tuesday/update/writes.txt", "foreign/update/writes.txt", "wednesday/update/writes.txt",
        ];
        var (_, output) = await Programs.RunAsync(rtl, $"{rtl}/obj_dir/host", files.Select(file => folder[file]));

        Assert.Matches($@"^PASS: stopped at each of {writes} writes, [1-9]\d+ matches", output);
    }

    private static async Task Build(string directory, string command, params string[] files)
    {
        var words = command.Split(' ');
        var (exitCode, output) = await Programs.RunAsync(directory, words[0], [.. words[1..], .. files]);
        Assert.True(exitCode == 0, output);
    }

    /// <summary>A word that starts with @ is a path in the test's folder.</summary>
    private Task<CliRun> Run(string command) => CliRun.Of(
    [
        .. command.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word is ['@', .. var path] ? folder[path] : word),
    ]);

    private Task<CliRun> Generate(string name, string[] rules, string options = "") =>
        Succeed(name, rules, $"generate @{name}.txt -o @{name} {Small} {options}");

    private Task<CliRun> Update(string earlier, string name, string[] rules) =>
        Succeed(name, rules, $"update @{earlier} @{name}.txt -o @{name} --json");

    private async Task<CliRun> Succeed(string name, string[] rules, string command)
    {
        folder.Write($"{name}.txt", string.Join('\n', rules));
        var run = await Run(command);
        Assert.True(run.ExitCode == 0, run.Error);
        return run;
    }
}
