using System.Text;
using RuleFab.Rules.Selection;
using RuleFab.Rules.Yara;
using RuleFab.Tests.Rules;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using static RuleFab.Tests.Support.Gzipping;

namespace RuleFab.Tests.Faults;

/// <summary>Both sides of the readers' limits that <see cref="StatedLimit"/> lacks, as the manual gives them.</summary>
public sealed class RuleLimitTests : IDisposable
{
    private const int MiB = 1 << 20, TarBlock = 512;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task A_pattern_of_a_list_has_up_to_65535_bytes() =>
        AssertLimit(65_535, "pattern-too-long", n => [folder.Write("a.txt", Times("a", n))]);

    [Fact]
    public Task A_pattern_of_a_project_file_has_up_to_65535_bytes() =>
        AssertLimit(65_535, "pattern-too-long", n => ["--config", folder.Write("a", $"patterns: {Times("a", n)}")]);

    [Fact]
    public Task Variables_nest_up_to_64_deep() => AssertLimit(64, "variable-cycle", n =>
    {
        var chain = string.Concat(Enumerable.Range(2, n - 1).Select(step => $"portvar P{step} $P{step - 1}\n"));
        return [folder.Write("a.rules", $"portvar P1 80\n{chain}alert tcp any any -> any $P{n} (sid:1;)")];
    });

    /// <summary>The file's own mapping is the first level.</summary>
    [Fact]
    public Task Yaml_nests_up_to_64_deep() => AssertLimit(64, "too-deep", n =>
    {
        var yaml = $"port-groups: {{ A: 80 }}\nother: {Times("[", n - 1)}x{Times("]", n - 1)}";
        return [folder.Write("a.txt", "a"), "--vars", folder.Write("vars", yaml)];
    });

    [Theory]
    [InlineData("gz")]
    [InlineData("zip")]
    [InlineData("tar.gz")]
    public Task Archives_nest_up_to_4_deep(string form) => AssertLimit(4, "too-deep", n =>
    {
        var packed = Enumerable.Range(0, n).Aggregate(Encoding.ASCII.GetBytes(Load.Rule("a")), (bytes, _) => form switch
        {
            "gz" => Gzip(bytes),
            "zip" => Archives.Zip(("a", bytes)),
            _ => Gzip(Archives.Tar(("a", bytes))),
        });
        return [folder.Write("a", packed)];
    });

    /// <summary>A tarball's end is counted only to within a block, so the step past the limit is two.</summary>
    [Fact]
    public Task A_run_reads_and_unpacks_up_to_4_GiB()
    {
        var tarball = folder.Write("a.tar.gz", TarballOfZeros(mebibytes: 4090));
        var left = (int)((4L << 30) - new FileInfo(tarball).Length - (4090L * MiB) - (3 * TarBlock));
        var list = Times($"{Times("a", 1023)}\n", 8192);

        return AssertLimit(left, "too-large", n => [tarball, folder.Write("a.txt", list[..n])], step: 2 * TarBlock);
    }

    [Fact]
    public Task Brackets_of_a_clamav_body_nest_up_to_64_deep() =>
        AssertLimit(64, "too-deep", n => [folder.Write("a.ndb", $"A:0:*:6162{Times("(", n)}63{Times(")", n)}")]);

    [Fact]
    public Task A_clamav_expression_changes_its_operator_up_to_64_times() => AssertLimit(64, "too-deep", n =>
        [folder.Write("a.ldb", $"A;Target:0;0{Times("&0|0", n)[..(2 * (n + 1))]};6162")]);

    [Fact]
    public Task A_clamav_trigger_has_up_to_1024_terms() => AssertLimit(1024, "expression-too-long", n =>
        [folder.Write("a.ldb", $"A;Target:0;1;6162;0{Times("|0", n - 1)}/a/")]);

    /// <summary>The whole is one item, the repeat one, and each of its rounds four.</summary>
    [Fact]
    public Task A_regex_has_up_to_200000_items() => AssertLimit(200_000, "regex-too-large", n =>
        [folder.Write("a.txt", $"regex /(?:abc){{49999}}{Times("x", n - 2 - (4 * 49_999))}/")]);

