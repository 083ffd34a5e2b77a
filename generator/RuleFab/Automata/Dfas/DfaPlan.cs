using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Automata.Dfas;

/// <summary>A regex, or a wider one, whose automaton has no more than so many states.</summary>
/// <param name="Plan">What was built, and why that is not the regex itself.</param>
/// <param name="Dfa">Its automaton.</param>
internal sealed record DfaPlan(RegexPlan Plan, Dfa Dfa)
{
    private const string TooLarge = "too many states";

    /// <summary>The counts to which repeats are cut, one after the other, until the automaton fits.</summary>
    private static readonly int[] Cuts = [32, 6, 1];

    /// <summary>It never fails: at the worst, what is built matches everywhere.</summary>
    /// <param name="regex">Any tree.</param>
    /// <param name="use">Where not all ends are asked for, the automaton stops at the first match.</param>
    /// <param name="mostStates">At least 4.</param>
    public static DfaPlan Of(RegexNode regex, RegexUse use, int mostStates)
    {
        var plan = RegexPlan.Of(regex, use);
        plan = Changed(plan, WithoutLooks(plan.Root, LooksFarBack), "look-behind of several bytes");
        var wider = Cuts.Select(count => Cut(plan.Root, count))
            .Concat([WithoutLooks(Cut(plan.Root, 1), look => look != LookArounds.AtStart), Empty]);
        return wider.Prepend(plan.Root)
            .Distinct()
            .Select(root => Together([root], use, mostStates) is { } dfa
                ? new DfaPlan(Changed(plan, root, TooLarge), dfa)
                : null)
            .First(built => built is not null)!;
    }

    /// <summary>One automaton for the roots of several plans. Null if it has more states.</summary>
    public static Dfa? Together(IReadOnlyList<RegexNode> roots, RegexUse use, int mostStates) =>
        roots.Sum(root => root.Positions() + root.WrittenOutSize()) > 16L * mostStates
            ? null
            : SubsetConstruction.Build(new Nfa(roots), stopsAtFirst: !use.AllEnds, mostStates);

    private static RegexPlan Changed(RegexPlan plan, RegexNode root, string reason) =>
        root == plan.Root ? plan : plan with { Root = root, WhyInexact = plan.WhyInexact ?? reason };

    private static bool LooksFarBack(Look look) =>
        look.Nodes().Any(node => node is Look { Behind: true, Body: not Bytes });

    private static RegexNode WithoutLooks(RegexNode node, Func<Look, bool> goes) => node is Look look
        ? goes(look) ? Empty : look
        : node.Map(child => WithoutLooks(child, goes));

    /// <summary>Under a negation wider would be narrower, so look-arounds stay as they are.</summary>
    private static RegexNode Cut(RegexNode node, int count) => node switch
    {
        Look => node,
        Repeat repeat when (repeat.Max ?? repeat.Min) > count =>
            new Repeat(Cut(repeat.Body, count), Math.Min(repeat.Min, count), null),
        _ => node.Map(child => Cut(child, count)),
    };
}
