using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Commands;

public class VerifyTests
{
    private const string Request = "GET /etc/passwd";

    [Theory]
    [InlineData("verilog", "icarus")]
    [InlineData("verilog", "verilator")]
    [InlineData("vhdl", "ghdl")]
    public async Task The_example_passes_on_generated_stimulus_with_stalls(string lang, string simulator)
    {
        using var core = await ExampleCore.GenerateAsync("--lang", lang, "--width", "4");

        var run = await CliRun.Of("verify", core.Root, "--quick", "--simulator", simulator, "--stall", "--json");

        Assert.Equal((0, true, simulator), (run.ExitCode, (bool)run.Json["passed"]!, (string)run.Json["simulator"]!));
        Assert.True((int)run.Json["matches"]! >= 8 * 4, "Every pattern is sent at every lane.");
    }

    [Fact]
    public async Task The_matches_file_holds_what_the_hardware_reported()
    {
        using var core = await ExampleCore.GenerateAsync();
        File.WriteAllText(core["found.json"], new string('x', 1000));
        var request = await File.ReadAllBytesAsync(core.Input(Request));

        var run = await CliRun.WithInput(
            request, "verify", core.Root, "--input", "-", "--matches", core["found.json"], "--json");

        Assert.Equal((1, 15, 3), ((int)run.Json["packets"]!, (int)run.Json["bytes"]!, (int)run.Json["matches"]!));
        Assert.Equal(
            [
                """{"packet":1,"end":4,"pattern":"47455420","nocase":false}""",
                """{"packet":1,"end":15,"pattern":"2f6574632f706173737764","nocase":false}""",
                """{"packet":1,"end":15,"pattern":"706173737764","nocase":false}""",
            ],
            File.ReadAllLines(core["found.json"]));
    }

