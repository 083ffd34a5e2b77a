using RuleFab.Rules.Loading;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rules;

/// <summary>The expected figures are those of the data's own README, unless a comment says otherwise.</summary>
public sealed class PublicSnortRulesTests
{
    [SharedDataFact]
    public void The_snort_3_community_rules_give_their_known_patterns()
    {
        var patterns = Read(Repository.Data("rules/snort3-community.rules")).Selection.Patterns;

        Assert.Equal((4763, 76006), (patterns.Count, patterns.TotalBytes));
    }

    [SharedDataTheory]
    [InlineData("snort3-community.rules", false, 4022)]
    [InlineData("community.rules", false, 561)]
    [InlineData("community.rules", true, 4013)]
    [InlineData("snort-2004/snort.conf", false, 1864)]
    [InlineData("et-open", false, 29107)]
    public void Every_rule_of_a_public_set_is_read_and_every_option_is_known(string path, bool commented, int count)
    {
        var rules = Read(Repository.Data($"rules/{path}"), commented).RuleSet;

        Assert.Equal(count, rules.Rules.Length);
        Assert.All(rules.Warnings, warning => Assert.Equal("include-moved", warning.Kind));
    }

    [SharedDataFact]
    public void The_snort_conf_of_2004_loads_37_of_its_folders_48_rule_files()
    {
        var folder = Repository.Data("rules/snort-2004");

        var (loaded, all) = (Read(folder).RuleSet, Load.Paths(Directory.GetFiles(folder, "*.rules")).RuleSet);

        Assert.Equal((1864, 2464), (loaded.Rules.Length, all.Rules.Length));
        Assert.Equal(48 - 37, loaded.Warnings.Count(warning => warning.Kind == "passed-over"));
        Assert.Empty(all.Warnings);
    }

    [SharedDataTheory]
    [InlineData("content", 67)]
    [InlineData("position", 64)]
    [InlineData("header", 63)]
    [InlineData("pcre", 53)]
    [InlineData("bytes", 49)]
    [InlineData("random", 300)]
    [InlineData("community", 304)]
    [InlineData("quirks", 9)]
    public void Every_conformance_group_loads_and_only_its_verdicts_are_passed_over(string group, int count)
    {
        var rules = Read(Path.Combine(Repository.Shared, "conformance", group)).RuleSet;

        Assert.Equal(count, rules.Rules.OfType<SnortRule>().Count());
        Assert.All(rules.Warnings, warning => Assert.EndsWith("expected.tsv", warning.Location?.File));
    }

    private static LoadedRules Read(string path, bool commented = false) =>
        LoadedRules.Load([path], new RuleOptions { IncludeCommented = commented });
}
