using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;

namespace RuleFab.Engines;

/// <summary>
/// Tables that can be written while traffic flows. The engine has parts that are out of use, and a <i>choice</i>
/// says which. A packet keeps the choice that held at its first beat.
/// </summary>
/// <param name="Geometry">The sizes that an update must keep. With the settings, they make the fingerprint.</param>
/// <param name="ChoiceBits">The width of a choice.</param>
/// <param name="Choice">The one that holds with these tables.</param>
internal sealed record Loadable(ImmutableSortedDictionary<string, long> Geometry, int ChoiceBits, int Choice = 0)
{
    /// <summary>The regex of each code, with these tables.</summary>
    public ImmutableSortedDictionary<int, RegexPattern> Regexes { get; init; } =
        ImmutableSortedDictionary<int, RegexPattern>.Empty;

    /// <summary>A digest of tables whose codes stand for no patterns.</summary>
    public string? Contents { get; init; }

    /// <summary>Null if configuration fills all its tables.</summary>
    public FirstLoad? FirstLoad { get; init; }

    public static Loadable Of(IEnumerable<(string Key, int Value)> sizes, int choiceBits, int choice = 0) => new(
        sizes.ToImmutableSortedDictionary(size => size.Key, size => (long)size.Value, StringComparer.Ordinal),
        choiceBits,
        choice);

    public static BadInputException Damaged(string cause) => new(
        "damaged-manifest",
        null,
        $"the running core's manifest is damaged: {cause}",
        "restore manifest.json as rulefab wrote it");

    public static BadInputException BadSize(string key) => Damaged($"its geometry has no fit value for {key}");

    /// <summary>One of the sizes, which a user may have damaged.</summary>
    public int Size(string key, int least, int most) =>
        Geometry.TryGetValue(key, out var size) && size >= least && size <= most ? (int)size : throw BadSize(key);
}

/// <summary>What a host writes after configuration, and the choice that holds traffic back until then.</summary>
internal sealed record FirstLoad(int Choice, ImmutableArray<LoadRun> Writes);

/// <summary>Words for consecutive addresses of the engine's load bus.</summary>
internal sealed record LoadRun(uint Address, ImmutableArray<uint> Words)
{
    public const int WordBits = 32;

    /// <summary>
    /// The low address bits that count the words of one row. A row takes a power of two of them, so that a whole table
    /// is one run.
    /// </summary>
    public static int CountBits(int rowBits) => int.Log2(Bits.PowerOfTwo(Bits.DivideUp(rowBits, WordBits)));
}

/// <summary>A code's new longest pattern, or its new regex. With neither, it goes out of use.</summary>
internal sealed record CodeChange(int Code, Pattern? Pattern, RegexPattern? Regex = null)
{
    /// <summary>Whether codes stand for other patterns than these.</summary>
    public static bool IsNeeded(ImmutableSortedDictionary<int, Pattern> codes, PatternSet patterns) =>
        !codes.Values.ToHashSet().SetEquals(patterns.Patterns);

    public static ImmutableArray<CodeChange> Between(
        ImmutableSortedDictionary<int, Pattern> earlier, ImmutableSortedDictionary<int, Pattern> later) =>
    [
        .. from code in earlier.Keys.Union(later.Keys).Order()
           let pattern = later.GetValueOrDefault(code)
           where pattern != earlier.GetValueOrDefault(code)
           select new CodeChange(code, pattern),
    ];
}

/// <summary>
/// Writes to parts that the present choice leaves unused, and then a switch to another choice. A phase may be cut off
/// at any write and run again from its start.
/// </summary>
/// <param name="Writes">They must not depend on what those parts held.</param>
/// <param name="Choice">The choice to switch to.</param>
/// <param name="Changes">What the switch does to the codes. If anything, it starts a new epoch.</param>
internal sealed record UpdatePhase(ImmutableArray<LoadRun> Writes, int Choice, ImmutableArray<CodeChange> Changes)
{
    public bool IsNewEpoch { get; init; } = !Changes.IsEmpty;
}

/// <summary>The same hardware with new tables, and the way there. No phase may lose a pattern that stays.</summary>
internal sealed record UpdatePlan(TableDesign Design, ImmutableArray<UpdatePhase> Phases);

/// <summary>The settings of an engine whose rules can be replaced in running hardware.</summary>
internal abstract record ReloadableSettings : EngineSettings
{
    /// <param name="hardware">From the manifest of the running core, which a user may have damaged.</param>
    /// <param name="codes">Its codes now.</param>
    /// <param name="patterns">The new patterns.</param>
    /// <param name="width">The matcher's width.</param>
    /// <exception cref="BadInputException">The patterns do not fit; it names the shortfall and the setting.</exception>
    public abstract UpdatePlan Update(
        Loadable hardware, ImmutableSortedDictionary<int, Pattern> codes, PatternSet patterns, int width);
}
