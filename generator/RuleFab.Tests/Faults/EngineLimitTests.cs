using System.Globalization;
using System.Text.RegularExpressions;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Tests.Rules;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>
/// Both sides of the sizes in docs/limits.md and docs/engines, one step apart. Every limit here is the manual's.
/// </summary>
public sealed class EngineLimitTests
{
    private const long TableBits = 67_108_864;

    /// <summary>Two copies of a ROM of 65,536 words, with a column for each two bytes.</summary>
    [Fact]
    public void Shift_or_fills_the_table_bits_of_a_matcher()
    {
        Core Of(int bytes) => Compile("shift-or 2 paper encoder=none rom_ports=1", [Run(bytes)]);

        Assert.Equal(TableBits, Of(1024).TableBits);
        Assert.Equal(2 * 65_536 * 513, Refused(() => Of(1025), "bits of tables", TableBits));
    }

    /// <summary>Each pattern fills a module, and one more is the replacement. A tile has 256 rows of 48 bits.</summary>
    [Fact]
    public void Bit_split_fills_the_table_bits_of_a_matcher()
    {
        const long Module = (4 * 256 * 48) + (16 * 8);
        const int Modules = (int)(TableBits / Module);
        Core Of(int modules) => Compile("bit-split 1 paper", Numbers(modules - 1, bytes: 255));

        Assert.Equal(Modules * Module, Of(Modules).TableBits);
        Assert.Equal((Modules + 1) * Module, Refused(() => Of(Modules + 1), "bits of tables", TableBits));
    }

    /// <summary>A state has a bitmap, two links of 18 bits, a vector of 1 bit and a code of 3.</summary>
    [Fact]
    public void Bitmap_ac_fills_the_table_bits_of_a_matcher()
    {
        const long State = 256 + (2 * 18) + 1 + 3;
        const int States = (int)(TableBits / State);
        Core Of(int states) => Compile("bitmap-ac 4 paper root_index=off pre_hash=off", Runs(states - 1));

        Assert.Equal(States * State, Of(States).TableBits);
        Assert.Equal((States + 1) * State, Refused(() => Of(States + 1), "bits of tables", TableBits));
    }

    /// <summary>A byte's part of an address has 5 bits for up to 31 values, and one more for all others.</summary>
    [Fact]
    public void Next_of_bitmap_ac_has_up_to_1048576_words()
    {
        var starts = Enumerable.Range(0, 31).Select(value => new Pattern([(byte)value, 0, 0, 0, 0])).ToList();
        Core Of(byte fourth) => Compile("bitmap-ac 4 root_bytes=4 banks=1", [.. starts, new([0, 0, 0, fourth, 0])]);

        var error = Load.Error(() => Of(31));

        Assert.Contains(Of(30).Design.Tables, table => table is { Name: "exact_next", Depth: 1_048_576 });
        Assert.Equal("root-too-dense", error.Kind);
        Assert.Matches("needs 2,097,152 words .* the limit is 1,048,576$", error.Cause);
    }

