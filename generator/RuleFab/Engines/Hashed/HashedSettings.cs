using RuleFab.Engines.Hashed.Models;
using RuleFab.Patterns;

namespace RuleFab.Engines.Hashed;

internal sealed record HashedSettings : ReloadableSettings
{
    public const int MostWindows = 8;

    public static Engine Engine { get; } = new(
        "hashed",
        "A filter in every lane and a few exact checkers, for tens of thousands of patterns on a wide bus",
        Widths: [64, 8, 16, 32],
        Tuned: new HashedSettings(),
        Paper: null)
    {
        Stalls = true,
        Simulated = new LaneWork(Bytes: 500, Slowdown: 5),
    };

    [Setting("Check every candidate; off, the core is a pre-filter that never misses and never stalls")]
    public bool Confirm { get; init; } = true;

    [Setting("Patterns of up to so many bytes are matched directly, in every lane", Min = 3, Max = 7)]
    public int ShortBytes { get; init; } = 4;

    [Setting("The most windows of different lengths that the filter looks at", Min = 1, Max = MostWindows)]
    public int Windows { get; init; } = 5;

    [Setting("The filter is sized to pass one in so many places of random bytes", Min = 2, Max = 1_000_000)]
    public int FilterOdds { get; init; } = 30;

    [Setting("The lanes that share a checker", Min = 4, Max = 64, IsPowerOfTwo = true)]
    public int CheckerLanes { get; init; } = 8;

    [Setting("Beats that can wait for the checkers before the input is held back", Min = 8, Max = 3072)]
    public int Backlog { get; init; } = 384;

    [Setting("Copies of the tables; traffic waits for an update with 1, so --reloadable takes 2", Min = 1, Max = 2)]
    public int Banks { get; init; } = 1;

    [Setting("The percent by which an update may grow the tables; 25 for whole rules", Min = 0, Max = 1000)]
    public int Spare { get; init; } = 10;

    [Setting(CaseRules.BothHelp)]
    public bool BothCases { get; init; }

    /// <summary>Ordinary traffic, by which to choose windows. It changes the rate, and never a match.</summary>
    public ImmutableArray<ReadOnlyMemory<byte>> Sample { get; private init; } = [];

    public override EngineSettings WithSample(ImmutableArray<ReadOnlyMemory<byte>> packets) =>
        this with { Sample = packets };

    public override EngineSettings NeverHolding() => this with { Banks = 2 };

    public override EngineSettings ForRuleTables() => this with { Spare = 25 };

    public override (int Banks, int Spare) Reserve => (Banks, Spare);

    public override Design Compile(PatternSet patterns, int width) =>
        Tuned(settings => HashedCompiler.Compile(patterns, settings, width)).ToDesign();

    public override UpdatePlan Update(
        Loadable hardware, ImmutableSortedDictionary<int, Pattern> codes, PatternSet patterns, int width) =>
        HashedUpdate.Plan(hardware, codes, patterns, this, width);

    /// <summary>Counting windows is only a guide, so the sample's tables must also do better on it.</summary>
    public HashedTables Tuned(Func<HashedSettings, HashedTables> compile) => Sample.IsEmpty
        ? compile(this)
        : new[] { this with { Sample = [] }, this }
            .Select(compile)
            .MinBy(tables => CycleModel.Run(tables, Sample).Work)!;

    public int Grown(int count, int least) => Room.Grown(count, Spare, least);
}
