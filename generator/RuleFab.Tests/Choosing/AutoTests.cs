using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Choosing;

public sealed class AutoTests : IDisposable
{
    private readonly TempFolder folder = new();

    /// <summary>200 words of 16 hex digits, which share little: a flip-flop or so for each of 3,200 bytes.</summary>
    public AutoTests() => folder.Write(
        "words.txt", string.Concat(Enumerable.Range(1, 200).Select(n => $"{(ulong)n * 0x9e3779b97f4a7c15:x16}\n")));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", 1)]
    [InlineData("--rate 1G --clock 125", 1)]
    [InlineData("--rate 1.001G --clock 125", 2)]
    [InlineData("--rate 10G --clock 156.25", 8)]
    [InlineData("--rate 10Gbps --clock 312.5MHz", 4)]
    [InlineData("--rate 2500M --device hx8k", 4)]
    [InlineData("--arch shift-or --rate 2 --clock 125", 2)]
    [InlineData("--arch auto --width 3", 3)]
    public async Task The_width_is_the_least_that_carries_the_rate(string options, int width)
    {
        var run = await Generate(options);

        Assert.Equal((width, ""), ((int)run.Json["width"]!, run.Error));
        Assert.Contains("a beat in every cycle", $"{run.Json["reasons"]![0]}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--reloadable --rate 1G", "bit-split")]
    [InlineData("--set tail=3", "shift-or")]
    [InlineData("--set max_fan_out=4", "bcam")]
    [InlineData("--set flows=4", "bitmap-ac")]
    [InlineData("--device no-ram", "dcam")]
    public async Task A_need_or_a_setting_narrows_the_engines(string options, string arch) =>
        Assert.Equal(arch, $"{(await Generate(options)).Json["arch"]}");

    [Fact]
    public async Task An_engine_that_loses_with_fewer_luts_is_said_to_lose_by_its_block_rams()
    {
        var run = await CliRun.Of(
            "generate", Repository.File("rules/example.rules"), "--width=8", "-o", folder["core"], "--json");

        Assert.Matches("shift-or .*: its block RAMs fill more of the FPGA", $"{run.Json["reasons"]![2]}");
    }

    [Fact]
    public async Task A_device_with_much_ram_and_few_flip_flops_gets_tables()
    {
        var run = await Generate("--device few-ffs");

        Assert.True((long)run.Json["table_bits"]! > 3200 * 8, run.Output);
    }

    [Fact]
    public async Task With_no_fit_the_nearest_is_named_and_its_flags_build_it_with_a_warning()
    {
        var refused = await Generate("--device tiny");
        var wasWritten = Path.Exists(folder["core"]);
        var flags = refused.Error.Split("build that one with ")[1].Split(';')[0];

        var forced = await Generate($"--device tiny {flags}");

        Assert.Equal((2, false), (refused.ExitCode, wasWritten));
        Assert.Matches(@"The nearest is .* needs about [\d,]+% of the .* of the tiny", refused.Error);
        Assert.Equal(0, forced.ExitCode);
        Assert.Contains("[misses-target]", forced.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--arch dcam --reloadable", "cannot be updated")]
    [InlineData("--arch dcam --width 1 --rate 10G --clock 100", "reaches 0.8 Gbit/s at 100 MHz, and not 10")]
    public async Task A_named_core_that_misses_the_target_is_built_with_a_warning(string options, string warning)
    {
        var run = await Generate(options);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(warning, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--device hx1k")]
    [InlineData("--match rules --rate 3G")]
    [InlineData("--frames --records --rate 3G")]
    [InlineData("--device xc7a35t --reloadable --rate 5G")]
    [InlineData("--device xcvu9p --rate 40G")]
    public async Task Explore_and_generate_agree_and_a_second_run_gives_the_same_files(string target)
    {
        var explored = (await Run("explore", target)).Json;

        var generated = await Generate(target);

        if (explored["choice"] is JsonObject choice)
        {
            Assert.Equal($"{choice["arch"]} {choice["width"]}", $"{generated.Json["arch"]} {generated.Json["width"]}");
            Assert.Equal(0, (await Generate($"{target} --check")).ExitCode);
        }
        else
        {
            Assert.Contains($"{explored["nearest"]!["options"]};", generated.Error, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task The_target_of_a_project_file_reaches_the_vendors_files_and_outlives_an_update()
    {
        var project = folder.Write(
            "p.yaml", "rules: words.txt\noutput: core\ndevice: XC7A100TFGG484-2\nclock: 156.25\nreloadable: yes\n");

        await CliRun.Of("generate", "--config", project);
        await CliRun.Of("update", folder["core"], folder["words.txt"], "-o", folder["next"]);

        Assert.Contains("-period 6.400", File.ReadAllText(folder["next/vendor/rulefab.xdc"]), StringComparison.Ordinal);
        Assert.Matches("\"xc7a100tfgg484-2\"", File.ReadAllText(folder["next/vendor/vivado.tcl"]));
    }

    [Theory]
    [InlineData("--device xc7a10t", "did you mean 'xc7a100t'?")]
    [InlineData("--device artix", "name one of xc7a35t, xc7a100t, xc7a200t")]
    [InlineData("--device ep4ce220", "there is no device")]
    [InlineData("--device xc7a35t[exit]", "there is no device")]
    [InlineData("--rate fast", "'fast' is not a rate")]
    [InlineData("--rate 10GB/s", "is not a rate in bits")]
    [InlineData("--rate 0", "is not a rate")]
    [InlineData("--clock 250000000", "write it in MHz")]
    [InlineData("--rate 900G --clock 100", "a faster --clock")]
    public async Task A_wrong_target_is_explained(string options, string message)
    {
        var run = await Generate(options);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private Task<CliRun> Generate(string options) => Run("generate", options, "-o", folder["core"]);

    private Task<CliRun> Run(string command, string options, params string[] more)
    {
        var devices = folder.Write("devices.yaml", """
            devices:
              - { name: no-ram, family: ecp5, luts: 9000, ffs: 9000, block_rams: 0 }
              - { name: few-ffs, family: xc7, luts: 9000, ffs: 1440, block_rams: 900 }
              - { name: tiny, family: ice40, luts: 384, ffs: 384, block_rams: 0 }
            """);
        var flags = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return CliRun.Of([command, folder["words.txt"], "--device-file", devices, "--json", .. flags, .. more]);
    }
}
