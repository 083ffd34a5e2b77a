using RuleFab.Engines.Hashed.Tables;
using RuleFab.Patterns;

namespace RuleFab.Engines.Hashed;

/// <summary>The patterns of one case rule, by the part of the engine that finds them.</summary>
/// <param name="NoCase">The rule.</param>
/// <param name="Runs">One byte, once or over and over: for the <see cref="RunTable"/>.</param>
/// <param name="Shorts">For the <see cref="ShortTrie"/>.</param>
/// <param name="Longs">For the filter and the checkers.</param>
internal sealed record CaseKeys(
    bool NoCase, ImmutableArray<Key> Runs, ImmutableArray<Key> Shorts, ImmutableArray<Key> Longs);

/// <summary>
/// Numbers the patterns and deals them out. Those that are matched directly come first, so that the tables that every
/// lane has hold narrow codes.
/// </summary>
internal sealed class Division
{
    public Division(PatternSet patterns, int shortBytes, IEnumerable<bool> caseRules)
    {
        static bool IsRun(Pattern one) => one.Length <= RunTable.Longest && Key.RunOf(one) == one.Length;
        bool IsLong(Pattern pattern) => pattern.Length > shortBytes && !IsRun(pattern);

        Keys = [.. patterns.Patterns.OrderBy(IsLong).Select((pattern, index) => new Key(pattern, index + 1))];
        Cases =
        [
            .. from noCase in caseRules
               let keys = Keys.Where(key => key.Pattern.NoCase == noCase).ToList()
               select new CaseKeys(
                   noCase,
                   [.. keys.Where(key => IsRun(key.Pattern))],
                   [.. keys.Where(key => !IsRun(key.Pattern) && !IsLong(key.Pattern))],
                   [.. keys.Where(key => IsLong(key.Pattern))]),
        ];
    }

    /// <summary>In the order of their codes, which start at 1.</summary>
    public ImmutableArray<Key> Keys { get; }

    /// <summary>In the order of a lane's slots.</summary>
    public ImmutableArray<CaseKeys> Cases { get; }

    public IEnumerable<Key> Longs => Cases.SelectMany(keys => keys.Longs);

    public int DirectCount => Cases.Sum(keys => keys.Runs.Length + keys.Shorts.Length);

    public int Longest => Longs.Select(key => key.Length).DefaultIfEmpty().Max();

    /// <summary>One filter serves both case rules, so it reads folded bytes if either needs them.</summary>
    public bool FilterFolds => Cases[^1].NoCase;
}
