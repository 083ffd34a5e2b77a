using System.Text.RegularExpressions;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.RtlTests.Engines;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests;

public partial class LintTests
{
    [Theory]
    [MemberData(nameof(CaseTests.AllVariants), MemberType = typeof(CaseTests))]
    public async Task The_linters_print_nothing(string variant)
    {
        foreach (var patterns in new[] { CaseTests.AllPatterns, Notation.Patterns("v/i") })
        {
            await Lint(patterns, EngineVariants.Spec(variant, Language.Verilog));
            await Lint(patterns, EngineVariants.Spec(variant, Language.Vhdl));
        }
    }

    [Fact]
    public async Task Nor_do_they_of_memories_in_pieces()
    {
        const string Variant = "bitmap-ac 1 flows=65536 spare=1000 inline=on inline_buffer=1048576";
        foreach (var language in CoreSpec.Languages)
        {
            await Lint(Notation.Patterns(new string('a', 800)), EngineVariants.Spec(Variant, language));
        }
    }

    [Theory]
    [InlineData("verilog")]
    [InlineData("vhdl")]
    public async Task Any_word_of_the_top_unit_is_refused_as_a_name_or_works(string lang)
    {
        var patterns = Notation.Patterns("ab");
        var spec = CoreSpec.From(new CoreRequest { Lang = new(lang) });
        var top = RenderedCore.Of(Core.Compile(patterns, spec), "contents")
            .Files.Last(file => file.Role == FileRole.Rtl)
            .Text;
        var words = Word().Matches(CommentOrString().Replace(top, "")).Select(word => word.Value).Distinct();

        var names = words.Where(CoreName.IsLegal).Except(Core.Compile(patterns, spec).Built.Top.Names).ToList();

        Assert.NotEmpty(names);
        foreach (var name in names)
        {
            await Lint(patterns, spec with { Name = name });
        }
    }

    [Theory]
    [InlineData("verilog", "iverilog", "-g2001 -Wall -t null")]
    [InlineData("vhdl", "ghdl", "-a --std=93")]
    public async Task Two_cores_share_no_unit(string lang, string program, string flags)
    {
        using var folder = new TempFolder();
        var sources = new List<string>();
        foreach (var (name, width) in new[] { ("web", "1"), ("mail", "4") })
        {
            var spec = CoreSpec.From(new CoreRequest { Lang = new(lang), Name = new(name), Width = new(width) });
            var core = RenderedCore.Of(Core.Compile(Notation.Patterns(name), spec), "contents");
            CoreFolderWriter.Write(core, folder[name]);
            sources.AddRange(core.Manifest.PathsOf(FileRole.Rtl).Select(path => $"{name}/{path}"));
        }

        Assert.Equal((0, ""), await Programs.RunAsync(folder.Root, program, [.. flags.Split(' '), .. sources]));
    }

    internal static async Task Lint(PatternSet patterns, CoreSpec spec)
    {
        using var folder = new TempFolder();
        CoreFolderWriter.Write(RenderedCore.Of(Core.Compile(patterns, spec), "contents"), folder.Root);
        await Lint(folder.Root);
    }

    internal static async Task Lint(string root)
    {
        var core = CoreFolder.Open(root).Core;
        string[] linters = core.Language == Language.Verilog
            ? ["verilator --lint-only -Wall", "iverilog -g2001 -Wall -t null"]
            : ["ghdl -a --std=93 -Wunused"];
        foreach (var words in linters.Select(linter => linter.Split(' ')))
        {
            var (exitCode, output) = await Programs.RunAsync(
                root, words[0], [.. words[1..], .. core.PathsOf(FileRole.Rtl)]);
            Assert.True(exitCode == 0 && output.Length == 0, output);
        }
    }

    [GeneratedRegex(@"[A-Za-z]\w*")]
    private static partial Regex Word();

    [GeneratedRegex("(//|--).*|\"[^\"]*\"")]
    private static partial Regex CommentOrString();
}
