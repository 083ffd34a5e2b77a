using RuleFab.Patterns.Regexes;

namespace RuleFab.Automata.Regexes;

/// <summary>Where the matches of a regex may start.</summary>
internal enum RegexOrigin
{
    /// <summary>Anywhere in the packet.</summary>
    Packet,

    /// <summary>Exactly at a cursor. Anchors and look-arounds see the whole packet.</summary>
    Cursor,

    /// <summary>At a cursor or after it. The cursor starts a subject, and nothing before it is seen.</summary>
    Subject,
}

/// <summary>What a circuit is asked of a regex.</summary>
/// <param name="Origin">Where matches start.</param>
/// <param name="AllEnds">If not, the circuit only has to give some end exactly where there is some match.</param>
/// <param name="LookAhead">The bytes after a lane's that it may read. <c>$</c> needs 2, and so all need them.</param>
internal sealed record RegexUse(RegexOrigin Origin, bool AllEnds, int LookAhead);

/// <summary>
/// A regex as an automaton can hold it: classes, sequences, choices, repeats, and look-arounds of bounded reach. It
/// matches wherever the regex does.
/// </summary>
/// <param name="Root">Its tree.</param>
/// <param name="Use">What it is fit for.</param>
/// <param name="IsAnchored">Every match starts where its subject does.</param>
/// <param name="WhyInexact">What makes it match in more places than the regex, or null if it is exact.</param>
internal sealed record RegexPlan(RegexNode Root, RegexUse Use, bool IsAnchored, string? WhyInexact)
{
    public bool IsExact => WhyInexact is null;

    /// <summary>About how many states its circuit has, before any are shared.</summary>
    public long States => OverApproximator.States(Root, inLoop: false);

    public static RegexPlan Of(RegexNode regex, RegexUse use)
    {
        regex = Unfolding.Unfold(regex);
        var approximator = new OverApproximator(regex, use);
        var root = approximator.Lower(use.AllEnds ? regex : Trimming.Tail(regex));
        root = use.Origin == RegexOrigin.Cursor ? root : Trimming.Head(root);
        root = approximator.Fit(Simplifier.Simplify(root));
        return new RegexPlan(root, use, StartsAtStart(root), approximator.Reason);
    }

    private static bool StartsAtStart(RegexNode node) => node switch
    {
        RegexNode.Sequence { Items: [var first, ..] } => StartsAtStart(first),
        RegexNode.Choice choice => choice.Branches.All(StartsAtStart),
        _ => node == LookArounds.AtStart,
    };
}
