using System.Numerics;
using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Golden;

namespace RuleFab.Verification.Oracles;

/// <summary>What a core's codes stand for, and so what it must report of a packet's true matches.</summary>
internal abstract class ResultMeaning
{
    /// <summary>The patterns or rules of a code. Null if there is no such code.</summary>
    public abstract int[]? NamedBy(int code, long epoch);

    public abstract List<Match> Expected(List<Match> truth, long epoch);

    /// <summary>A packet's results, in the order and form of those that are expected.</summary>
    public abstract List<Match> InForm(IEnumerable<Match> reported);

    public abstract bool HasRightFlags(BigInteger user, List<Match> reported);

    /// <summary>The end of a sentence that begins with the packet's number.</summary>
    public abstract string Describe(Match match, string what, long epoch);
}

internal sealed class PatternMeaning(ResultLayout layout, CodeHistory codes) : ResultMeaning
{
    public override int[]? NamedBy(int code, long epoch) =>
        code == layout.CandidateCode ? [Match.Candidate] : codes[epoch].PatternsOf(code);

    public override List<Match> Expected(List<Match> truth, long epoch) => InForm(truth.Where(codes[epoch].Has));

    /// <remarks>Results gathered by packet promise only each pattern's first occurrence.</remarks>
    public override List<Match> InForm(IEnumerable<Match> reported) =>
        [.. layout.Record == ResultLayout.PerPacket ? reported.DistinctBy(match => match.Pattern) : reported];

    public override bool HasRightFlags(BigInteger user, List<Match> reported) => true;

    public override string Describe(Match match, string what, long epoch)
    {
        var rule = codes.RulesOf(match.Pattern).FirstOrDefault() switch
        {
            { Sid: { } sid } => $" (sid {sid})",
            { } named => $" (rule {Wording.Quote(named.Rule)})",
            null => "",
        };
        var when = layout.Epoch is null ? "" : $", epoch {epoch}";
        return $", end {match.End}{when}: {what} {codes.Patterns.TextOf(match.Pattern)}{rule}";
    }
}

/// <summary>For a core of whole rules, whose matches name a rule in place of a pattern.</summary>
internal sealed class RuleMeaning(RuleOracle rules) : ResultMeaning
{
    public override int[]? NamedBy(int code, long epoch) => rules.RulesOf(code);

    public override List<Match> Expected(List<Match> truth, long epoch) => truth;

    public override List<Match> InForm(IEnumerable<Match> reported) => [.. reported.OrderBy(match => match.Pattern)];

    public override bool HasRightFlags(BigInteger user, List<Match> reported) => rules.HasRightFlags(user, reported);

    public override string Describe(Match match, string what, long epoch) => $": {what} {rules.Describe(match)}";
}
