using CsCheck;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Hashed.Models;
using RuleFab.Engines.Hashed.Tables;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Engines.Hashed;

public class HashedTests
{
    /// <summary>Runs about as long as a node, a window or the run table, of few bytes.</summary>
    private static readonly Gen<byte[]> Runs = Gen.Select(
            Gen.OneOfConst<byte>(0, 0, 1, (byte)'a', (byte)'A'),
            Gen.OneOf(Gen.Int[1, 3], Gen.Int[1, 18], Gen.Int[126, 130]),
            Enumerable.Repeat)
        .Array[1, 3]
        .Select(runs => runs.SelectMany(run => run).ToArray());

    public static TheoryData<string> HardSets => [.. HardPatterns.Sets.Keys];

    internal static HashedTables TablesOf(Core core) => ((HashedView)((TableDesign)core.Design).Model).Tables;

    [Theory]
    [InlineData("hashed 8")]
    [InlineData("hashed 8 short_bytes=3 windows=1")]
    [InlineData("hashed 8 short_bytes=7 windows=8")]
    public void Patterns_made_of_runs_give_the_golden_matches(string variant)
    {
        var anyPatterns = Gen.Select(Runs, Gen.Bool, (bytes, noCase) => new Pattern(bytes, noCase)).Array[1, 30];
        Gen.Select(anyPatterns, Runs.Array[20]).SampleSeeded(25, sample =>
        {
            var patterns = new PatternSet(sample.Item1);
            var traffic = sample.Item2.Select(bytes => new Transfer(bytes)).Concat(Stimulus.Short(patterns, 8));

            Assert.True(ModelRun.AssertAgrees(Compile(patterns, variant), traffic) >= patterns.Count);
        });
    }

    [Theory]
    [MemberData(nameof(HardSets))]
    public void A_set_that_would_defeat_a_plain_hash_gives_the_golden_matches(string name)
    {
        var patterns = new PatternSet(HardPatterns.Sets[name]());

        Assert.True(ModelRun.AssertAgrees(Compile(patterns), Stimulus.Short(patterns, 8)) >= patterns.Count);
    }

    [Fact]
    public void Thousands_of_patterns_with_one_suffix_cost_no_more_steps_than_one()
    {
        var patterns = new PatternSet(HardPatterns.Sets["one suffix"]());

        var walk = new HashedModel(TablesOf(Compile(patterns))).Scan(patterns[1234].Bytes.AsSpan())[^1];

        // 80 bytes in common and 4 more, at 8 a step.
        Assert.Equal((84, 11), (walk.End, walk.Steps!.Count));
    }

    [Fact]
    public void A_long_run_is_a_candidate_only_at_the_lengths_that_patterns_end_in()
    {
        var zeros = new byte[200];
        Pattern[] patterns = [new(zeros.AsSpan(0, 8)), new([1, .. zeros[..70]]), new([2, .. zeros[..90]])];

        var effort = CycleModel.Run(TablesOf(Compile(new PatternSet(patterns))), [new byte[1500]]);

        Assert.Equal(2, effort.Candidates);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void A_pre_filter_misses_nothing_and_passes_random_bytes_as_it_says(int odds)
    {
        var random = new SplitMix(9);
        byte[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => (byte)random.Below(256))];
        var patterns = new PatternSet(Enumerable.Range(0, 6000).Select(index => new Pattern(Noise(5 + (index % 20)))));
        var core = Compile(patterns, $"hashed 8 confirm=off filter_odds={odds}");
        var (model, packet) = (new HashedModel(TablesOf(core)), patterns.Patterns.SelectMany(p => p.Bytes).ToArray());

        var falseAlarms = model.Scan(Noise(250_000)).Count * 4;

        var ends = new LiteralModel(patterns).Matches(packet).Select(match => (int)match.End).ToHashSet();
        Assert.Superset(ends, model.Scan(packet).Select(finding => finding.End).ToHashSet());
        var stated = core.Figures.Single(figure => figure.Key == "false_alarms_per_million").Value;
        Assert.InRange(falseAlarms, stated * 0.8, Math.Min(stated * 1.25, 1.1e6 / odds));
    }

    [Fact]
    public void A_sample_moves_a_pattern_to_a_window_that_the_traffic_lacks()
    {
        var patterns = Notation.Patterns("secret: Connection: keep-alive");
        ReadOnlyMemory<byte> packet = Notation.Bytes("Host: a|0d0a|Connection: keep-alive|0d0a|");
        var spec = EngineVariants.Spec("hashed 8");
        var sampled = spec with { EngineSettings = spec.EngineSettings.WithSample([packet])! };

        long Candidates(CoreSpec one) => CycleModel.Run(TablesOf(Core.Compile(patterns, one)), [packet]).Candidates;

        Assert.Equal((1, 0), (Candidates(spec), Candidates(sampled)));
        Assert.True(ModelRun.AssertAgrees(Core.Compile(patterns, sampled), Stimulus.Short(patterns, 8)) > 0);
    }

    [Fact]
    public void Nodes_that_the_hash_cannot_tell_apart_end_the_search()
    {
        var node = new Node(Parent: 1, Text: 7, Length: 1, Id: 2, Ends: true, default);
        (Node, ulong)[] twins = [(node, node.Text), (node with { Id = 3 }, node.Text)];

        Assert.Null(NodeTable.Place(twins, new NodeHash(words: 256, idBits: 8, seed: 0)));
    }

    [Theory]
    [InlineData("hashed 8 checker_lanes=6", "it takes 4, 8, 16, 32, 64")]
    [InlineData("hashed 8 confirm=off results=per-packet", "would keep only the first")]
    [InlineData("hashed 16 replicas=2", "hashed has no replicas")]
    public void Settings_that_cannot_work_are_refused(string variant, string cause)
    {
        var error = Assert.Throws<BadInputException>(() => Compile(Notation.Patterns("abcdef"), variant));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Tables_past_the_limit_are_refused_with_the_settings_that_shrink_them()
    {
        var random = new SplitMix(4);
        var patterns = new PatternSet(Enumerable.Range(0, 40_000).Select(_ =>
            new Pattern([.. Enumerable.Range(0, 7).Select(_ => (byte)random.Below(256))])));

        var error = Assert.Throws<BadInputException>(() => Compile(patterns, "hashed 64 short_bytes=7 banks=2"));

        Assert.Contains("bits of tables; the limit is 536,870,912", error.Message, StringComparison.Ordinal);
        Assert.Contains("short_bytes", error.Errors.Single().Remedy, StringComparison.Ordinal);
    }

    private static Core Compile(PatternSet patterns, string variant = "hashed 8") =>
        Core.Compile(patterns, EngineVariants.Spec(variant));
}
