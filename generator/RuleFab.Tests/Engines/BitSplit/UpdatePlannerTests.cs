using System.Text.RegularExpressions;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Tests.Rules;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Engines.BitSplit;

public partial class UpdatePlannerTests
{
    private const string Small = "module_strings=4 tile_states=32 match_states=16";

    [Theory]
    [InlineData($"{Small} spare=40")]
    [InlineData("paper spare=1")]
    [InlineData("tile_bits=1 module_strings=40 tile_states=128 spare=1")]
    [InlineData("tile_bits=4 module_strings=5 tile_states=8 match_states=8 spare=100 spare_bytes=100")]
    [InlineData("tile_bits=8 module_strings=7 tile_states=32 match_states=8 spare=50")]
    public void A_chain_of_random_updates_loses_nothing_even_if_phases_are_cut_off(string options)
    {
        var random = new SplitMix(11);
        var core = new RunningModel(options, RandomPatterns.Draw(random, 30));

        for (var round = 0; round < 10; round++)
        {
            List<Pattern> kept = [.. core.Codes.Values.Where(_ => random.Below(8) != 0)];
            core.Update(new PatternSet([.. kept, .. RandomPatterns.Draw(random, 30 - kept.Count).Patterns]));
        }
    }

    [Fact]
    public void A_full_core_moves_patterns_to_make_room_and_loses_none()
    {
        var (random, moves) = (new SplitMix(4), 0);
        var core = new RunningModel($"{Small} spare=0", RandomPatterns.Draw(random, 30));

        for (var round = 0; round < 60; round++)
        {
            List<Pattern> kept = [.. core.Codes.Values.Where(_ => random.Below(30) != 0)];
            var (before, wanted) = (core.Codes, new PatternSet([.. kept, .. RandomPatterns.Draw(random, 2).Patterns]));
            try
            {
                core.Update(wanted);
                moves += kept.Count(pattern => ModuleOf(pattern, before) != ModuleOf(pattern, core.Codes));
            }
            catch (BadInputException refusal) when (refusal.Errors is [{ Kind: "update-does-not-fit" }])
            {
                Assert.Same(before, core.Codes);
            }
        }

        Assert.NotEqual(0, moves);
    }

    [Theory]
    [InlineData("x")]
    [InlineData("a new pattern")]
    [InlineData("a new pattern/i")]
    public void One_new_pattern_rewrites_one_module_and_moves_nothing(string added)
    {
        var core = new RunningModel(Small, RandomPatterns.Draw(new SplitMix(6), 40));
        var before = core.Codes;

        var plan = core.Update(new PatternSet([.. before.Values, Notation.Pattern(added)]));

        Assert.Equal([ModuleOf(Notation.Pattern(added), core.Codes), 0], plan.Phases.Select(phase => phase.Choice));
        Assert.All(before, code => Assert.Equal(code.Key / 4, ModuleOf(code.Value, core.Codes)));
    }

    [Fact]
    public void The_same_patterns_need_no_write()
    {
        var patterns = Notation.Patterns("he", "she/i");

        Assert.Empty(new RunningModel("", patterns).Update(patterns).Phases);
    }

    [Fact]
    public void A_module_can_change_its_case_rule()
    {
        var core = new RunningModel("spare=0", Notation.Patterns("his"));

        Assert.Equal(2, core.Update(Notation.Patterns("her/i")).Phases.Length);
    }

    [Fact]
    public void Wholly_new_rules_of_the_same_size_fit_the_default_spare()
    {
        var random = new SplitMix(8);
        var core = new RunningModel("", RandomPatterns.Draw(random, 2000));
        var patterns = RandomPatterns.Draw(random, 2000);

        var plan = core.Settings.Update(core.Hardware, core.Codes, patterns, width: 1);

        Assert.Equal(patterns.Patterns, plan.Design.Codes.Values.Order(Pattern.Order));
    }

