using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Matching;

/// <summary>Turns the hits of regexes into codes, one after another where several end together.</summary>
/// <param name="Design">A matcher with regexes.</param>
/// <param name="Hits">Those regexes.</param>
/// <param name="Lanes">Its width.</param>
internal sealed record RegexCodes(Design Design, RegexHits Hits, int Lanes)
{
    public static StageTraits Traits { get; } =
        new() { Stalls = true, WhyNoMatcherProof = "there is no specification of regexes" };

    /// <summary>The bytes that the matcher is shown after a beat.</summary>
    public int Ahead => Hits.Ahead;

    /// <summary>The wait for those, and then two serialisers with a buffer between.</summary>
    public int Latency => Bits.DivideUp(Ahead, Lanes) + 3;

    private int Count => Hits.Count;

    private int ColumnBits => Math.Max(1, Bits.For(Count) / 2);

    /// <summary>Regexes end together only in a byte that all end in.</summary>
    private int MostTogether => Hits.Regexes.SelectMany(one => one.Plan.Root.LastBytes().Members)
        .CountBy(value => value)
        .Select(count => count.Value)
        .Append(1)
        .Max();

    /// <summary>Null if the matcher has no regexes.</summary>
    public static RegexCodes? Of(Blueprint plan) =>
        plan.Design.RegexHits is { } hits ? new(plan.Design, hits, plan.Lanes) : null;

    /// <summary>What it takes: the codes of the literals, the lanes that have one, and the hits.</summary>
    public BeatStream WithHits(BeatStream codes) => codes.With(new("found", Lanes)).With(new("hits", Count * Lanes));

    public BeatStream Connect(CoreBuilder core, BeatStream input, string suffix)
    {
        var shape = ResultStage.CodesOf(input["codes"].Bits, input.Tag).With(new("more"));
        var output = core.Top.NewStream($"coded{suffix}", shape);
        core.Use("common/skid", "common/serialiser");
        core.Place(
            new("stages/matching/regex_codes"),
            new()
            {
                ["LANES"] = Lanes,
                ["LANE_CODE"] = core.Plan.LaneCode,
                ["CODE_BITS"] = Design.CodeBits,
                ["REGEXES"] = Count,
                ["ROW_BITS"] = Math.Max(1, Bits.For(Count) - ColumnBits),
                ["COLUMN_BITS"] = ColumnBits,
                ["TAG_BITS"] = input.Tag.Bits,
            },
            [.. input.Join("in", "codes found hits tag last valid ready"), .. output.Join("out", ResultStage.Codes)],
            $"regex_codes{suffix}");
        core.Cost(fabric => [Cost(input.Tag.Bits, fabric.LutInputs)]);
        return output;
    }

    /// <summary>Says what the regexes mean for the whole core.</summary>
    public void Describe(CoreBuilder core)
    {
        var (literals, patterns) = (core.Throughput, core.Plan.Patterns);
        core.Throughput = new Throughput(
            Lanes / (1.0 + (Lanes * (MostTogether - 1))),
            traffic => literals.Cycles(traffic) + traffic.RegexWaits(patterns),
            core.Plan.Replicas > 1
                ? literals.Words
                : $"{Lanes}, while the sink is ready. A byte at which n regexes end takes n - 1 cycles more");
        var stored = new Lazy<ImmutableArray<ManifestRegex>>(() => ManifestRegex.Of(patterns, Hits));
        core.Manifest.Regexes = () => stored.Value;
        core.Codes.Add(() => stored.Value.Select(regex => regex.Meaning()));

        var inexact = Hits.Regexes.Count(one => !one.Plan.IsExact);
        core.Manual.Facts["regexes"] =
            $"{Wording.Number(Hits.Regexes.Length)}, of which the host must confirm {Wording.Number(inexact)}";
        if (inexact > 0)
        {
            core.Reporting = core.Reporting with { FalsePositives = "a regex had to be over-approximated" };
        }
    }

    private CostPart Cost(int tagBits, int lutInputs)
    {
        var (columns, beat) = (1 << ColumnBits, tagBits + 1 + (9 * Lanes));
        var flags = Lanes * (columns + (Count / columns) + 1);
        var coded = tagBits + (Lanes * Design.CodeBits * Design.LaneSlots);
        var luts = (Lanes * Count * 6 / lutInputs) + (flags * 20 / lutInputs) + beat + coded + (2 * Ahead);
        var flipFlops = (Lanes * (Count + (2 * columns))) + flags
            + (beat * (Latency - 1)) + (9 * Ahead) + (4 * coded);
        return new CostPart("Look-ahead and regex codes", new AreaEstimate(luts, flipFlops));
    }
}
