using RuleFab.CoreFolders.Stored;
using RuleFab.Golden;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>For a pre-filter. A candidate answers for all that ends where it is. The rest must be exact.</summary>
internal sealed class CandidateOracle(StoredCore core, CodeHistory codes, int reach) : PatternOracle(core, codes, reach)
{
    public override int[]? Decode(int code, long epoch, RuleFlags flags = default) =>
        code == Core.Layout.CandidateCode ? [Match.Candidate] : base.Decode(code, epoch);

    protected override PacketComparison CompareInOrder(
        List<Match> expected, List<Match> reported, ReportedPacket packet)
    {
        long EndOf(Match match) => packet.HasWrapped ? match.End & EndMask : match.End;
        var candidates = reported.FindAll(match => match.Pattern == Match.Candidate);
        var (covered, trueEnds) = (candidates.Select(EndOf).ToHashSet(), expected.Select(EndOf).ToHashSet());
        reported.RemoveAll(match => covered.Contains(EndOf(match)));
        var answered = expected.RemoveAll(match => covered.Contains(EndOf(match)));
        var rest = base.CompareInOrder(expected, reported, packet);
        return new PacketComparison([.. candidates, .. rest.Reported], answered + rest.Matches, rest.Difference)
        {
            Candidates = new(candidates.Count, candidates.Count(one => !trueEnds.Contains(EndOf(one)))),
        };
    }
}