    [Theory]
    [InlineData("spare=0", 25, 0)]
    [InlineData("spare=10", 40, 0)]
    [InlineData("spare=10", 0, 100)]
    [InlineData("spare=0 spare_bytes=40", 40, 100)]
    public void A_refusal_names_settings_that_would_have_held_the_rules(string options, int more, int longLength)
    {
        var random = new SplitMix(9);
        var first = RandomPatterns.Draw(random, 20);
        var longOnes = from letter in "yz" where longLength > 0 select Notation.Pattern(new string(letter, longLength));
        var wanted = new PatternSet([.. first.Patterns, .. RandomPatterns.Draw(random, more).Patterns, .. longOnes]);

        var error = Load.Error(() => new RunningModel($"{Small} {options}", first).Update(wanted));

        Assert.Equal("update-does-not-fit", error.Kind);
        var advice = string.Join(' ', SetOption().Matches(error.Remedy).Select(match => match.Groups[1].Value));
        Assert.NotEmpty(new RunningModel($"{Small} {options} {advice}", first).Update(wanted).Phases);
    }

    [Fact]
    public void A_refusal_gives_the_shortfall()
    {
        var core = new RunningModel("module_strings=1 spare=0", Notation.Patterns("he"));

        var error = Load.Error(() => core.Update(Notation.Patterns("he", "she", "hers")));

        Assert.Equal("the core has no room for 2 patterns of 7 bytes in all, such as \"hers\"", error.Cause);
    }

    [Theory]
    [InlineData("vector_modules_of_256_states", -1)]
    [InlineData("vector_modules_of_256_states", long.MaxValue)]
    [InlineData("vector_modules_of_65536_states", 1000)]
    [InlineData("vector_modules_of_300_states", 1)]
    [InlineData("coded_modules_of_4_states", 1)]
    [InlineData("spare_modules", 3)]
    public void Damaged_geometry_is_refused(string key, long value) => AssertDamaged(
        core => (core.Hardware with { Geometry = core.Hardware.Geometry.SetItem(key, value) }, core.Codes));

    [Fact]
    public void Missing_geometry_or_a_wrong_choice_is_refused()
    {
        AssertDamaged(core => (core.Hardware with { Geometry = core.Hardware.Geometry.Clear() }, core.Codes));
        AssertDamaged(core => (core.Hardware with { ChoiceBits = 9 }, core.Codes));
        AssertDamaged(core => (core.Hardware with { Choice = 1 }, core.Codes));
    }

    /// <summary>Modules 1 and 2 are spare, and module 3 has 8 states and the codes 96 and 97.</summary>
    [Theory]
    [InlineData(-1, "x")]
    [InlineData(1, "x")]
    [InlineData(33, "x")]
    [InlineData(128, "x")]
    [InlineData(32, "he")]
    [InlineData(98, "x/i")]
    [InlineData(96, "x")]
    [InlineData(96, "too long for it")]
    public void Codes_that_the_modules_cannot_hold_are_refused(int code, string pattern) =>
        AssertDamaged(core => (core.Hardware, core.Codes.SetItem(code, Notation.Pattern(pattern))));

    private static void AssertDamaged(Func<RunningModel, (Loadable, ImmutableSortedDictionary<int, Pattern>)> damage)
    {
        var core = new RunningModel("", Notation.Patterns("he", "she"));
        var (hardware, codes) = damage(core);

        var error = Load.Error(() => core.Settings.Update(hardware, codes, Notation.Patterns("he"), width: 1));

        Assert.Equal([96, 97], core.Codes.Keys);
        Assert.Equal("damaged-manifest", error.Kind);
    }

    /// <summary>In a core of 4 slots a module.</summary>
    private static int ModuleOf(Pattern pattern, ImmutableSortedDictionary<int, Pattern> codes) =>
        codes.Single(code => code.Value == pattern).Key / 4;

    [GeneratedRegex(@"--set (\w+=\d+)")]
    private static partial Regex SetOption();
}
