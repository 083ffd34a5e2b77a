using System.Collections.Concurrent;
using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Stages.Control;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Cores;

/// <summary>Loaded rules, ready to be compiled to any number of specs.</summary>
internal sealed class CoreSource
{
    private const string Cut = "its pattern is cut to --max-length";

    private readonly LoadedRules loaded;
    private readonly Lazy<RulePlan> plan;
    private readonly Lazy<ImmutableArray<RuleCoverage>> coverage;
    private readonly Lazy<TablePlan> tablePlan;
    private readonly ConcurrentDictionary<(TableShape Basis, int Spare), Lazy<TableSet>> tables = [];

    public CoreSource(LoadedRules loaded)
    {
        (this.loaded, plan) = (loaded, new(() => RulePlan.Of(loaded.RuleSet.Logic)));
        coverage = new(() => IsOfWholeRules ? CoverageOf(plan.Value) : CoverageOf(loaded));
        tablePlan = new(() => TablePlan.Of(loaded.RuleSet.OnFlows!, earlierBits: []));
    }

    public bool IsOfWholeRules => loaded.Match == MatchMode.Rules;

    public MatchMode Mode => loaded.Match;

    public string Match => RuleOptions.NameOf(loaded.Match);

    public int Rules => loaded.RuleSet.Rules.Length;

    public int Patterns => loaded.Selection.Patterns.Count;

    public int Regexes => loaded.Selection.Patterns.Regexes.Length;

    public long PatternBytes => loaded.Selection.Patterns.TotalBytes;

    /// <summary>They are whole Snort and Suricata rules, read for flows.</summary>
    public bool SuitsRuleTables => loaded.RuleSet.OnFlows is { Rules.IsEmpty: false, Others.IsEmpty: true };

    /// <summary>Of whole rules: their classes in the core that they get by default.</summary>
    public RulePlan Classes => SuitsRuleTables ? RuleTableDesign.CoverageOf(tablePlan.Value) : plan.Value;

    public ImmutableArray<RuleCoverage> Coverage => coverage.Value;

    /// <summary>A spec with the defaults that these rules need.</summary>
    /// <exception cref="BadInputException">Such a core cannot do what they ask.</exception>
    public CoreSpec Suit(CoreSpec spec) =>
        Suit(spec, HasTablesIn(spec) ? CoverageOf(Classes) : Coverage);

    public bool HasTablesIn(CoreSpec spec) => SuitsRuleTables && spec.TakesRuleTables;

    private CoreSpec Suit(CoreSpec spec, ImmutableArray<RuleCoverage> rules)
    {
        var demands = new Demands
        {
            Rules = rules,
            TableWidth = HasTablesIn(spec) ? spec.Width : null,
            AreRulesWhole = IsOfWholeRules,
            ScansFiles = !spec.EngineSettings.CutsFiles && loaded.RuleSet.Rules.Any(rule => rule.IsForFiles),
        };
        var suited = spec.SuitedTo(demands);
        List<Diagnostic> refusals = [.. suited.Stages.SelectMany(stage => stage.Refusals(demands))];
        return refusals.Count == 0 ? suited : throw new BadInputException(refusals);
    }

    public Core Compile(CoreSpec spec)
    {
        if (HasTablesIn(spec))
        {
            spec = Suit(spec);
            return OfTables(RuleTableDesign.Of(TablesFor(spec)), spec);
        }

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

    /// <summary>The same, where that is a core of rule tables.</summary>
    public Core Reload(CoreSpec spec, Revision running, TableShape shape)
    {
        var rules = HasTablesIn(spec) ? loaded.RuleSet.OnFlows! : throw new BadInputException(
            "no-rule-stage",
            null,
            "a core of rule tables takes only whole Snort and Suricata rules",
            "give it such rules alone, with --match rules");
        var (design, phases) =
            RuleTableDesign.Update(TablePlan.Of(rules, shape.Flowbits), shape, running.Hardware, running.Epoch);
        var update = LiveUpdate.Of(running, design, design.Loadable, phases);
        return OfTables(design, Suit(spec, CoverageOf(design.Coverage)), update);
    }

    private Core OfTables(RuleTableDesign design, CoreSpec spec, LiveUpdate? update = null) =>
        Core.Of(design with { Source = loaded.RuleSet }, spec, update) with { Coverage = CoverageOf(design.Coverage) };

    /// <summary>No width changes the tables, so those that are tried share them.</summary>
    private TableSet TablesFor(CoreSpec spec)
    {
        var (banks, spare) = spec.EngineSettings.Reserve;
        var basis = spec.Stage<RuleTableStage>().Basis(banks);
        var set = tables.GetOrAdd(
            (basis with { Processors = 0 }, spare), _ => new(() => TableSet.Compile(tablePlan.Value, basis, spare)));
        return set.Value with { Shape = set.Value.Shape with { Processors = basis.Processors } };
    }

    private static ImmutableArray<RuleCoverage> CoverageOf(RulePlan plan) =>
        [.. plan.Rules.Select(rule => new RuleCoverage(rule.Rule, RulePlan.NameOf(rule.Coverage), [.. rule.Reasons]))];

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
