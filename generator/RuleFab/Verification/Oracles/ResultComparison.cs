using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Verification.Simulations;

namespace RuleFab.Verification.Oracles;

/// <summary>
/// Decodes the result beats of a simulation as a host would, through the manifest, and compares them with the golden
/// model. It does not rely on the testbench's own verdict, which the user can edit.
/// </summary>
internal sealed class ResultComparison(
    ResultLayout layout, ResultMeaning meaning, long firstEpoch, Action<long, Match> onMatch)
{
    private readonly HashSet<long> epochs = [];
    private long epoch = firstEpoch;
    private long packet;

    /// <summary>The packets that never reached the core.</summary>
    public HashSet<long> Lost { get; init; } = [];

    public long Matches { get; private set; }

    /// <summary>Those marked as not scanned to their end. The testbench checks that a read did fail.</summary>
    public long FailedPackets { get; private set; }

    /// <summary>Null unless the core is a pre-filter.</summary>
    public CandidateCounts? Candidates { get; private set; } = layout.CandidateCode is null ? null : new(0, 0);

    public int Epochs => epochs.Count;

    /// <summary>The first difference, or null.</summary>
    public string? Fault { get; private set; }

    /// <param name="results">The lines of the testbench's <c>results.txt</c>.</param>
    /// <param name="golden">Each packet's true matches.</param>
    public void Run(IEnumerable<string> results, IEnumerable<GoldenPacket> golden)
    {
        using var lines = results.GetEnumerator();
        foreach (var truth in golden)
        {
            if (Lost.Contains(++packet))
            {
                continue;
            }

            var beats = ReadPacket(lines);
            TakeEpoch(beats, truth);
            var expected = ByPatternAtEachEnd(meaning.Expected(truth.Matches, epoch));
            var reported = ByPatternAtEachEnd(meaning.InForm(beats.SelectMany(Decode)));
            TakeCandidates(reported, expected, beats);
            Unwrap(reported, expected, beats);
            if (beats is [.., var last] && layout.Failed?.Read(last.User) == 1)
            {
                FailedPackets++;
                expected = [.. expected.Intersect(reported)];
            }

            Matches += reported.Count;
            reported.ForEach(match => onMatch(packet, match));
            Fault ??= FirstDifference(expected, reported);
            Fault ??= beats is [.., { Last: true }] ? null : $"packet {packet}: its last result never came";
        }

        Fault ??= lines.MoveNext() ? "a result came after the last packet's" : null;
    }

    private static BigInteger? Hex(string text) =>
        BigInteger.TryParse($"0{text}", NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    private static int Order(Match a, Match b) => (a.End, a.Pattern).CompareTo((b.End, b.Pattern));

    private List<ResultBeat> ReadPacket(IEnumerator<string> lines)
    {
        var beats = new List<ResultBeat>();
        while (beats is not [.., { Last: true }] && lines.MoveNext())
        {
            if (lines.Current.Split(' ').Select(Hex).ToList() is not [_, { } last, { } user, { } data, _])
            {
                Fault ??= $"packet {packet}: the testbench wrote {Wording.Quote(lines.Current)} in place of a result";
                break;
            }

            beats.Add(new ResultBeat(!last.IsZero, user, data));
        }

        return beats;
    }

    /// <summary>A packet has one epoch. It never goes back, and moves on only while an update is under way.</summary>
    private void TakeEpoch(List<ResultBeat> beats, GoldenPacket truth)
    {
        if (layout.Epoch is { } field && beats.Count > 0)
        {
            var carried = field.Read(beats[0].User);
            var whole = epoch + ((carried - epoch) & ((1L << field.Bits) - 1));
            if (whole < truth.EarliestEpoch
                || whole > truth.LatestEpoch
                || beats.Exists(b => field.Read(b.User) != carried))
            {
                Fault ??= $"packet {packet}: its results carry epoch {carried}, or several, "
                    + $"and must carry one from {Math.Max(epoch, truth.EarliestEpoch)} to {truth.LatestEpoch}";
                return;
            }

            epoch = whole;
        }

        epochs.Add(epoch);
    }

    private List<Match> Decode(ResultBeat beat)
    {
        var matches = new List<Match>();
        foreach (var (end, code) in layout.Decode(beat.Data))
        {
            var patterns = meaning.NamedBy(code, epoch);
            Fault ??= patterns is null
                ? $"packet {packet}, end {end}: the core gave code {code}, which means nothing"
                : null;
            matches.AddRange((patterns ?? []).Select(pattern => new Match(end, pattern)));
        }

        Fault ??= meaning.HasRightFlags(beat.User, matches)
            ? null
            : $"packet {packet}: a result's flags on tuser are not those of its rule";
        matches.Sort(Order);
        return matches;
    }

    /// <summary>
    /// Codes of one end have no order, and may come in several records. The order of the ends is left to be checked.
    /// </summary>
    private List<Match> ByPatternAtEachEnd(List<Match> matches)
    {
        var known = (1L << layout.Offset.Bits) - 1;
        for (int first = 0, next = 1; first < matches.Count; next++)
        {
            if (next == matches.Count || ((matches[next].End ^ matches[first].End) & known) != 0)
            {
                CollectionsMarshal.AsSpan(matches)[first..next]
                    .Sort((a, b) => (a.Pattern, a.End).CompareTo((b.Pattern, b.End)));
                first = next;
            }
        }

        return matches;
    }

    /// <summary>
    /// A wrapped offset has lost its high bits. Where the low ones are right, it gets those of the true end.
    /// </summary>
    private void Unwrap(List<Match> reported, List<Match> expected, List<ResultBeat> beats)
    {
        if (HasWrapped(beats))
        {
            for (var index = 0; index < Math.Min(reported.Count, expected.Count); index++)
            {
                if ((expected[index].End - reported[index].End) % (1L << layout.Offset.Bits) == 0)
                {
                    reported[index] = reported[index] with { End = expected[index].End };
                }
            }
        }
    }

    private bool HasWrapped(List<ResultBeat> beats) => beats.Exists(beat => layout.Wrapped.Read(beat.User) != 0);

    /// <summary>A candidate answers for all that ends where it is. The rest must still be exact.</summary>
    private void TakeCandidates(List<Match> reported, List<Match> expected, List<ResultBeat> beats)
    {
        if (Candidates is var (total, falseAlarms))
        {
            var known = HasWrapped(beats) ? (1L << layout.Offset.Bits) - 1 : -1;
            var candidates = reported.FindAll(match => match.Pattern == Match.Candidate);
            HashSet<long> Ends(List<Match> matches) => [.. matches.Select(match => match.End & known)];
            var (covered, trueEnds) = (Ends(candidates), Ends(expected));
            candidates.ForEach(candidate => onMatch(packet, candidate));
            Candidates = new CandidateCounts(
                total + candidates.Count, falseAlarms + candidates.Count(one => !trueEnds.Contains(one.End & known)));
            reported.RemoveAll(match => covered.Contains(match.End & known));
            Matches += expected.RemoveAll(match => covered.Contains(match.End & known));
        }
    }

    private string? FirstDifference(List<Match> expected, List<Match> reported)
    {
        var same = expected.Zip(reported).TakeWhile(pair => pair.First == pair.Second).Count();
        if (same < expected.Count && (same == reported.Count || Order(expected[same], reported[same]) < 0))
        {
            return Describe(expected[same], "the core missed");
        }

        return same < reported.Count ? Describe(reported[same], "the core wrongly reported") : null;
    }

    private string Describe(Match match, string what) => $"packet {packet}{meaning.Describe(match, what, epoch)}";

    private sealed record ResultBeat(bool Last, BigInteger User, BigInteger Data);
}
