using RuleFab.Patterns;

namespace RuleFab.Engines;

/// <summary>An engine's settings: a record of <see cref="SettingAttribute"/>s that default to the tuned form.</summary>
internal abstract record EngineSettings
{
    /// <summary>For an engine that reads the tag.</summary>
    public virtual int FewestTagBits => 1;

    /// <summary>The bits of each byte that one of its state machines follows. The stimulus aims at those.</summary>
    public virtual int SliceBits => 8;

    /// <summary>Its own driver cuts a file into packets, and counts the offset across them.</summary>
    public virtual bool CutsFiles => false;

    /// <summary>These settings, with traffic to tune the tables to. Null if the engine has no use for it.</summary>
    public virtual EngineSettings? WithSample(ImmutableArray<ReadOnlyMemory<byte>> packets) => null;

    /// <summary>A copy that takes traffic during an update, if these settings would hold it back.</summary>
    public virtual EngineSettings NeverHolding() => this;

    /// <summary>These settings, with the defaults for whole rules in tables. Null if the engine has none.</summary>
    public virtual EngineSettings? ForRuleTables() => null;

    /// <summary>For those: the copies of each table, and the percent by which an update may grow it.</summary>
    public virtual (int Banks, int Spare) Reserve => (1, 0);

    /// <summary>The patterns in the form in which it reports them. Null if it cannot take their regexes.</summary>
    public virtual PatternSet? AsMatched(PatternSet patterns) => patterns.Regexes.IsEmpty ? patterns : null;

    /// <summary>The engine's compiler. It is pure and deterministic.</summary>
    public abstract Design Compile(PatternSet patterns, int width);
}

/// <summary>What one lane costs a simulator, as the bytes of patterns in logic that cost as much.</summary>
/// <param name="Bytes">To build.</param>
/// <param name="Slowdown">How many times more a cycle costs than with those.</param>
internal sealed record LaneWork(int Bytes, int Slowdown);

/// <summary>Work that is the same in every logic engine and slow to build, so that one engine goes first.</summary>
internal enum Speciality
{
    None,
    WholeRules,
    OnlyRegexes,
}

/// <summary>An entry of the engine list.</summary>
/// <param name="Name">What <c>--arch</c> calls it, and the folder of its templates.</param>
/// <param name="Summary">One line for <c>rulefab engines</c>.</param>
/// <param name="Widths">The bytes a beat that it takes. The first is the default.</param>
/// <param name="Tuned">The default settings.</param>
/// <param name="Paper">The architecture as published, where there is one.</param>
internal sealed record Engine(
    string Name, string Summary, ImmutableArray<int> Widths, EngineSettings Tuned, EngineSettings? Paper)
{
    public const int UsualOffsetBits = 16;

    /// <summary>A bus that is a multiple of its widest width gets replicas, with no setting for them.</summary>
    public bool ReplicatesPastWidths { get; init; }

    /// <summary>The default width of the offset in a result.</summary>
    public int OffsetBits { get; init; } = UsualOffsetBits;

    /// <summary>What <c>explore</c> and <c>--arch auto</c> also try, each as <c>KEY=VALUE</c>.</summary>
    public ImmutableArray<string> Alternatives { get; init; } = [];

    /// <summary>The widths that are tried where the user names none. By default, each power of two.</summary>
    public ImmutableArray<int> TriedWidths { get; init; } = [.. Widths.Where(int.IsPow2).Order()];

    /// <summary>Its rate depends on the input, so it takes no replicas.</summary>
    public bool Stalls { get; init; }

    /// <summary>Null where a simulator's work grows with the patterns.</summary>
    public LaneWork? Simulated { get; init; }

    /// <summary>Another engine is smaller on real rules, so it is chosen only where no other will do.</summary>
    public bool IsBaseline { get; init; }

    /// <summary>What it is chosen for before any other is tried.</summary>
    public Speciality Speciality { get; init; }
}
