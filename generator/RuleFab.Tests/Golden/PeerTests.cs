using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Golden;

/// <summary>A slice of the benchmark <c>peer</c>: one rule set each, on the small captures.</summary>
public class PeerTests
{
    private static List<Packet> Packets =>
        PeerComparison.Packets(PeerComparison.Captures.Where(path => new FileInfo(path).Length < 200_000));

    [LibraryFact(Hyperscan.Library, sharedData: true)]
    public void Every_match_of_a_literal_is_Hyperscans() =>
        AssertAgree(PeerComparison.OfLiterals("rules/snort3-community.rules", Packets));

    [LibraryFact(Hyperscan.Library, sharedData: true)]
    public void Every_match_of_a_regex_is_Hyperscans() =>
        AssertAgree(PeerComparison.OfRegexes("rules/snort-2004", Packets));

    private static void AssertAgree(PeerComparison comparison)
    {
        Assert.Empty(comparison.Differences);
        Assert.InRange(comparison.Matches, 100, long.MaxValue);
    }
}
