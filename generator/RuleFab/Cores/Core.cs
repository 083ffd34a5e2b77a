using RuleFab.Cores.Choosing;
using RuleFab.Cores.Adapters;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Cores;

/// <summary>A whole core, in no language yet: an engine's design, in the stream shell.</summary>
internal sealed record Core
{
    private readonly Lazy<ImmutableArray<Figure>> figures;

    private Core(PatternSet patterns, CoreSpec spec, Design design)
    {
        (Patterns, Spec, Design) = (patterns, spec, design);
        Fitter.CheckDropping(spec.Adapters, design);
        (Top, Layout) = Fitter.Fit(layout => Shell.Around(design, spec, layout), spec, ResultLayout.Of(spec, design));
        Revision = design is TableDesign { Loadable: { } hardware }
            ? Revision.First(spec, hardware, design.Codes)
            : null;
        Coprocessor = Stream is { HasCoprocessor: true } ? new Coprocessor(spec, Layout, Top) : null;
        figures = new(() => design.Figures.AddRange(design is TableDesign ? [] : CoreEstimate.Figures(this)));
        CoreName.CheckAgainst(spec.Name, Top);
    }

    public PatternSet Patterns { get; }

    public CoreSpec Spec { get; }

    public Design Design { get; }

    public ResultLayout Layout { get; }

    public TopLevel Top { get; }

    /// <summary>Null unless one was asked for.</summary>
    public Coprocessor? Coprocessor { get; }

    /// <summary>The unit that a user instantiates, and its ports but <c>clk</c> and <c>rst</c>.</summary>
    public (string Unit, List<Port> Ports) Outermost =>
        Coprocessor is null ? (Spec.Name, Top.Ports) : ($"{Spec.Name}_coprocessor", Coprocessor.Ports);

    /// <summary>What it is for. It changes no HDL.</summary>
    public Target Target { get; init; } = Target.None;

    /// <summary>Why its engine was chosen, if rulefab chose it.</summary>
    public ImmutableArray<string> Reasons { get; init; } = [];

    /// <summary>Of each rule that was read.</summary>
    public ImmutableArray<RuleCoverage> Coverage { get; init; } = [];

    /// <summary>For a core of whole rules: what it makes of each.</summary>
    public RulePlan? Rules => (Design as RuleDesign)?.Plan;

    /// <summary>For a core of whole rules: those rules as they were read.</summary>
    public RuleSet? RuleSet { get; private init; }

    /// <summary>Null if the core is not reloadable.</summary>
    public Revision? Revision { get; private init; }

    /// <summary>The way here from an earlier revision, if there was one.</summary>
    public LiveUpdate? Update { get; private init; }

    /// <summary>Null if the engine takes a beat in every cycle.</summary>
    public StreamUnit? Stream => (Design as TableDesign)?.Stream;

    /// <summary>Null if it has no regex.</summary>
    public RegexShell? Regexes => RegexShell.Of(Design, Spec);

    /// <summary>The fewest cycles from a beat on the input to its result on the output.</summary>
    public int Latency => Shell.Latency(Design, Spec) + Fitter.Latency(Spec.Adapters);

    public long TableBits => Design.TableBits * Shell.Matchers(Design, Spec);

    public ImmutableArray<Figure> Figures => figures.Value;

    public static Core Compile(PatternSet patterns, CoreSpec spec)
    {
        if (spec.EngineSettings is not LogicSettings)
        {
            RegexLogic.Refuse(patterns, spec.Engine.Name);
        }

        return new(patterns, spec, spec.EngineSettings.Compile(patterns, spec.MatcherWidth));
    }

    /// <summary>This matcher in the shell of another width. It can be estimated, and must not be rendered.</summary>
    public Core Sketch(CoreSpec spec) => spec == Spec ? this : new(Patterns, spec, Design);

    /// <summary>A core of whole rules. Without the rules as they were read, only its HDL can be rendered.</summary>
    public static Core Compile(RuleSet? rules, RulePlan plan, CoreSpec spec) =>
        new(plan.Patterns, spec, RuleDesign.Of(plan, RuleShell.EngineOf(spec), spec.Width)) { RuleSet = rules };

    /// <summary>The hardware of a running core, with new patterns.</summary>
    public static Core Reload(PatternSet patterns, CoreSpec spec, ReloadableSettings engine, Revision running)
    {
        RegexLogic.Refuse(patterns, spec.Engine.Name);
        var plan = engine.Update(running.Hardware, running.Codes, patterns, spec.MatcherWidth);
        var update = LiveUpdate.Of(running, plan);
        return new Core(patterns, spec, plan.Design) { Revision = update.To, Update = update };
    }
}
