using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Engines.BitmapAc;

public sealed class BitmapAcDiagnosticTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("root_bytes=3", "it takes 1, 2, 4")]
    [InlineData("vector_bits=12", "it takes 8, 16, 32")]
    [InlineData("cache_words=1000", "it takes a power of two from 16 to 65536")]
    [InlineData("replicas=2", "bitmap-ac has no replicas")]
    public async Task A_setting_that_cannot_be_built_is_refused(string setting, string message) =>
        AssertRefused(await Generate(Signatures(1, 8), setting), message);

    [Fact]
    public async Task A_coprocessor_with_one_bank_is_refused() =>
        AssertRefused(await Generate(Signatures(1, 8), "coprocessor=on", "banks=1"), "the coprocessor needs");

    [Fact]
    public async Task A_dense_root_is_refused_for_groups_of_four() =>
        AssertRefused(await Generate(Signatures(200, 8), "root_bytes=4"), "use --set root_bytes=2");

    [Fact]
    public async Task A_set_too_large_for_the_chip_is_refused_with_its_size() => AssertRefused(
        await Generate(Signatures(100, 1500), "compress=off"), "bits of tables; the limit is", "--set memory=external");

    /// <summary>About 20,000 states of 64 bytes, in one bank.</summary>
    [Fact]
    public async Task A_set_too_large_for_its_external_memory_is_refused_with_its_size() => AssertRefused(
        await Generate(Signatures(100, 200), "compress=off", "banks=1", "memory=external", "memory_mib=1"),
        "the nodes need 2 MiB",
        "memory_mib=2");

    [Fact]
    public async Task An_update_that_does_not_fit_names_every_shortfall()
    {
        await Generate(Signatures(1, 8));

        AssertRefused(
            await Update(Signatures(100, 100)), "100 codes", "node words", "states in the root index", "spare");
    }

    [Fact]
    public async Task An_update_to_the_other_case_rule_needs_both_machines()
    {
        var noCase = folder.Write("b.rules", """alert tcp any any -> any any (content:"abc"; nocase; sid:1;)""");

        await Generate(Signatures(1, 8));
        AssertRefused(await Update(noCase), "no tables for nocase patterns", "both_cases=on");

        await Generate(Signatures(1, 8), "both_cases=on");
        Assert.Equal(0, (await Update(noCase)).ExitCode);
    }

    [Fact]
    public async Task A_core_with_one_bank_cannot_be_updated()
    {
        await Generate(Signatures(1, 8), "banks=1");

        AssertRefused(await Update(Signatures(2, 8)), "has its rules built in");
    }

    [Fact]
    public async Task A_damaged_geometry_is_refused()
    {
        await Generate(Signatures(1, 8));
        var manifest = File.ReadAllText(folder["core/manifest.json"]);
        folder.Write("core/manifest.json", manifest.Replace("exact_landings", "x", StringComparison.Ordinal));

        AssertRefused(await Update(Signatures(2, 8)), "manifest is damaged");
    }

    private static void AssertRefused(CliRun run, params string[] parts)
    {
        Assert.Equal(2, run.ExitCode);
        Assert.All(parts, part => Assert.Contains(part, run.Error, StringComparison.Ordinal));
    }

    private string Signatures(int count, int length)
    {
        var random = new SplitMix(1);
        string Body() => Convert.ToHexString([.. Enumerable.Range(0, length).Select(_ => (byte)random.Below(256))]);
        return folder.Write("a.ndb", string.Concat(Enumerable.Range(0, count).Select(n => $"Test.{n}:0:*:{Body()}\n")));
    }

    private Task<CliRun> Generate(string rules, params string[] settings) => CliRun.Of(
        ["generate", rules, "--arch", "bitmap-ac", "-o", folder["core"], .. settings.Select(one => $"--set={one}")]);

    private Task<CliRun> Update(string rules) => CliRun.Of("update", folder["core"], rules, "-o", folder["next"]);
}
