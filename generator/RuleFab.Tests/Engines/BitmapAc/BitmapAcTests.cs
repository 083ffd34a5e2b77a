using CsCheck;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.BitmapAc;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Engines.BitmapAc;

public class BitmapAcTests
{
    private static readonly PatternSet Thesis = Notation.Patterns("TEST", "THE", "HE");

    private static readonly Gen<byte> AnyByte = Gen.OneOfConst<byte>(0, 0, 0, 1, 2, 0x21, 0xe0);

    /// <summary>Section 3.2 of the thesis lists each table's bytes, and numbers them in order from 1.</summary>
    [Fact]
    public void The_thesis_example_has_its_idx_tables()
    {
        var machine = MachineOf(Thesis, "bitmap-ac 4 paper root_bytes=4");

        var listed = machine.Root!.Idx.Select(idx => string.Concat(
            from value in Enumerable.Range(0, 256) where idx[value] != 0 orderby idx[value] select (char)value));

        Assert.Equal(["HT", "EHT", "EHST", "EHST"], listed);
        Assert.Equal([2, 2, 3, 3], machine.Shape.IndexBits.ToList());
    }

    [Theory]
    [InlineData("bitmap-ac 4 paper root_bytes=4")]
    [InlineData("bitmap-ac 4 root_bytes=4")]
    [InlineData("bitmap-ac 4")]
    public void No_jump_passes_a_pattern_of_the_thesis_example(string variant)
    {
        var core = Core.Compile(Thesis, EngineVariants.Spec(variant));

        var found = new BitmapAcModel(MachineOf(core), 4).Scan("HE..TEST.THE..TESTHE"u8)
            .Select(match => $"{match.End} {core.Design.Codes[match.Code]}");

        Assert.Equal(["2 \"HE\"", "8 \"TEST\"", "12 \"THE\"", "18 \"TEST\"", "20 \"THE\""], found);
    }

    [Theory]
    [InlineData("bitmap-ac 4", 2 + 100)]
    [InlineData("bitmap-ac 4 paper", 3 + (200 * 2))]
    [InlineData("bitmap-ac 4 paper root_index=off pre_hash=off", 3 + (400 * 8))]
    public void Input_that_stays_at_the_root_takes_the_cycles_of_root_steps(string variant, int cycles)
    {
        var model = new BitmapAcModel(MachineOf(Thesis, variant), 4);

        model.Scan(new byte[400]);

        // The first group of a packet has no vector to miss, so the first beat may take a step for each group.
        Assert.InRange(model.Counts.Cycles, cycles, cycles + 1);
    }

    [Fact]
    public void A_run_of_zeros_that_a_pattern_starts_with_takes_a_cycle_for_each_beat()
    {
        var model = new BitmapAcModel(MachineOf(Notation.Patterns("|00 00 00 00 00 00 00|ELF"), "bitmap-ac 4"), 4);

        model.Scan(new byte[4000]);

        Assert.InRange(model.Counts.Cycles, 1000, 1020);
    }

    /// <summary>The children of "x" differ from the letters of text only in their top bits.</summary>
    [Fact]
    public void The_mask_takes_the_bits_that_tell_children_from_ordinary_input()
    {
        var patterns = new PatternSet(Enumerable.Range(0xe0, 32).Select(b => new Pattern([(byte)'x', (byte)b])));

        Assert.Contains(7, Enumerable.Range(0, 8).Where(
            bit => (MachineOf(patterns, "bitmap-ac 4 vector_bits=8").Shape.Hash.Mask & (1 << bit)) != 0));
    }

    [Theory]
    [InlineData("bitmap-ac 4")]
    [InlineData("bitmap-ac 8 root_bytes=4 vector_bits=8 banks=1")]
    [InlineData("bitmap-ac 4 paper root_bytes=4")]
    public void Sets_with_deep_failure_links_give_the_golden_matches(string variant) =>
        Gen.Select(AnyByte.Array[3, 14].Array[2, 12], AnyByte.Array[200]).SampleSeeded(300, sample =>
        {
            var patterns = new PatternSet(sample.Item1.Select(bytes => new Pattern(bytes)));
            byte[] falseStarts =
                [.. sample.Item1.SelectMany(one => sample.Item1.SelectMany(other => other[1..^1].Concat(one)))];

            var core = Core.Compile(patterns, EngineVariants.Spec(variant));

            Assert.NotEqual(0, ModelRun.AssertAgrees(core, [new Transfer(sample.Item2), new Transfer(falseStarts)]));
        });

    [Theory]
    [InlineData("bitmap-ac 4 flows=2")]
    [InlineData("bitmap-ac 4 paper flows=2")]
    public void A_flow_in_any_pieces_gives_the_matches_of_the_whole(string variant) =>
        Gen.Select(AnyByte.Array[1, 9].Array[1, 8], AnyByte.Array[0, 9].Array[30]).SampleSeeded(300, sample =>
        {
            var patterns = new PatternSet(sample.Item1.Select(bytes => new Pattern(bytes)));
            var core = Core.Compile(patterns, EngineVariants.Spec(variant));
            var (model, before) = (new BitmapAcModel(MachineOf(core), 4), 0);
            List<(long End, int Length)> found = [];

            foreach (var piece in sample.Item2)
            {
                found.AddRange(model.Scan(piece, model.Link)
                    .Select(match => ((long)before + match.End, core.Design.Codes[match.Code].Length)));
                before += piece.Length;
            }

            var longest = new LiteralModel(patterns).Matches([.. sample.Item2.SelectMany(piece => piece)])
                .GroupBy(match => match.End, (end, all) => (end, all.Max(match => patterns[match.Pattern].Length)));
            Assert.Equal(longest, found);
        });

    [SharedDataTheory]
    [InlineData("banks=2", 336)]
    [InlineData("banks=1", 48)]
    public async Task A_thousand_signatures_keep_within_their_bits_for_each_state(string setting, int bits)
    {
        using var folder = new TempFolder();
        var rules = Repository.Data("bench/signatures-1000.ndb");

        var run = await CliRun.Of(
            "generate", rules, "--arch", "bitmap-ac", "--set", setting, "-o", folder.Root, "--json");

        Assert.InRange((long)run.Json["table_bits"]! / 66_876.0, 8, bits);
    }

    private static Machine MachineOf(PatternSet patterns, string variant) =>
        MachineOf(Core.Compile(patterns, EngineVariants.Spec(variant)));

    private static Machine MachineOf(Core core) =>
        ((BitmapAcView)((TableDesign)core.Design).Model).Tables.Machines.Single().Machine;
}
