using RuleFab.Golden;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>What a core gave for one packet, decoded.</summary>
/// <param name="Matches">In the order of its results.</param>
/// <param name="Epoch">That of its table of codes.</param>
/// <param name="HasWrapped">Its ends have lost their high bits.</param>
/// <param name="HasFailed">The core says that it did not scan the packet to its end.</param>
internal sealed record ReportedPacket(List<Match> Matches, long Epoch, bool HasWrapped = false, bool HasFailed = false);

/// <summary>The places that a pre-filter passed, and those of them where no pattern ends.</summary>
internal sealed record CandidateCounts(long Total, long FalsePositives)
{
    public CandidateCounts Plus(CandidateCounts? more) =>
        new(Total + (more?.Total ?? 0), FalsePositives + (more?.FalsePositives ?? 0));
}

/// <summary>How one packet's results compare with its true matches.</summary>
/// <param name="Reported">As a host would take them.</param>
/// <param name="Matches">How many matches they answer for.</param>
/// <param name="Difference">The first, as the end of a sentence that begins with the packet's number; or null.</param>
internal sealed record PacketComparison(List<Match> Reported, long Matches, string? Difference)
{
    /// <summary>Null unless the core is a pre-filter.</summary>
    public CandidateCounts? Candidates { get; init; }

    /// <param name="expected">What must be reported.</param>
    /// <param name="reported">What was, in the same order.</param>
    /// <param name="describe">Words a match, and what the core did with it, as a <see cref="Difference"/>.</param>
    public static PacketComparison Of(List<Match> expected, List<Match> reported, Func<Match, string, string> describe)
    {
        var same = expected.Zip(reported).TakeWhile(pair => pair.First == pair.Second).Count();
        var difference = same < expected.Count && (same == reported.Count || Order(expected[same], reported[same]) < 0)
            ? describe(expected[same], "the core missed")
            : same < reported.Count ? describe(reported[same], "the core wrongly reported") : null;
        return new PacketComparison(reported, reported.Count, difference);
    }

    public static int Order(Match a, Match b) => (a.End, a.Pattern).CompareTo((b.End, b.Pattern));
}
