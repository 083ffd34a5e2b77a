using System.Runtime.InteropServices;
using RuleFab.CoreFolders.Stored;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Stages.Results;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>A core must report each end of each literal and regex, or with deduplication each one's first.</summary>
internal class PatternOracle(StoredCore core, CodeHistory codes, int reach) : Oracle(core, codes)
{
    /// <summary>About the bytes of the examples of regexes that the sweep takes as its patterns.</summary>
    private const int ExampleBytes = 100;

    private readonly FlowModel literals = new(new LiteralModel(codes.Patterns, reach));
    private readonly RegexModel regexes = codes.NewRegexModel();

    /// <summary>The bits of an end that a result holds.</summary>
    protected long EndMask => (1L << Core.Layout.Offset.Bits) - 1;

    public override IEnumerable<Transfer> Brief() => Stimulus.Short(Codes.Patterns, Core.Width);

    public override IEnumerable<Transfer> Directed(int seed) => Stimulus.Thorough(Codes.Patterns, Core.Width, seed);

    public override ImmutableArray<Pattern> Texts(int seed) =>
        [.. Codes.Patterns.Patterns.Union(new RegexExamples(seed).Of(Codes.Patterns.Regexes, ExampleBytes))];

    public override IEnumerable<Transfer> Sweep(int seed, long bytes)
    {
        var sweep = new Sweep(Texts(seed), Core.Width, seed);
        var probes = sweep.Probes(Core.Spec.EngineSettings.SliceBits);

        // An offset that has wrapped twice is where it began, and the flag must still be set.
        var twoWraps = 2 * (EndMask + 1);
        return twoWraps <= bytes / 4 ? probes.Prepend(sweep.Past((int)twoWraps)) : probes;
    }

    public override List<Match> Expect(Transfer packet, long number = 1)
    {
        List<Match> matches = [];
        literals.Search(packet.Bytes.Span, packet.Flow ?? new FlowTag(0, Clears: true), matches.Add);
        regexes.AddMatches(packet.Bytes.Span, matches, $"in packet {number}");
        return matches;
    }

    public override void ClearFlows() => literals.ClearAll();

    public override IEnumerable<(long End, int Code)> Encode(List<Match> truth)
    {
        var table = Codes[Codes.FirstEpoch];
        return Deduplicated(table.Encode(truth.FindAll(table.Has)), slot => slot.Code);
    }

    public override bool Wraps(long offset) => offset > EndMask;

    public override int[]? Decode(int code, long epoch, RuleFlags flags = default) => Codes[epoch].PatternsOf(code);

    public sealed override PacketComparison Compare(List<Match> truth, ReportedPacket packet) =>
        CompareInOrder(InOrder(truth.Where(Codes[packet.Epoch].Has)), InOrder(packet.Matches), packet);

    protected virtual PacketComparison CompareInOrder(List<Match> expected, List<Match> reported, ReportedPacket packet)
    {
        // A wrapped offset has lost its high bits. Where the low ones are right, it stands for the true end.
        List<Match> whole = [.. reported];
        for (var index = 0; packet.HasWrapped && index < Math.Min(reported.Count, expected.Count); index++)
        {
            if (((expected[index].End ^ reported[index].End) & EndMask) == 0)
            {
                whole[index] = reported[index] with { End = expected[index].End };
            }
        }

        expected = packet.HasFailed ? [.. expected.Intersect(whole)] : expected;
        var comparison = PacketComparison.Of(expected, whole, (match, what) => Describe(match, what, packet.Epoch));
        return comparison with { Reported = reported };
    }

    private IEnumerable<T> Deduplicated<T>(IEnumerable<T> all, Func<T, int> key) =>
        Core.Layout.Record == ResultLayout.PerPacket ? all.DistinctBy(key) : all;

    /// <summary>
    /// Codes of one end have no order, and may come in several records. The order of the ends is left to be checked.
    /// </summary>
    private List<Match> InOrder(IEnumerable<Match> all)
    {
        List<Match> matches = [.. Deduplicated(all, match => match.Pattern)];
        for (int first = 0, next = 1; first < matches.Count; next++)
        {
            if (next == matches.Count || ((matches[next].End ^ matches[first].End) & EndMask) != 0)
            {
                CollectionsMarshal.AsSpan(matches)[first..next]
                    .Sort((a, b) => (a.Pattern, a.End).CompareTo((b.Pattern, b.End)));
                first = next;
            }
        }

        return matches;
    }

    private string Describe(Match match, string what, long epoch)
    {
        var rule = Codes.RulesOf(match.Pattern).FirstOrDefault() switch
        {
            { Sid: { } sid } => $" (sid {sid})",
            { } named => $" (rule {Wording.Quote(named.Rule)})",
            null => "",
        };
        var when = Core.Layout.Epoch is null ? "" : $", epoch {epoch}";
        return $", end {match.End}{when}: {what} {Codes.Patterns.TextOf(match.Pattern)}{rule}";
    }
}
