using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.Dfas;

internal sealed record DfaSettings : ReloadableSettings
{
    public const int MostTables = 1024;

    /// <summary>Other engines hold many literals in far less room, and compile them far faster.</summary>
    private const int MostLiteralBytes = 16_000;

    public static Engine Engine { get; } = new(
        "dfa",
        "Regular expressions as deterministic automata in RAM; they can be replaced under traffic",
        Widths: [1],
        Tuned: new DfaSettings(),
        Paper: null)
    {
        IsBaseline = true,
    };

    [Setting("Tables for regexes; 0 takes those needed and a tenth more, at least two", Max = MostTables)]
    public int Tables { get; init; }

    [Setting("States of a table; a regex with more is over-approximated", Min = 16, Max = 4096, IsPowerOfTwo = true)]
    public int TableStates { get; init; } = 256;

    [Setting("Classes of bytes that a table tells apart", Min = 8, Max = 256, IsPowerOfTwo = true)]
    public int TableClasses { get; init; } = 64;

    [Setting("Regexes that a table holds at most", Min = 1, Max = LoadRun.WordBits)]
    public int TableRegexes { get; init; } = 8;

    public override PatternSet AsMatched(PatternSet patterns)
    {
        HardwareLimits.Check(
            patterns.TotalBytes, MostLiteralBytes, "bytes of literals", "use --arch bit-split or hashed for literals");
        return patterns.AsRegexes();
    }

    public override Design Compile(PatternSet patterns, int width) => DfaCompiler.Compile(patterns, this);

    public override UpdatePlan Update(
        Loadable hardware, ImmutableSortedDictionary<int, Pattern> codes, PatternSet patterns, int width) =>
        DfaCompiler.Update(hardware, patterns, this);
}
