using System.Globalization;
using System.Numerics;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Verification.Simulations;

/// <summary>
/// Decodes the result beats of a simulation as a host would, and has the oracle compare each packet's with the golden
/// model. It does not rely on the testbench's own verdict, which the user can edit.
/// </summary>
internal sealed class ResultComparison(Oracle oracle, Action<long, Match> onMatch)
{
    private readonly ResultLayout layout = oracle.Core.Layout;
    private readonly HashSet<long> epochs = [];
    private long epoch = oracle.Core.Epoch;
    private long packet;

    /// <summary>The packets that never reached the core.</summary>
    public HashSet<long> Lost { get; init; } = [];

    public long Matches { get; private set; }

    /// <summary>Those marked as not scanned to their end. The testbench checks that a read did fail.</summary>
    public long FailedPackets { get; private set; }

    /// <summary>Null unless the oracle counts them. They start as those of an empty packet.</summary>
    public CandidateCounts? Candidates { get; private set; } =
        oracle.Compare([], new([], oracle.Core.Epoch)).Candidates;

    public List<FlaggedPacket> Flagged { get; } = [];

    public int Epochs => epochs.Count;

    /// <summary>The first difference, or null.</summary>
    public string? Fault { get; private set; }

    /// <param name="results">The lines of the testbench's <c>results.txt</c>.</param>
    /// <param name="golden">Each packet's true matches.</param>
    public void Run(IEnumerable<string> results, IEnumerable<GoldenPacket> golden)
    {
        using var lines = results.GetEnumerator();
        foreach (var expected in golden)
        {
            if (Lost.Contains(++packet))
            {
                continue;
            }

            var (beats, truth) = (ReadPacket(lines), expected.Truth);
            TakeEpoch(beats, expected);
            var hasWrapped = beats.Exists(beat => beat.Flags.Wrapped);
            var hasFailed = beats is [.., { Flags.Failed: true }];
            var found = oracle.Compare(truth.Matches, new([.. beats.SelectMany(Decode)], epoch, hasWrapped, hasFailed));
            found.Reported.ForEach(match => onMatch(packet, match));
            Matches += found.Matches;
            Candidates = Candidates?.Plus(found.Candidates);
            FailedPackets += hasFailed ? 1 : 0;
            Fault ??= found.Difference is { } difference ? $"packet {packet}{difference}" : null;
            Fault ??= beats is [.., { Last: true }] ? null : $"packet {packet}: its last result never came";
            CheckFlags(beats, truth);
        }

        Fault ??= lines.MoveNext() ? "a result came after the last packet's" : null;
    }

    /// <summary>What the last result of each packet says.</summary>
    public static IEnumerable<ResultFlags> LastFlags(IEnumerable<string> results, ResultLayout layout) =>
        from line in results
        let fields = line.Split(' ')
        where fields is [_, "1", _, _, _]
        select layout.FlagsIn(Hex(fields[2]) ?? 0);

    private static BigInteger? Hex(string text) =>
        BigInteger.TryParse($"0{text}", NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    /// <summary>A reason that shows only at a packet's end may be missing from its earlier results.</summary>
    private void CheckFlags(List<ResultBeat> beats, Truth truth)
    {
        var sure = truth.IsFlaggedLate ? beats.TakeLast(1) : beats;
        Fault ??= sure.All(beat => beat.Flags.Unparsed == truth.IsUnparsed)
            ? null
            : $"packet {packet}: its results must {(truth.IsUnparsed ? "" : "not ")}be flagged as unparsed";
        var labels = sure.Select(beat => beat.Flags.Flow)
            .Concat(beats.Select(beat => beat.Flags.Flow with { Reason = truth.Label.Reason }));
        Fault ??= layout.Flows is null ? null : labels.Where(label => label != truth.Label)
            .Select(label => $"packet {packet}: a result has {label}, and must have {truth.Label}")
            .FirstOrDefault();
        if (beats is [.., { Flags: { Unparsed: true } last }])
        {
            var reason = layout.Flows is null ? truth.Label.Reason : last.Flow.Reason;
            Flagged.Add(new(packet, reason == FlowReason.None ? "update" : NamedReason.NameOf(reason)));
        }
    }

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

            beats.Add(new ResultBeat(!last.IsZero, layout.FlagsIn(user), data));
        }

        return beats;
    }

    /// <summary>A packet has one epoch. It never goes back, and moves on only while an update is under way.</summary>
    private void TakeEpoch(List<ResultBeat> beats, GoldenPacket truth)
    {
        if (beats.Count > 0)
        {
            var carried = beats[0].Flags.Epoch;
            var whole = layout.EpochFrom(epoch, carried);
            if (whole < truth.EarliestEpoch || whole > truth.LatestEpoch || beats.Exists(b => b.Flags.Epoch != carried))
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
        RuleFlags? flags = null;
        foreach (var (end, code) in layout.Decode(beat.Data))
        {
            var patterns = oracle.Decode(code, epoch, beat.Flags.Rule);
            Fault ??= patterns is null
                ? $"packet {packet}, end {end}: the core gave code {code}, which means nothing"
                : null;
            matches.AddRange((patterns ?? []).Select(pattern => new Match(end, pattern)));
            flags ??= matches.Take(1).Select(oracle.FlagsOf).FirstOrDefault();
        }

        Fault ??= beat.Flags.Rule == (flags ?? default)
            ? null
            : $"packet {packet}: a result's flags on tuser are not those of its rule";
        matches.Sort(PacketComparison.Order);
        return matches;
    }

    private sealed record ResultBeat(bool Last, ResultFlags Flags, BigInteger Data);
}