    [Fact]
    public void Long_xor_strings_expand_to_up_to_64_MiB() => AssertYaraLimit(64 * MiB, n =>
    {
        var text = $"\"{Times("a", 32_768)}\"";
        var last = $"\"{Times("a", n - (((7 * 256) + 255) * 32_768))}\"";
        return Yara($"{Times($"$ = {text} xor\n", 7)} $ = {text} xor(1-255) $ = {last} xor(0)", "any of them");
    });

    [Fact]
    public void A_short_xor_string_counts_as_64_bytes_for_each_key() => AssertYaraLimit(64 * MiB / 64, keys =>
        Yara(Times("$ = \"a\" xor ", keys / 256) + Times("$ = \"a\" xor(1) ", keys % 256), "any of them"));

    [Fact]
    public void Them_ranges_over_up_to_20000000_names() => AssertYaraLimit(20_000_000, n =>
    {
        var wide = Yara($"{Times("$ = \"a\" ", 3999)} $a = \"a\"", $"{Times("any of ($a*) or ", 4998)} any of them");
        return wide + Yara(Times("$ = \"a\" ", n - (4000 * 4999)), "any of them", name: "rest");
    });

    /// <summary>The "or" is one step.</summary>
    [Theory]
    [InlineData(25_000, false)]
    [InlineData(25_001, true)]
    public void The_search_for_fast_patterns_takes_up_to_50000_steps(int terms, bool givesUp) =>
        Assert.Equal(givesUp, LacksFastPattern(Yara("$a = \"a\"", $"$a{Times(" or $a", terms - 1)}")));

    [Theory]
    [InlineData(200, false)]
    [InlineData(201, true)]
    public void The_search_for_fast_patterns_goes_up_to_200_levels_deep(int levels, bool givesUp)
    {
        var chain = Enumerable.Range(2, levels - 1).Select(level => $"rule r{level} {{ condition: r{level - 1} }}\n");

        Assert.Equal(givesUp, LacksFastPattern(Yara("$a = \"a\"", "$a", name: "r1") + string.Concat(chain)));
    }

    private static bool LacksFastPattern(string text) =>
        FastPatterns.Choose(new DialectRun(new YaraDialect(), "a.yar", text).Last.Requirement(), minLength: 1) is null;

    private static async Task AssertLimit(int most, string kind, Func<int, string[]> arguments, int step = 1)
    {
        var within = await CliRun.Of(["inspect", .. arguments(most)]);
        var past = await CliRun.Of(["inspect", .. arguments(most + step)]);

        Assert.True(within.ExitCode == 0, within.Error);
        Assert.Contains($"[{kind}]", past.Error, StringComparison.Ordinal);
        Assert.Equal(2, past.ExitCode);
    }

    /// <summary>With no loader, which would go on to write out every literal.</summary>
    private static void AssertYaraLimit(int most, Func<int, string> text)
    {
        Assert.Empty(Errors(most));
        Assert.Equal(["expansion-too-large"], Errors(most + 1));

        IEnumerable<string> Errors(int size) =>
            new DialectRun(new YaraDialect(), "a.yar", text(size)).Diagnostics.Errors.Select(error => error.Kind);
    }

    /// <summary>Its one member is passed over. Gzip files may be joined, so it is quickly made.</summary>
    private static byte[] TarballOfZeros(int mebibytes)
    {
        const int SizeField = 124, ChecksumField = 148;
        var header = Archives.Tar(("a.so", []))[..TarBlock];
        Encoding.ASCII.GetBytes(Convert.ToString((long)mebibytes * MiB, 8).PadLeft(11, '0')).CopyTo(header, SizeField);
        header.AsSpan(ChecksumField, 8).Fill((byte)' ');
        Encoding.ASCII.GetBytes(Convert.ToString(header.Sum(value => value), 8)).CopyTo(header, ChecksumField);

        var zeros = Enumerable.Repeat(Gzip(new byte[MiB]), mebibytes).SelectMany(bytes => bytes);
        return [.. Gzip(header), .. zeros, .. Gzip(new byte[2 * TarBlock])];
    }

    private static string Yara(string strings, string condition, string name = "r") =>
        $"rule {name} {{ strings: {strings} condition: {condition} }}\n";

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
