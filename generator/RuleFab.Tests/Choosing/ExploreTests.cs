using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Choosing;

public sealed class ExploreTests : IDisposable
{
    private static readonly string Example = Repository.File("rules/example.rules");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_engine_is_estimated_in_full()
    {
        var rows = await Candidates("--device", "xcvu9p");

        Assert.Equal(EngineList.All.Select(engine => engine.Name), rows.Select(row => $"{row["arch"]}").Distinct());
        Assert.All(rows, row => Assert.True((bool)row["estimated"]! && (bool)row["fits"]! && (int)row["luts"]! > 0));
        Assert.All(EngineList.All, engine =>
        {
            var core = Core.Compile(Notation.Patterns("abcdefgh"), CoreSpec.From(new() { Arch = new(engine.Name) }));
            Assert.True(core.Design is LogicDesign || core.Design.Cost is not null, engine.Name);
            Assert.Equal(core.Design is TableDesign { Stream: not null }, engine.Stalls);
        });
    }

    [Fact]
    public async Task The_rate_on_a_capture_counts_the_beats_that_are_partly_empty()
    {
        var (nine, sixteen) = (folder.Write("a", new byte[9]), folder.Write("b", new byte[16]));

        var row = (await Candidates("--arch", "dcam", "--width", "8", "--input", nine, "--input", sixteen)).Single();

        Assert.Equal((8, 25.0 / 4), ((int)row["guaranteed_bytes_per_cycle"]!, (double)row["capture_bytes_per_cycle"]!));
    }

    /// <summary>Of 160 bytes, 159 end "aa". A rule stage adds a beat to a packet that fills its last.</summary>
    [Theory]
    [InlineData("--records", 160.0 / 159)]
    [InlineData("--match=rules", 160.0 / 21)]
    public async Task What_follows_the_engine_lowers_its_rate(string option, double onCapture)
    {
        var (rules, input) = (folder.Write("r.txt", "aa\n"), folder.Write("in", new string('a', 160)));

        var run = await CliRun.Of("explore", rules, "--arch=dcam", "--width=8", "--input", input, "--json", option);

        Assert.InRange((double)run.Json["choice"]!["guaranteed_bytes_per_cycle"]!, 0.1, 4);
        Assert.Equal(onCapture, (double)run.Json["choice"]!["capture_bytes_per_cycle"]!, precision: 3);
    }

    [Theory]
    [InlineData("shift-or 4")]
    [InlineData("dcam 8")]
    [InlineData("bcam 2")]
    public void A_netlist_of_one_lane_tells_the_area_at_another_width(string variant)
    {
        var patterns = Notation.Patterns(Enumerable.Range(1, 99).Select(n => $"{(ulong)n * 0x9e3779b97f4a7c15:x}"));
        var spec = EngineVariants.Spec(variant);

        var scaled = CoreEstimate.Total(Core.Compile(patterns, spec with { Width = 1 }).Sketch(spec), Fabric.Usual);

        var whole = CoreEstimate.Total(Core.Compile(patterns, spec), Fabric.Usual);
        Assert.InRange((double)scaled.Luts / whole.Luts, 0.9, 1.1);
        Assert.InRange((double)scaled.Ffs / whole.Ffs, 0.8, 1.2);
        Assert.Equal(whole.BlockRams, scaled.BlockRams);
    }

    [Theory]
    [InlineData("bitmap-ac 4")]
    [InlineData("bitmap-ac 1")]
    [InlineData("bitmap-ac 4 paper")]
    public void No_text_of_few_letters_takes_bitmap_ac_below_its_guarantee(string variant)
    {
        var random = new Random(1);
        string Word(int length) => new(random.GetItems<char>("abcd", length));
        for (var round = 0; round < 100; round++)
        {
            var patterns = Notation.Patterns(Enumerable.Range(0, 1 + round).Select(_ => Word(random.Next(1, 9))));
            var core = Core.Compile(patterns, EngineVariants.Spec(variant));
            var text = string.Concat(Enumerable.Repeat(Word(random.Next(1, 12)), 200)).Select(c => (byte)c).ToArray();

            var rate = Rate.Of(core, new SampleTraffic([text], IsGenerated: false));

            Assert.InRange(rate.OnSample, rate.Guaranteed, core.Spec.Width);
        }
    }

    [Fact]
    public async Task An_engine_that_cannot_take_the_rules_is_named_with_the_cause()
    {
        var run = await CliRun.Of("explore", Example, "--preset", "paper", "--set", "encoder=none");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches("shift-or at width 4 is left out: the core needs .* bits of tables", run.Output);
    }

    [Fact]
    public async Task The_last_line_is_the_command_that_builds_the_choice()
    {
        var run = await CliRun.Of("explore", Example, "--input", Example, "--arch=cam", "--records", "--rate", "2G");

        Assert.Equal($"  rulefab generate {Example} --records --rate 2G --arch cam --width 2 -o core", run.Lines[^1]);
    }

    [Theory]
    [InlineData("*.rules", "\"*.rules\"")]
    [InlineData("[e$']*", "'[e$'\\'']*'")]
    public async Task That_command_hides_from_a_shell_what_it_would_expand(string glob, string quoted)
    {
        var run = await CliRun.Of("explore", Example, "--arch=cam", "--files=example*", "--files", glob);

        Assert.Contains($" --files {quoted} --arch", run.Lines[^1], StringComparison.Ordinal);
    }

    /// <summary>At 200 MHz, 5 Gbit/s takes over 3 bytes a cycle.</summary>
    [Fact]
    public async Task The_rows_that_meet_the_target_are_marked()
    {
        var run = await CliRun.Of("explore", Example, "--arch=cam", "--rate=5G");

        var rows = run.Lines.Where(line => line[1..].StartsWith("  cam ", StringComparison.Ordinal));
        Assert.Equal("  *+", string.Concat(rows.Select(row => row[0])));
    }

    [Fact]
    public async Task A_report_replaces_an_earlier_one_and_no_other_file()
    {
        var rules = folder.Write("mine.txt", "abc\n");
        Task<CliRun> Explore(string page) => CliRun.Of("explore", rules, "--arch", "dcam", "--report", page);

        CliRun[] runs = [await Explore(folder["a/r.html"]), await Explore(folder["a/r.html"]), await Explore(rules)];

        Assert.Equal([0, 0, 2], runs.Select(run => run.ExitCode));
        Assert.Equal("abc\n", File.ReadAllText(rules));
    }

    [Theory]
    [InlineData("--device 10ax115 --synth 1", "no Yosys flow for the family arria10")]
    [InlineData("--input EMPTY", "the capture has no byte")]
    public async Task What_cannot_be_done_is_refused(string options, string message)
    {
        var flags = options.Split(' ').Select(word => word == "EMPTY" ? folder.Write("empty", "") : word);

        var run = await CliRun.Of(["explore", Example, .. flags]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_capture_whose_sampled_start_has_no_payload_is_refused()
    {
        var packets = Enumerable.Repeat(new Packet(1, default), 262_144).Append(new Packet(1, new byte[1]));

        var error = Assert.Throws<BadInputException>(() => SampleTraffic.Of(packets)).Errors.Single();

        Assert.Equal("the capture has no byte to match in its first 262,144 packets", error.Cause);
        Assert.Equal(1, SampleTraffic.Of(packets.Skip(1)).Bytes);
    }

    private static async Task<List<JsonNode>> Candidates(params string[] options) =>
    [
        .. (await CliRun.Of(["explore", Example, "--json", .. options])).Json["candidates"]!.AsArray().Cast<JsonNode>(),
    ];
}