    [Fact]
    public async Task Traffic_with_no_match_is_followed_by_directed_stimulus_that_is_counted_apart()
    {
        using var core = await ExampleCore.GenerateAsync();
        Task<CliRun> VerifyAsync(string text) =>
            CliRun.Of("verify", core.Root, "--input", core.Input(text), "--matches", core["found"], "--json");

        var (matching, quiet) = (await VerifyAsync(Request), await VerifyAsync("hello"));
        core.Forget('G');
        var broken = await VerifyAsync("hello");

        Assert.Null(matching.Json["directed"]);
        Assert.Equal((0, 1, 0), (quiet.ExitCode, (int)quiet.Json["packets"]!, (int)quiet.Json["matches"]!));
        Assert.True((int)quiet.Json["directed"]!["matches"]! >= 8, "Every pattern is sent.");
        Assert.Equal((1, ""), (broken.ExitCode, File.ReadAllText(core["found"])));
        Assert.StartsWith("in directed stimulus, packet", (string)broken.Json["fault"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_core_in_which_nothing_can_match_does_not_pass()
    {
        using var folder = new TempFolder();
        var rules = folder.Write("a.rules", "alert udp any any -> any any (content:\"abc\"; dsize:<2; sid:1;)");
        await CliRun.Of("generate", rules, "--match", "rules", "--per-packet", "-o", folder["core"]);

        var run = await CliRun.Of("verify", folder["core"], "--quick");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("[nothing-matches]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_end_that_wrapped_is_written_as_the_hardware_gave_it()
    {
        using var core = await ExampleCore.GenerateAsync("--set", "offset_bits=8");

        await CliRun.Of("verify", core.Root, "--input", core.Input("GET ".PadLeft(260)), "--matches", core["found"]);

        Assert.StartsWith("""{"packet":1,"end":4,""", File.ReadAllText(core["found"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_can_be_limited_to_the_first_packets()
    {
        using var core = await ExampleCore.GenerateAsync();
        var input = core.Input(Request);

        var run = await CliRun.Of(
            "verify", core.Root, "--input", input, "--input", input, "--input", input, "--packets", "2", "--json");

        Assert.Equal((2, 6), ((int)run.Json["packets"]!, (int)run.Json["matches"]!));
    }

    /// <summary>No pattern has the byte 01, nor one that differs from it in a single bit.</summary>
    [Fact]
    public async Task Only_the_sweep_finds_a_table_that_takes_a_strange_byte_for_a_letter()
    {
        using var core = await ExampleCore.GenerateAsync();
        var words = File.ReadAllLines(core["rtl/rulefab_rom0.mem"]);
        words[0x01] = words['w'];
        File.WriteAllLines(core["rtl/rulefab_rom0.mem"], words);

        var (quick, whole) = (await CliRun.Of("verify", core.Root, "--quick"), await CliRun.Of("verify", core.Root));

        Assert.Equal((0, 1), (quick.ExitCode, whole.ExitCode));
        Assert.Contains("the core wrongly reported", whole.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("verilog", "control.v", "read_data <= results_out", "read_data <= packets_out")]
    [InlineData("verilog", "control.v", "whole && unlocked", "whole")]
    [InlineData("vhdl", "control.vhd", "x\"52464142\"", "x\"52464143\"")]
    public async Task A_wrong_register_fails(string lang, string unit, string before, string after)
    {
        using var core = await ExampleCore.GenerateAsync("--arch", "bit-split", "--lang", lang);
        core.Edit($"rtl/rulefab_{unit}", before, after);

        var run = await CliRun.Of("verify", core.Root, "--quick");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("a register has a wrong value", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_core_of_a_fixed_rate_that_stalls_fails()
    {
        using var core = await ExampleCore.GenerateAsync();
        core.Edit("rtl/rulefab_skid.v", "in_ready  <= out_free ||", "in_ready  <= (out_free && !out_valid) ||");
        core.Edit("rtl/rulefab_skid.v", "in_ready ? in_valid || !out_free : out_valid", "!out_free || in_valid");

        var run = await CliRun.Of("verify", core.Root, "--quick");

        Assert.Contains("held its input back while the sink was ready", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_edited_table_fails_with_the_first_differing_match_whatever_the_testbench_says()
    {
        using var core = await ExampleCore.GenerateAsync();
        core.Forget('G');
        core.Edit("tb/rulefab_tb.v", "if (!failed) $display(\"FAIL", "if (0) $display(\"FAIL");
        core.Edit("tb/rulefab_tb.v", "failed = 1'b1;", "");

        var run = await CliRun.Of("verify", core.Root, "--input", core.Input(Request));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(
            "packet 1, end 4: the core missed \"GET \" (sid 1000001)", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("verilog", "pipeline.v", "(step & last) |", "", "")]
    [InlineData("verilog", "feeder.v", "& {LANE_CODE{keep[index]}}", "", "")]
    [InlineData("verilog", "pipeline.v", "in_tag};", "~in_tag};", "the tag differs")]
    [InlineData("verilog", "skid.v", "if (out_free) out_data", "out_data", "changed while stalled")]
    [InlineData("verilog", "skid.v", "out_valid <= 1'b0;", "", "handshake signal is not low")]
    [InlineData("verilog", "skid.v", "in_valid || !out_free", "1'b0", "stopped taking beats")]
    [InlineData("vhdl", "results.vhd", "offset + BEAT_BYTES", "offset + 1", "the matches differ")]
    [InlineData("vhdl", "skid.vhd", "if out_free = '1' then", "if true then", "changed while stalled")]
    [InlineData("vhdl", "skid.vhd", "in_valid or not out_free", "'0'", "stopped taking beats")]
    public async Task An_edited_module_fails(string lang, string unit, string before, string after, string reason)
    {
        using var core = await ExampleCore.GenerateAsync("--lang", lang, "--width", "2");
        core.Edit($"rtl/rulefab_{unit}", before, after);

        var run = await CliRun.Of("verify", core.Root, "--quick", "--stall", "--json");

        Assert.Equal((1, false), (run.ExitCode, (bool)run.Json["passed"]!));
        Assert.Matches($"the testbench says: .*{reason}", (string)run.Json["fault"]!);
    }

    [Theory]
    [InlineData("verilog", "reader.v", "m_axi_rready  = 1'b1", "m_axi_rready  = 1'b0", "")]
    [InlineData("verilog", "reader.v", "m_axi_arprot  = 3'b000", "m_axi_arprot  = 3'b001", "wrong arburst or arprot")]
    [InlineData("verilog", "reader.v", "m_axi_arburst = 2'b01", "m_axi_arburst = 2'b10", "wrong arburst or arprot")]
    [InlineData("vhdl", "reader.vhd", "m_axi_rready  <= '1'", "m_axi_rready  <= '0'", "")]
    [InlineData("vhdl", "reader.vhd", "arprot  <= (others => '0')", "arprot  <= \"001\"", "wrong arburst or arprot")]
    [InlineData("vhdl", "reader.vhd", "arburst <= \"01\"", "arburst <= \"10\"", "wrong arburst or arprot")]
    public async Task A_core_that_misuses_its_memory_port_fails(
        string lang, string unit, string before, string after, string reason)
    {
        using var core = await ExampleCore.GenerateAsync(
            "--lang", lang, "--arch", "bitmap-ac", "--set", "memory=external", "--set", "cache_words=16");
        core.Edit($"rtl/rulefab_{unit}", before, after);

        var run = await CliRun.Of("verify", core.Root, "--quick", "--packets", "10", "--json");

        Assert.Equal((1, false), (run.ExitCode, (bool)run.Json["passed"]!));
        Assert.Matches($"the testbench says: .*{reason}", (string)run.Json["fault"]!);
    }

    [Theory]
    [InlineData("verilog", "control.v", "s_axil_awready = writing", "s_axil_awready = !writing")]
    [InlineData("vhdl", "control.vhd", "s_axil_wready  <= writing", "s_axil_wready  <= not writing")]
    public async Task A_control_port_that_reads_a_write_after_taking_it_fails(
        string lang, string unit, string before, string after)
    {
        using var core = await ExampleCore.GenerateAsync("--lang", lang, "--arch", "bit-split");
        core.Edit($"rtl/rulefab_{unit}", before, after);

        var run = await CliRun.Of("verify", core.Root, "--quick", "--json");

        Assert.Contains("a register has a wrong value", (string)run.Json["fault"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("initial $finish;", "ended with no verdict")]
    [InlineData("reg spin = 0; initial begin #20; forever spin = !spin; end", "printed nothing for 3 s")]
    [InlineData("not verilog", "iverilog ended with exit code")]
    public async Task A_simulation_that_ends_early_hangs_or_does_not_build_is_a_failure(string code, string message)
    {
        using var core = await ExampleCore.GenerateAsync();
        core.Edit("rtl/rulefab_skid.v", "endmodule", $"{code}\nendmodule");

        var run = await CliRun.Of(
            "verify",
            core.Root,
            "--simulator",
            "icarus",
            "--timeout",
            code.Contains("spin", StringComparison.Ordinal) ? "3" : "600");

        Assert.Equal((3, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task Make_passes_in_a_moved_folder(string lang)
    {
        using var core = await ExampleCore.GenerateAsync("--lang", lang);
        Directory.Move(core.Root, $"{core.Root} moved");

        var (exitCode, output) = await Programs.RunAsync($"{core.Root} moved", "make", "STALL=7");

        Assert.Equal(0, exitCode);
        Assert.Contains("\nPASS", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Make_fails_on_a_wrong_table_and_on_a_missing_one()
    {
        using var core = await ExampleCore.GenerateAsync();

        core.Forget('G');
        var wrong = await Programs.RunAsync(core.Root, "make");
        File.Delete(core["rtl/rulefab_rom0.mem"]);
        var missing = await Programs.RunAsync(core.Root, "make");
        var withoutMake = await Programs.RunAsync(core["build"], "vvp", "icarus");

        Assert.Equal((2, 2), (wrong.ExitCode, missing.ExitCode));
        Assert.Contains("FAIL: the matches differ", wrong.Output, StringComparison.Ordinal);
        Assert.Contains("FAIL: the file of rom0 is missing", withoutMake.Output, StringComparison.Ordinal);
    }

    [SharedDataFact]
    public async Task A_real_sample_agrees_with_scan_on_a_real_capture_with_no_stall()
    {
        using var folder = new TempFolder();
        var (rules, capture) =
            (Repository.Data("bench/chars-8000.rules"), Repository.Data("captures/mixed-services.pcap"));
        await CliRun.Of("generate", rules, "--arch", "shift-or", "--width", "4", "-o", folder["core"]);

        var run = await CliRun.Of(
            "verify", folder["core"], "--input", capture, "--matches", folder["found.json"], "--json");

        Assert.Equal((0, 0), (run.ExitCode, (int)run.Json["stall_cycles"]!));
        Assert.Equal(
            (await CliRun.Of("scan", rules, "--input", capture, "--json")).Output,
            File.ReadAllText(folder["found.json"]));
    }
}
