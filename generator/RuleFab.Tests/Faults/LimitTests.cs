using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>Both sides of the manual's limits that are quick to reach. The benchmark has the others.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Inputs => [.. StatedLimit.Small.Select(limit => limit.What)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Inputs))]
    public async Task An_input_is_taken_up_to_its_limit(string what)
    {
        var limit = StatedLimit.Small.Single(one => one.What == what);

        var within = await CliRun.Of(limit.Prepare(folder.Root, limit.Most));
        var past = await CliRun.Of(limit.Prepare(folder.Root, limit.Most + 1));

        Assert.True(within.ExitCode == 0, within.Error);
        Assert.Contains($"[{limit.Kind}]", past.Error, StringComparison.Ordinal);
        Assert.Equal(2, past.ExitCode);
    }

    [Theory]
    [InlineData("--arch dcam --set replicas=8 --width ", 64)]
    [InlineData("--arch shift-or --set replicas=", 64)]
    [InlineData("--arch dcam --set offset_bits=", 48)]
    [InlineData("--arch dcam --set tag_bits=", 32)]
    [InlineData("--arch dcam --inline --set inline_buffer=", 1_048_576)]
    [InlineData("--arch dcam --input-fifo --set input_buffer=", 1_048_576)]
    [InlineData("--arch bitmap-ac --set memory=external --set memory_mib=", 448)]
    public Task A_setting_is_taken_up_to_its_limit(string flags, int most) =>
        AssertLimit($"{flags}{most}", $"{flags}{most + 1}");

    [Fact]
    public Task A_name_has_up_to_64_characters() =>
        AssertLimit($"--arch dcam --name {new string('n', 64)}", $"--arch dcam --name {new string('n', 65)}");

    private async Task AssertLimit(string within, string past)
    {
        string[] command = ["generate", folder.Write("a.txt", "ab"), "-o", folder["core"]];

        var built = await CliRun.Of([.. command, .. within.Split(' ')]);
        Assert.True(built.ExitCode == 0, built.Error);
        var manifest = File.ReadAllText(folder["core/manifest.json"]);
        var refused = await CliRun.Of([.. command, .. past.Split(' ')]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Equal(manifest, File.ReadAllText(folder["core/manifest.json"]));
    }
}
