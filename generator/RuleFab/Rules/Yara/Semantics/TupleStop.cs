namespace RuleFab.Rules.Yara.Semantics;

/// <summary>When YARA-X stops going through a tuple. If it gets to the end, it has the other verdict.</summary>
/// <param name="CountsTrue">It counts the items that are true, or else those that are false.</param>
/// <param name="Needed">It stops at this count.</param>
/// <param name="Verdict">What it has then.</param>
internal readonly record struct TupleStop(bool CountsTrue, long Needed, bool Verdict)
{
    public static TupleStop Of(Quantifier quantifier, long amount, int items) =>
        quantifier is Quantifier.All ? new(CountsTrue: false, Needed: 1, Verdict: false)
        : Integers.Quota(quantifier, amount, items) is (var least, > 0) ? new(CountsTrue: true, least, Verdict: true)
        : new(CountsTrue: true, Needed: 1, Verdict: false);
}
