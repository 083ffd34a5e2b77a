using System.Globalization;
using System.Text;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Views;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.CoreFolders;

public class SnapshotTests
{
    private static readonly PatternSet Example = new(
    [
        (Notation.Pattern("GET /ad"), new RuleReference("An advert", 1)),
        (Notation.Pattern("ad"), new RuleReference("Any ad", 2)),
        (Notation.Pattern("a|00|/i"), new RuleReference("A name", null)),
    ]);

    /// <summary>
    /// The fixed units are their templates with a name put in, so a snapshot of them would say nothing.
    /// </summary>
    [Theory]
    [InlineData("tuned", "shift-or 2", "rtl/rulefab.v")]
    [InlineData("tuned", "shift-or 2", "rtl/rulefab.vhd")]
    [InlineData("tuned", "shift-or 2", "rtl/rulefab_matcher.v")]
    [InlineData("tuned", "shift-or 2", "rtl/rulefab_matcher.vhd")]
    [InlineData("tuned", "shift-or 2", "README.md")]
    [InlineData("tuned", "shift-or 2", "Makefile")]
    [InlineData("paper", "shift-or 1 paper", "rtl/rulefab_matcher.v")]
    [InlineData("paper", "shift-or 1 paper", "rtl/rulefab_rom0.mem")]
    [InlineData("paper", "shift-or 1 paper", "rtl/rulefab_tables.vhd")]
    public Task A_small_core_is_as_it_was(string form, string variant, string path)
    {
        var language = path.EndsWith(".vhd", StringComparison.Ordinal) ? Language.Vhdl : Language.Verilog;
        var core = Snapshot.Render(Example, EngineVariants.Spec(variant, language));

        return Snapshot.Match($"{form}.{Path.GetFileName(path)}", core.Files.Single(file => file.Path == path).Text);
    }

    [Fact]
    public Task Its_manifest_is_as_it_was()
    {
        var manifest = Snapshot.Render(Example, EngineVariants.Spec("shift-or 2")).Manifest;
        var files = manifest.Files.Select(file => file with { Sha256 = "..." });

        return Snapshot.Match(
            "tuned.manifest", Encoding.UTF8.GetString(ManifestJson.Write(manifest with { Files = [.. files] })));
    }

    [Fact]
    public void A_locale_with_other_signs_and_separators_changes_nothing()
    {
        var patterns = Notation.Patterns(Enumerable.Range(1000, 300).Select(number => $"ID{number}/i"));
        var expected = Snapshot.Render(patterns, EngineVariants.Spec("shift-or 2")).Files;
        var before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (".", "~");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(
                expected.ToArray(), Snapshot.Render(patterns, EngineVariants.Spec("shift-or 2")).Files.ToArray());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_large_matcher_is_not_cut_short()
    {
        var patterns = Notation.Patterns(
            Enumerable.Range(0, 400).Select(number => $"{number} and then some more bytes of text"));

        var matcher = Snapshot.Render(patterns, EngineVariants.Spec("shift-or 2"))
            .Files.MaxBy(file => file.Text.Length)!.Text;

        Assert.True(matcher.Length > 1 << 20);
        Assert.EndsWith("endmodule\n\n`default_nettype wire\n", matcher, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"a*/b\"", "\"a|2a|/b\"")]
    [InlineData("`include", "|60|include")]
    [InlineData("synthesis translate_off", "|73|ynthesis |74|ranslate_off")]
    [InlineData("one\ntwo", "one|0a|two")]
    public void A_comment_holds_nothing_that_a_tool_acts_on(string note, string comment) =>
        Assert.Equal(comment, HdlComment.Of(note));
}
