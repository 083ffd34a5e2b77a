using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Cli;

public sealed class AdapterOptionTests : IDisposable
{
    private static readonly string Rules = Repository.File("rules/example.txt");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Flags_project_keys_and_the_library_give_one_core()
    {
        var project = folder.Write(
            "project.yaml", "frames: true\ninline: yes\ninput_fifo: on\nrecords: true\nset: { on_match: drop }\n");
        var options = new CoreOptions
        {
            Frames = true,
            Inline = true,
            InputFifo = true,
            Records = true,
            Settings = { ["on_match"] = "drop" },
        };

        var byFlags = await ManifestAsync("--frames --inline --input-fifo --records --set on_match=drop".Split(' '));

        Assert.Equal(byFlags, await ManifestAsync("--config", project));
        Assert.Equal(byFlags, RuleBook.Load([Rules]).Compile(options).Files["manifest.json"]);
        var manifest = JsonNode.Parse(byFlags)!;
        string[] keys = ["frames", "inline", "input_fifo", "records", "on_match", "vlan_tags"];
        Assert.Equal(["on", "on", "on", "on", "drop", "2"], keys.Select(key => $"{manifest["settings"]![key]}"));
        Assert.Equal(
            (256, 2 + 6 + 9), ((int)manifest["output"]!["tdata_bits"]!, (int)manifest["output"]!["tuser_bits"]!));
        Assert.Equal(1, (int)manifest["output"]!["unparsed"]!["lsb"]!);
    }

    [Fact]
    public async Task A_flag_switches_a_key_off()
    {
        var project = folder.Write("project.yaml", "frames: true\n");

        Assert.Equal(await ManifestAsync(), await ManifestAsync("--config", project, "--frames=false"));
    }

    [Fact]
    public async Task A_key_that_is_neither_true_nor_false_is_refused_at_its_line()
    {
        var project = folder.Write("project.yaml", "width: 2\nframes: ethernet\n");

        var run = await CliRun.Of("generate", Rules, "-o", folder["core"], "--config", project);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("project.yaml:2:9", run.Error, StringComparison.Ordinal);
        Assert.Contains("write true or false", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--frames --set vlan_tags=9", "it takes 0 to 8")]
    [InlineData("--inline --set on_match=reject", "it takes pass, mark, drop")]
    [InlineData("--frames --set vlan_tag=1", "vlan_tags")]
    [InlineData("--records --arch bitmap-ac --set coprocessor=on", "nothing can be fitted")]
    [InlineData("--inline --set on_match=drop --arch hashed --set confirm=off", "the core is a pre-filter")]
    [InlineData("--frames --name parsed_data", "uses that word itself")]
    public async Task A_wrong_option_is_refused_with_its_cause(string options, string cause)
    {
        var run = await CliRun.Of(["generate", Rules, "-o", folder["core"], .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task No_frame_is_dropped_on_a_false_positive()
    {
        var list = folder.Write("list.txt", @"regex /(\w+)=\1/");

        var run = await CliRun.Of("generate", list, "-o", folder["core"], "--inline", "--set", "on_match=drop");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("would drop frames on false positives", run.Error, StringComparison.Ordinal);
    }

    private async Task<string> ManifestAsync(params string[] options)
    {
        var run = await CliRun.Of(["generate", Rules, "-o", folder["core"], .. options]);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        return await File.ReadAllTextAsync(folder["core/manifest.json"]);
    }
}
