using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Stages;
using RuleFab.Stages.Control;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Parser;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Cores;

/// <summary>A whole core: an engine's design, and the stages that were connected around it.</summary>
internal sealed record Core
{
    private readonly Lazy<ImmutableArray<Figure>> figures;

    private Core(PatternSet patterns, CoreSpec spec, Design design, LiveUpdate? update = null)
    {
        var (name, engine, width) = (spec.Name, spec.Engine, spec.Width);
        var tables = spec.Stages.Select(stage => stage.LoadableIn(design)).OfType<Loadable>().SingleOrDefault();
        spec = spec.FollowsFlows ? spec.SuitedTo(new() { Matcher = (patterns, width, tables is not null) }) : spec;
        var revision = update?.To
            ?? (tables is null ? null : Revision.First($"{engine.Name} {width}", spec.Settings, tables, design.Codes));
        var plan = new Blueprint(
            name, spec.Language, engine, design, patterns, width, spec.MatcherWidth, spec.Replicas, revision, update)
        {
            FollowsFlows = spec.FollowsFlows,
            TakesFrames = spec.Stage<ParserStage>().Frames,
        };
        (Spec, Built) = (spec, new CoreBuilder(plan, spec.Stages));
        figures = new(() => design.Figures.AddRange(design.Cost is null ? CoreEstimate.Figures(this) : []));
        CoreName.CheckAgainst(spec.Name, Built.Top);
    }

    public CoreSpec Spec { get; }

    /// <summary>All that its stages have added.</summary>
    public CoreBuilder Built { get; }

    public Blueprint Plan => Built.Plan;

    public PatternSet Patterns => Plan.Patterns;

    public Design Design => Plan.Design;

    /// <summary>Null unless its rules are whole.</summary>
    public RulePlan? Rules => (Design as RuleDesign)?.Plan ?? (Design as RuleTableDesign)?.Coverage;

    public ResultLayout Layout => Built.Layout;

    public int Latency => Built.Latency;

    /// <summary>Each result takes just that, while the sink is ready.</summary>
    public bool HasFixedLatency => Built.Throughput.Guaranteed >= Spec.Width && !Built.HoldsPackets;

    public long TableBits => Design.TableBits * Built.TableCopies;

    public ImmutableArray<Figure> Figures => figures.Value;

    /// <summary>What it is for. It changes no HDL.</summary>
    public Target Target { get; init; } = Target.None;

    /// <summary>Why its engine was chosen, if rulefab chose it.</summary>
    public ImmutableArray<string> Reasons { get; init; } = [];

    /// <summary>Of each rule that was read.</summary>
    public ImmutableArray<RuleCoverage> Coverage { get; init; } = [];

    /// <summary>The whole rules that its update replaces.</summary>
    public ImmutableArray<ManifestVerdict> EarlierRules { get; init; } = [];

    public static Core Compile(PatternSet patterns, CoreSpec spec)
    {
        patterns = AsMatched(patterns, spec);
        return new(patterns, spec, spec.EngineSettings.Compile(patterns, spec.MatcherWidth));
    }

    /// <summary>A core of whole rules. Without the rules as they were read, only its HDL can be rendered.</summary>
    public static Core Compile(RuleSet? rules, RulePlan plan, CoreSpec spec)
    {
        if (spec.EngineSettings is not LogicSettings engine)
        {
            var able = EngineList.All.Where(one => one.Tuned is LogicSettings).Select(one => one.Name);
            var cause = spec.EngineSettings.ForRuleTables() is null
                ? $"the rule stage follows a logic engine, and {spec.Engine.Name} keeps its patterns in tables"
                : $"the rule tables of {spec.Engine.Name} take only Snort and Suricata rules, and only on flows";
            throw new BadInputException(
                "no-rule-stage",
                null,
                cause,
                $"leave --arch out, use {string.Join(", ", able)}, or use --match fast-patterns");
        }

        spec = spec.SuitedTo(new Demands { AreRulesWhole = true });
        RuleStage.RefuseReplicas(spec.Replicas, spec.Engine);
        return new(plan.Patterns, spec, RuleDesign.Of(plan, engine, spec.Width) with { Source = rules });
    }

    /// <summary>A core of rule tables, and the update that led to it if one did.</summary>
    public static Core Of(RuleTableDesign design, CoreSpec spec, LiveUpdate? update = null)
    {
        RuleStage.RefuseReplicas(spec.Replicas, spec.Engine);
        return new(new PatternSet([]), spec.SuitedTo(new() { TableWidth = spec.Width }), design, update);
    }

    /// <summary>The hardware of a running core, with new patterns.</summary>
    public static Core Reload(PatternSet patterns, CoreSpec spec, Revision running)
    {
        patterns = AsMatched(patterns, spec);
        var engine = spec.EngineSettings as ReloadableSettings ?? throw Loadable.Damaged("its engine has no tables");
        var plan = engine.Update(running.Hardware, running.Codes, patterns, spec.MatcherWidth);
        return new Core(patterns, spec, plan.Design, LiveUpdate.Of(running, plan));
    }

    /// <summary>This matcher in a core of another width. It can be estimated, and must not be rendered.</summary>
    public Core Sketch(CoreSpec spec) => spec == Spec ? this : new(Patterns, spec, Design);

    private static PatternSet AsMatched(PatternSet patterns, CoreSpec spec) =>
        spec.EngineSettings.AsMatched(patterns) ?? throw new BadInputException(
            "no-regexes",
            null,
            $"{spec.Engine.Name} matches only literals, and the rules have regexes such as "
                + Wording.Quote($"{patterns.Regexes[0]}"),
            "use --arch nfa, or any other engine that is made of logic; or dfa, which can be updated");
}
