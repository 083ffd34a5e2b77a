using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Stages.Control;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Cores;

/// <summary>Loaded rules, ready to be compiled to any number of specs.</summary>
internal sealed class CoreSource
{
    private const string Cut = "its pattern is cut to --max-length";

    private readonly LoadedRules loaded;
    private readonly Lazy<RulePlan> plan;
    private readonly Lazy<ImmutableArray<RuleCoverage>> coverage;

    public CoreSource(LoadedRules loaded)
    {
        (this.loaded, plan) = (loaded, new(() => RulePlan.Of(loaded.RuleSet.Logic)));
        coverage = new(() => Plan is null ? CoverageOf(loaded) : [.. Plan.Rules.Select(CoverageOf)]);
    }

    public bool IsOfWholeRules => loaded.Match == MatchMode.Rules;

    public MatchMode Mode => loaded.Match;

    public string Match => RuleOptions.NameOf(loaded.Match);

    public int Rules => loaded.RuleSet.Rules.Length;

    public int Patterns => loaded.Selection.Patterns.Count;

    public int Regexes => loaded.Selection.Patterns.Regexes.Length;

    public long PatternBytes => loaded.Selection.Patterns.TotalBytes;

    /// <summary>Null unless the rules are matched whole.</summary>
    public RulePlan? Plan => IsOfWholeRules ? plan.Value : null;

    public ImmutableArray<RuleCoverage> Coverage => coverage.Value;

    /// <summary>A spec with the defaults that these rules need.</summary>
    /// <exception cref="BadInputException">Such a core cannot do what they ask.</exception>
    public CoreSpec Suit(CoreSpec spec)
    {
        var demands = new Demands
        {
            Rules = Coverage,
            AreRulesWhole = IsOfWholeRules,
            ScansFiles = !spec.EngineSettings.CutsFiles && loaded.RuleSet.Rules.Any(rule => rule.IsForFiles),
        };
        var suited = spec.SuitedTo(demands);
        List<Diagnostic> refusals = [.. suited.Stages.SelectMany(stage => stage.Refusals(demands))];
        return refusals.Count == 0 ? suited : throw new BadInputException(refusals);
    }

    public Core Compile(CoreSpec spec)
    {
        var core = IsOfWholeRules
            ? Core.Compile(loaded.RuleSet, plan.Value, Suit(spec))
            : Core.Compile(loaded.Selection.RequirePatterns(), Suit(spec));
        return core with { Coverage = Coverage };
    }

    /// <summary>These rules in the hardware of a running core.</summary>
    public Core Reload(CoreSpec spec, Revision running) => IsOfWholeRules
        ? throw new BadInputException(
            "no-rule-stage",
            null,
            "a core that can be updated reports patterns, and cannot evaluate whole rules",
            "use --match contents or fast-patterns, or generate a new core with --match rules")
        : Core.Reload(loaded.Selection.Patterns, Suit(spec), running) with { Coverage = Coverage };

    private static RuleCoverage CoverageOf(PlannedRule planned) =>
        new(planned.Rule, RulePlan.NameOf(planned.Coverage), [.. planned.Reasons]);

    private static ImmutableArray<RuleCoverage> CoverageOf(LoadedRules loaded)
    {
        var without = loaded.Selection.RulesWithoutPattern.ToHashSet(ReferenceEqualityComparer.Instance);
        var cut = loaded.Selection.RulesWithCutPattern.ToHashSet(ReferenceEqualityComparer.Instance);
        string WhyNot(Rule rule) => loaded.Match == MatchMode.Regexes ? "it has no regex"
            : !rule.Literals().Any() ? "it has no literal"
            : loaded.Match == MatchMode.FastPatterns ? "no usable literal is in all its matches"
            : "its literals are shorter than --min-length";

        return
        [
            .. loaded.RuleSet.Rules.Select(rule => without.Contains(rule)
                ? new RuleCoverage(rule, RuleCoverage.Unsupported, [WhyNot(rule)])
                : new RuleCoverage(rule, RuleCoverage.Prefiltered, cut.Contains(rule) ? [Cut] : [])),
        ];
    }
}
