using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Proof;

/// <summary>What <c>prove</c> says of right cores, and of those that it cannot decide.</summary>
public sealed class ProveTests : IDisposable
{
    private readonly ProofCase core = new();

    public void Dispose() => core.Dispose();

    [Theory]
    [InlineData("--arch shift-or --name other")]
    [InlineData("--arch dcam --width 2")]
    public async Task A_core_of_logic_is_proved(string options)
    {
        await core.GenerateAsync(options);

        var run = await core.ProveAsync();

        Assert.Equal((0, true), (run.ExitCode, (bool)run.Json["proved"]!));
        Assert.Equal(["matcher", "delivery", "registered", "reset", "results_hold", "one_tlast"], Proved(run));
    }

    [Fact]
    public async Task Delivery_through_an_elastic_buffer_rests_on_the_proof_of_its_fifo()
    {
        await core.GenerateAsync("--arch dcam --width 2 --set flow_control=elastic");

        var run = await CliRun.Of("prove", core.Root, "--only", "delivery", "--json");

        Assert.Equal(["delivery", "fifos"], Proved(run));
    }

    [Theory]
    [InlineData("one_tlast", "--arch dcam --match rules --set flow_control=elastic")]
    [InlineData("one_tlast", ProofCase.Flows)]
    [InlineData("matcher", "--arch bcam")]
    [InlineData("matcher", ProofCase.Tables)]
    [InlineData("fifos", "--arch dcam --input-fifo --set input_buffer=64")]
    public async Task A_claim_that_rests_on_memories_or_diagrams_is_proved(string claim, string options)
    {
        await core.GenerateAsync(options);

        await core.ProveAsync(claim, "proved");
    }

    [Theory]
    [InlineData("skid", "posedge clk", "negedge clk", 2, "is not stored at the rising edge of clk alone")]
    [InlineData("skid", "posedge clk", "posedge in_valid", 2, "is not stored at the rising edge of clk alone")]
    [InlineData("results", "wire taken ", "assign out_last = !rst; wire taken ", 3, "conflicting drivers")]
    public async Task A_circuit_that_the_model_would_misread_is_refused(
        string unit, string before, string after, int exitCode, string message)
    {
        await core.GenerateAsync("--arch dcam");
        core.Edit(unit, before, after);

        var run = await CliRun.Of("prove", core.Root, "--only", "registered");

        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(exitCode, run.ExitCode);
    }

    [Fact]
    public async Task A_core_that_never_sends_is_not_proved_to_obey_the_bus()
    {
        await core.GenerateAsync("--arch dcam");
        core.Edit("skid", "out_valid <= in_ready ? in_valid || !out_free : out_valid;", "out_valid <= 1'b0;");

        var claim = await core.ProveAsync("results_hold", "unknown");

        Assert.Contains("empty", (string)claim["reason"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_function_of_a_matcher_that_stalls_is_not_covered()
    {
        await core.GenerateAsync("--arch bitmap-ac");

        var claim = await core.ProveAsync("matcher", "not-covered");

        Assert.Contains("fixed rate", (string)claim["reason"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_vhdl_core_is_proved_through_the_verilog_that_it_comes_from()
    {
        await core.GenerateAsync("--arch dcam --lang vhdl");

        await core.ProveAsync("delivery", "proved");
    }

    [Theory]
    [InlineData("--arch dcam --lang vhdl", "fifos")]
    [InlineData("--arch dcam", "fifos")]
    public async Task With_nothing_to_prove_it_refuses(string options, string claims)
    {
        await core.GenerateAsync(options);

        var run = await CliRun.Of("prove", core.Root, "--only", claims);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("[cannot-prove]", run.Error, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Proved(CliRun run) => run.Json["claims"]!.AsArray().OfType<JsonNode>()
        .Where(claim => (string)claim["result"]! == "proved")
        .Select(claim => (string)claim["name"]!);
}
