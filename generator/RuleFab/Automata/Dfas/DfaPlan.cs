using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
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

    /// <summary>The bytes at the start of a match that are still tested, where cutting repeats is not enough.</summary>
    private static readonly int[] Heads = [128, 64, 32, 16, 8, 6, 4, 3, 2, 1];

    private static readonly Repeat Anything = new(new Bytes(ByteSet.All), 0, null);

    private static readonly Look Dollar = LookArounds.Of(AnchorKind.EndOrFinalBreak);

    /// <summary>It never fails: at the worst, what is built matches everywhere.</summary>
    /// <param name="regex">Any tree.</param>
    /// <param name="use">Where not all ends are asked for, the automaton stops at the first match.</param>
    /// <param name="mostStates">At least 4.</param>
    /// <param name="isPrompt">Each end has a lag of 1, or of 2 where the subject's end decides a $.</param>
    /// <param name="fits">A further test of the automaton's size.</param>
    public static DfaPlan Of(
        RegexNode regex, RegexUse use, int mostStates, bool isPrompt = false, Func<Dfa, bool>? fits = null)
    {
        RegexNode InTime(RegexNode root) => isPrompt ? WithoutLateLooks(root, rest: 0) : root;

        var plan = RegexPlan.Of(regex, use);
        plan = Changed(plan, WithoutLooks(plan.Root, LooksFarBack), "look-behind of several bytes");
        plan = Changed(plan, InTime(plan.Root), "long look-ahead");
        var plain = WithoutLooks(Cut(plan.Root, 1), look => look != LookArounds.AtStart);
        return Cuts.Select(count => InTime(Cut(plan.Root, count)))
            .Prepend(plan.Root)
            .Append(plain)
            .Concat(Heads.Select(bytes => Concat(Head(plain, bytes), Anything)))
            .Append(Empty)
            .Distinct()
            .Select(root => Together([root], use, mostStates) is { } dfa && fits?.Invoke(dfa) != false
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

    /// <summary>Drops the look-aheads that read over a byte past a match, which has at least so many more.</summary>
    private static RegexNode WithoutLateLooks(RegexNode node, long rest)
    {
        if (node is not Sequence sequence)
        {
            return node is Look look
                ? look == Dollar || look.Reach().Forward <= rest + 1 ? look : Empty
                : node.Map(child => WithoutLateLooks(child, rest));
        }

        var items = new Stack<RegexNode>();
        foreach (var item in sequence.Items.Reverse())
        {
            items.Push(WithoutLateLooks(item, rest));
            rest += item.MinLength();
        }

        return items.SequenceEqual(sequence.Items) ? node : Concat(items);
    }

    /// <summary>What every match starts with. Each branch is cut off once it must have taken so many bytes.</summary>
    private static RegexNode Head(RegexNode node, int bytes)
    {
        List<RegexNode> kept = [];
        foreach (var item in node.Items())
        {
            if (item.MinLength() >= bytes)
            {
                var last = item is Repeat repeat ? Head(repeat.Body, bytes) : item.Map(branch => Head(branch, bytes));
                return Concat([.. kept, last]);
            }

            kept.Add(item);
            bytes -= item.MinLength();
        }

        return node is Choice ? node.Map(branch => Head(branch, bytes + node.MinLength())) : node;
    }

    /// <summary>Under a negation wider would be narrower, so look-arounds stay as they are.</summary>
    private static RegexNode Cut(RegexNode node, int count) => node switch
    {
        Look => node,
        Repeat repeat when (repeat.Max ?? repeat.Min) > count =>
            new Repeat(Cut(repeat.Body, count), Math.Min(repeat.Min, count), null),
        _ => node.Map(child => Cut(child, count)),
    };
}
