using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Proof;

/// <summary>Each claim of <c>prove</c> is refuted of a core with a fault of its kind.</summary>
public sealed class RefuteTests : IDisposable
{
    private const string Logic = "--arch dcam";
    private const string Elastic = "--arch dcam --set flow_control=elastic";
    private const string Inline = "--arch dcam --inline --set inline_buffer=64";
    private const string Buffered = "--arch dcam --width 4 --input-fifo --set input_buffer=64";
    private const string External = "--arch bitmap-ac --width 2 --set memory=external --set banks=1 --set reads=1";
    private const string Scanner = "--arch bitmap-ac --set coprocessor=on --set compress=off --set root_index=off";
    private const string Tables = ProofCase.Tables;

    private readonly ProofCase core = new();

    public void Dispose() => core.Dispose();

    [Theory]
    [InlineData("--arch shift-or")]
    [InlineData("--arch bcam")]
    [InlineData("--arch dcam --width 2")]
    [InlineData(Tables)]
    public async Task One_wrong_byte_in_the_logic_gives_a_waveform_and_packets_that_verify_fails_on(string options)
    {
        await core.GenerateAsync(options);
        await core.TakeLogicAsync(options, "hers", "hert");

        var claim = await core.ProveAsync("matcher", "refuted");

        Assert.Matches(@"wire \d+ s\d+ s_axis_tdata", File.ReadAllText((string)claim["waveform"]!));
        var replay = await CliRun.Of("verify", core.Root, "--input", (string)claim["input"]!, "--simulator", "icarus");
        Assert.Equal(1, replay.ExitCode);
        Assert.Matches("(missed|wrongly reported) \"hers\"", replay.Output + replay.Error);
    }

    [Fact]
    public async Task A_run_is_kept_elsewhere_if_its_folder_cannot_be_written()
    {
        await core.GenerateAsync(Logic);
        await core.TakeLogicAsync(Logic, "hers", "hert");

        var run = await CliRun.Of("prove", core.Root, "--only", "matcher", "--json", "--counterexample", "/dev/null/x");

        var waveform = new FileInfo((string)run.Json["claims"]![0]!["waveform"]!);
        Assert.Equal((1, true), (run.ExitCode, waveform.Exists));
        Assert.Contains("[cannot-write]", run.Error, StringComparison.Ordinal);
        waveform.Directory!.Delete(recursive: true);
    }

    [Theory]
    [InlineData("matcher", Logic, "matcher", "else if (step[1])", "else if (enable)")]
    [InlineData("matcher", Logic, "matcher", "if (enable) begin", "begin")]
    [InlineData("matcher", Logic, "matcher", "if (clear[1])", "if (clear[1] && !step[1])")]
    [InlineData("matcher", Logic, "matcher", " ^ ", " | ")]
    [InlineData("matcher", Logic, "manifest", "\"code\": 1,", "\"code\": 9,")]
    [InlineData("matcher", Tables, "", ".STREAMS(1)", ".STREAMS(1), .CODE_BITS(2)")]
    [InlineData("delivery", Logic, "", "u_matcher (\n        .clk(clk)", "u_matcher (.clk(!clk)")]
    [InlineData("registered", Logic, "", ".out_last(result_last)", ".out_last()")]
    [InlineData("reset", Logic, "skid", "in_ready  <= 1'b0;", "in_ready <= 1'b1;")]
    [InlineData("fifos", Inline, "fifo", "if (push != fetch) level", "if (push) level")]
    [InlineData("fifos", Buffered, "memory", "[0:2**ROW_BITS-1]", "[0:2**ROW_BITS-2]")]
    [InlineData("one_tlast", ProofCase.Flows, "flow_windows", "{last && excess[SIZE_BITS-1], goes", "{1'b1, goes")]
    [InlineData("frames_hold", Inline, "inline", ".out_ready(frame_ready)", ".out_ready(1'b1)")]
    [InlineData("control", Tables, "control", "(write_answered && !s_axil_bready)", "1'b0")]
    [InlineData("epoch_holds", Tables, "control", "phase0_epoch, out_flags", "packets_in[15:0], out_flags")]
    [InlineData("coprocessor", Scanner, "coprocessor", "(read_answered && !s_axil_scan_rready)", "1'b0")]
    [InlineData("reads_hold", External, "reader", "if (free) begin", "begin")]
    [InlineData("delivery", Logic, "results", "(taken && in_last)", "1'b0")]
    [InlineData("results_hold", Logic, "skid", "if (out_free) out_data", "out_data")]
    [InlineData("delivery", Logic, "results", "(in_last || in_found)", "in_found")]
    [InlineData("one_tlast", Logic, "feeder", "last[STAGES];", "1'b1;")]
    [InlineData("delivery", Elastic, "feeder", "in_valid && out_room", "in_valid")]
    [InlineData("delivery", Elastic, "", "{caught_codes, caught_found,", "{caught_found, caught_codes,")]
    [InlineData("fifos", Elastic, "elastic", "!last[ADDRESS_BITS-1]", "!(&last[ADDRESS_BITS-1:0])")]
    [InlineData("fifos", Elastic, "elastic", "empty || !last[ADDRESS_BITS-1]", "empty")]
    public async Task A_fault_is_refuted(string claim, string options, string unit, string before, string after)
    {
        await core.GenerateAsync(options);
        core.Edit(unit, before, after);

        await core.ProveAsync(claim, "refuted");
    }
}