    /// <summary>A bitmap node takes 64 bytes in each bank, and 8 more words are there for reading ahead.</summary>
    [Theory]
    [InlineData(1, "use --set memory_mib=2,")]
    [InlineData(256, "use --set memory_mib=257,")]
    [InlineData(448, "divide the rules")]
    public void Bitmap_ac_fills_its_external_memory(int mib, string remedy)
    {
        // With room for 7 times as many, each state takes 8 words.
        var states = (((mib << 20) / (2 * 64)) - 8) / 8;
        var variant = $"bitmap-ac 4 compress=off pre_hash=off spare=700 memory=external memory_mib={mib}";

        var error = Load.Error(() => Compile(variant, Runs(states)));

        Assert.Equal(mib << 20, Figure(Compile(variant, Runs(states - 1)), "external_bytes"));
        Assert.Equal($"the nodes need {mib + 1} MiB of external memory, and there are {mib}", error.Cause);
        Assert.StartsWith(remedy, error.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pattern_of_bit_split_has_up_to_65535_bytes()
    {
        Core Of(int bytes) => Compile("bit-split 1", [Run(bytes)]);

        Assert.Single(Of(65_535).Design.Codes);
        Assert.Equal(65_537, Refused(() => Of(65_536), "states in a tile", 65_536));
    }

    /// <summary>The patterns differ only in their last byte, so their tables are small.</summary>
    [Theory]
    [InlineData(1, 4_194_304)]
    [InlineData(2, 4_194_304)]
    [InlineData(4, 2_097_152)]
    [InlineData(8, 262_144)]
    public void Bit_split_takes_its_pattern_bytes(int tileBits, int bytes)
    {
        var variant = $"bit-split 1 tile_bits={tileBits} module_strings=128 match_states=256 grouping=sorted spare=0";
        var start = new byte[(bytes / 128) - 1];
        var patterns = Enumerable.Range(128, 128).Select(last => new Pattern([.. start, (byte)last])).ToList();

        Assert.Equal(bytes, Compile(variant, patterns).Patterns.TotalBytes);
        Assert.Equal(bytes + 1, Refused(() => Compile(variant, [.. patterns, Run(1)]), "bytes of patterns", bytes));
    }

    [Theory]
    [InlineData(0, 16_384, 16_385)]
    [InlineData(100, 8192, 16_386)]
    public void Bit_split_has_up_to_16384_modules(int spare, int patterns, int needed)
    {
        Core Of(int count) =>
            Compile($"bit-split 1 module_strings=1 tile_states=4 grouping=sorted spare={spare}", Numbers(count, 3));

        Assert.Equal(16_384, Figure(Of(patterns), "rule_modules"));
        Assert.Equal(needed, Refused(() => Of(patterns + 1), "rule modules", 16_384));
    }

    [Fact]
    public void The_refusal_of_modules_counts_every_spare_one() => Assert.Equal(
        200 + (200 * 100),
        Refused(() => Compile("bit-split 1 module_strings=1 spare=10000", Numbers(200, 3)), "rule modules", 16_384));

    /// <summary>Tables grow by 1,024 nodes at a time, of less than 128 bits in each of two banks.</summary>
    [Fact]
    public void Hashed_fills_its_table_bits()
    {
        const long Most = 536_870_912, Block = 2 * 1024 * 128;
        Core Of(int nodes) => Compile("hashed 64 banks=2 spare=1000", Runs(8 * nodes));

        Assert.InRange(Of(156_829).TableBits, Most - Block, Most);
        Assert.InRange(Refused(() => Of(156_830), "bits of tables", Most), Most + 1, Most + Block);
    }

    /// <summary>Each 8 bytes take a node and 10 spare ones, and a sixteenth of the words stays free.</summary>
    [Fact]
    public void Hashed_has_up_to_4194304_words_of_nodes()
    {
        const int Words = 4_194_304, Capacity = Words / 16 * 15;
        Core Of(int nodes) => Compile("hashed 8 spare=1000", Runs(8 * nodes));

        var error = Load.Error(() => Of((Capacity / 11) + 1));

        Assert.Equal(Capacity, Figure(Of(Capacity / 11), "node_capacity"));
        Assert.Equal("the core needs 4,195,328 node words; the limit is 4,194,304", error.Cause);
        Assert.Contains("--set spare", error.Remedy, StringComparison.Ordinal);
    }

    /// <summary>Each pattern takes a word of the third level. None is a run, as its last two bytes differ.</summary>
    [Fact]
    public void A_level_of_hasheds_short_patterns_has_up_to_262144_words()
    {
        static Pattern Short(int n) => new([(byte)n, (byte)((n >> 8) & 127), (byte)(128 + (n >> 15))]);
        Core Of(int count) => Compile("hashed 8 short_bytes=3", Enumerable.Range(0, count).Select(Short));

        var error = Load.Error(() => Of(262_145));

        Assert.Contains(Of(262_144).Design.Tables, table => table is { Name: "exact_level3", Depth: 262_144 });
        Assert.Equal("a level of the short patterns' trie needs more than 262,144 words", error.Cause);
    }

    /// <summary>Each regex has 1,000 states, with its repeats written out.</summary>
    [Fact]
    public void Regexes_have_up_to_a_million_states()
    {
        var regexes = Enumerable.Range(0, 1000).Select(index => $"x(?:a|bc){{166}}(?:d|ef){{166}}{index:d3}").ToList();

        Assert.Equal(1000, Figure(Compile("nfa 1", regexes), "regexes"));
        Assert.Equal(1_000_001, Refused(() => Compile("nfa 1", [.. regexes, "y"]), "states of regexes", 1_000_000));
    }

    [Fact]
    public void Regexes_have_up_to_a_hundred_million_positions()
    {
        const string Unit = "positions of regexes, with their repeats written out";
        var regexes = Enumerable.Range(0, 2000).Select(index => $"x.{{49995}}{index:d4}").ToList();

        Assert.Equal(100_000_000, Figure(Compile("nfa 1", regexes), "regex_positions"));
        Assert.Equal(100_000_001, Refused(() => Compile("nfa 1", [.. regexes, "y"]), Unit, 100_000_000));
    }

    [Theory]
    [InlineData("nfa 1", "a(?=b{32})b", "a(?=b{33})b", "long look-ahead")]
    [InlineData("nfa 1 look_ahead=64", "a(?=b{64})b", "a(?=b{65})b", "long look-ahead")]
    [InlineData("nfa 1", "(?<=a{64})b", "(?<=a{65})b", "long look-behind")]
    [InlineData("nfa 1", @"([a-d])x\1", @"([a-e])x\1", "back-reference")]
    [InlineData("nfa 1", "x(?:abc|d){128}", "x(?:abc|d){129}", "long repeat of a group")]
    [InlineData("nfa 1", "x(?:abcd){32768}", "x(?:abcd){32769}", "long repeat of a group")]
    public void A_regex_is_exact_up_to_its_limit(string variant, string within, string past, string reason)
    {
        string? WhyInexact(string regex) => ((LogicDesign)Compile(variant, [regex]).Design).Regexes.Single().WhyInexact;

        Assert.Equal((null, reason), (WhyInexact(within), WhyInexact(past)));
    }

    [Theory]
    [InlineData("shift-or 1 encoder=shared partition_bits", 1, 12)]
    [InlineData("shift-or 2 rom_ports", 1, 2)]
    [InlineData("shift-or 1 tail", 1, 16)]
    [InlineData("bcam 1 lut_inputs", 4, 6)]
    [InlineData("bcam 1 depth", 1, 255)]
    [InlineData("bcam 1 max_fan_out", 2, 1000)]
    [InlineData("dcam 1 lut_inputs", 4, 6)]
    [InlineData("dcam 1 shift_register_length", 1, 1000)]
    [InlineData("nfa 1 look_ahead", 2, 64)]
    [InlineData("nfa 1 string_bytes", 0, 32)]
    [InlineData("bit-split 1 module_strings", 1, 128)]
    [InlineData("bitmap-ac 4 memory=external reads", 1, 16)]
    [InlineData("bitmap-ac 4 flows", 0, 65_536)]
    [InlineData("hashed 8 short_bytes", 3, 7)]
    [InlineData("hashed 8 windows", 1, 8)]
    [InlineData("hashed 8 backlog", 8, 3072)]
    public void A_setting_is_taken_within_its_range(string setting, int least, int most)
    {
        Core Of(int value) => Compile($"{setting}={value}", Notation.Patterns("he", "a longer one/i").Patterns);

        Assert.All([least, most], value => Assert.Equal(2, Of(value).Design.Codes.Count));
        Assert.All([least - 1, most + 1], value => Assert.Equal("bad-setting", Load.Error(() => Of(value)).Kind));
    }

    private static Core Compile(string variant, IEnumerable<Pattern> patterns) =>
        Core.Compile(new PatternSet(patterns), EngineVariants.Spec(variant));

    private static Core Compile(string variant, IEnumerable<string> regexes) => Core.Compile(
        new PatternSet([], regexes.Select(text => RegexPattern.Parse(text))), EngineVariants.Spec(variant));

    private static long Figure(Core core, string key) => core.Design.Figures.Single(figure => figure.Key == key).Value;

    /// <summary>Gives the size that the refusal names.</summary>
    private static long Refused(Action compile, string unit, long limit)
    {
        var error = Load.Error(compile);
        var cause = Regex.Match(error.Cause, $"^the core needs ([0-9,]+) {unit}; the limit is ([0-9,]+)$");
        long Number(int group) =>
            long.Parse(cause.Groups[group].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

        Assert.True(cause.Success, error.Cause);
        Assert.Equal(("core-too-large", limit), (error.Kind, Number(2)));
        return Number(1);
    }

    private static Pattern Run(int bytes, int value = 0) => new([.. Enumerable.Repeat((byte)value, bytes)]);

    /// <summary>So many bytes in all, in patterns that share nothing.</summary>
    private static IEnumerable<Pattern> Runs(int bytes) =>
        Enumerable.Range(0, bytes).Chunk(64_000).Select((part, index) => Run(part.Length, index));

    /// <summary>Each starts with its number.</summary>
    private static IEnumerable<Pattern> Numbers(int count, int bytes) => Enumerable.Range(0, count)
        .Select(number => new Pattern([(byte)number, (byte)(number >> 8), .. new byte[bytes - 2]]));
}
