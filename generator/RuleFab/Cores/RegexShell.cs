using RuleFab.Engines;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Cores;

/// <summary>The sizes of <c>regex_pipeline</c>, which takes the place of the plain one for regexes.</summary>
/// <param name="Lanes">Of one matcher.</param>
/// <param name="Design">That matcher.</param>
internal sealed record RegexShell(int Lanes, LogicDesign Design)
{
    /// <summary>Each after those that it uses.</summary>
    public static ImmutableArray<string> Units { get; } =
        ["stages/matching/lookahead", "common/serialiser", "stages/matching/regex_codes", "stages/matching/regex_pipeline"];

    public int Regexes => Design.Regexes.Length;

    /// <summary>The bytes that the matcher is shown after a beat.</summary>
    public int Ahead => Math.Max(1, Design.Netlist.LookAhead);

    /// <summary>The cycles beyond the plain pipeline's: two buffers, two serialisers, and the wait.</summary>
    public int Latency => 4 + Bits.DivideUp(Ahead, Lanes);

    /// <summary>A lower bound on its bytes a cycle. Regexes end together only in a byte that all end in.</summary>
    public double WorstRate
    {
        get
        {
            var together = Design.Regexes.SelectMany(plan => plan.Root.LastBytes().Members).CountBy(value => value)
                .Select(count => count.Value)
                .Append(1)
                .Max();
            return Lanes / (1.0 + (Lanes * (together - 1)));
        }
    }

    /// <summary>Those that the plain pipeline lacks.</summary>
    public KeyValuePair<string, int>[] Parameters =>
    [
        new("AHEAD", Ahead),
        new("CODE_BITS", Design.CodeBits),
        new("REGEXES", Regexes),
        new("ROW_BITS", Math.Max(1, Bits.For(Regexes) - ColumnBits)),
        new("COLUMN_BITS", ColumnBits),
    ];

    /// <summary>Between it and the matcher, in place of <c>data</c>.</summary>
    public Wire[] Wires =>
        [new("data", 8 * (Lanes + Ahead)), new("present", Lanes + Ahead), new("hits", Regexes * Lanes)];

    private int ColumnBits => Math.Max(1, Bits.For(Regexes) / 2);

    /// <summary>Null for a design with no regex.</summary>
    public static RegexShell? Of(Design design, CoreSpec spec) =>
        design is LogicDesign { Regexes.IsEmpty: false } logic ? new(spec.MatcherWidth, logic) : null;

    /// <summary>What it takes more than the plain pipeline, for one matcher.</summary>
    public CostPart Cost(int tagBits, int lutInputs)
    {
        var (columns, beat) = (1 << ColumnBits, tagBits + 1 + (9 * Lanes));
        var flags = Lanes * (columns + (Regexes / columns) + 1);
        var coded = tagBits + (Lanes * Design.CodeBits * Design.LaneSlots);
        var luts = (Lanes * Regexes * 6 / lutInputs) + (flags * 20 / lutInputs) + beat + coded + (2 * Ahead);
        var flipFlops = (Lanes * (Regexes + (2 * columns))) + flags
            + (beat * (Latency - 2)) + (9 * Ahead) + (4 * coded);
        return new CostPart("Look-ahead and regex codes", new AreaEstimate(luts, flipFlops));
    }
}
