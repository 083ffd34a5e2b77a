using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines;

/// <summary>A figure that describes what was built, for the core's README and manifest.</summary>
/// <param name="Key">In snake case.</param>
/// <param name="Label">For a person.</param>
/// <param name="Value">A count.</param>
internal sealed record Figure(string Key, string Label, long Value);

/// <summary>
/// What an engine's compiler gives: a matcher, as far as the stages need to know it.
/// </summary>
internal abstract record Design
{
    /// <summary>
    /// The longest pattern of each code that is in use. A code also stands for that pattern's suffixes of the same
    /// case rule. Code 0 is no match.
    /// </summary>
    public required ImmutableSortedDictionary<int, Pattern> Codes { get; init; }

    public required int CodeBits { get; init; }

    /// <summary>The codes that a lane gives at once: the case-sensitive one, then the <c>nocase</c> one.</summary>
    public required int LaneSlots { get; init; }

    /// <summary>The cycles from a beat in stage 0 to its codes; at least 1.</summary>
    public required int Stages { get; init; }

    /// <summary>Each becomes a <c>.mem</c> file, or a constant of the VHDL package.</summary>
    public required ImmutableArray<Memory> Tables { get; init; }

    /// <summary>The size of every copy of every table, in one matcher.</summary>
    public required long TableBits { get; init; }

    public required ImmutableArray<Figure> Figures { get; init; }

    /// <summary>Null if it gives no hits of regexes.</summary>
    public RegexHits? RegexHits { get; init; }

    /// <summary>What the estimates know of it. Logic needs none, as its netlist is counted.</summary>
    public MatcherCost? Cost { get; init; }

    /// <summary>It gives codes for each lane of each beat, and not verdicts on packets.</summary>
    public virtual bool GivesCodes => true;

    public virtual UpdateEffect Effect => UpdateEffect.None;

    /// <summary>About the LUTs of one matcher for one stream, known with less work than an estimate takes.</summary>
    public abstract long LutsAt(int lanes);
}

/// <summary>A matcher that is logic shaped by the rules.</summary>
internal sealed record LogicDesign(Netlist Netlist) : Design
{
    /// <summary>For each pattern, the signal that is true at its last byte.</summary>
    public IReadOnlyDictionary<Pattern, Signal> Hits { get; init; } = ImmutableDictionary<Pattern, Signal>.Empty;

    /// <summary>What was built for each regex. The netlist has a hit for each, and their codes count from 1.</summary>
    public ImmutableArray<RegexPlan> Regexes { get; init; } = [];

    public override long LutsAt(int lanes) => Netlist.Gates * lanes;
}

/// <summary>What loading a matcher's tables does to its traffic.</summary>
internal enum UpdateEffect
{
    None,

    /// <summary>Each word takes a cycle from it.</summary>
    TakesCycles,

    /// <summary>No packet enters until all is loaded.</summary>
    HoldsTraffic,
}

/// <summary>A matcher of fixed units, which the rules reach only through their tables.</summary>
/// <param name="Units">
/// Its templates under <c>templates/LANGUAGE/</c>, such as <c>bit-split/tile</c>, each after those that it uses. The
/// last is the matcher.
/// </param>
/// <param name="Model">What those templates see as <c>engine</c>.</param>
internal sealed record TableDesign(ImmutableArray<string> Units, object Model) : Design
{
    /// <summary>The replicas that one matcher can serve from one copy of its tables.</summary>
    public int Streams { get; init; } = 1;

    /// <summary>Null if the tables cannot be written.</summary>
    public Loadable? Loadable { get; init; }

    public UpdateEffect UpdateEffect { get; init; }

    /// <summary>Null if it takes a beat in every cycle.</summary>
    public StreamUnit? Stream { get; init; }

    public override UpdateEffect Effect => Loadable is null ? UpdateEffect.None : UpdateEffect;

    public override long LutsAt(int lanes) => Cost?.Parts(Fabric.Usual.LutInputs, 1).Sum(part => part.Logic.Luts) ?? 0;
}
