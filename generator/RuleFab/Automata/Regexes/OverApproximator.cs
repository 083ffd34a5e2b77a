using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Automata.Regexes;

/// <summary>
/// Rewrites a regex into what an automaton can hold: exactly where it can, and else into something that matches more.
/// </summary>
/// <param name="regex">The whole regex, in which references find their groups.</param>
/// <param name="use">What the circuit may read.</param>
internal sealed class OverApproximator(RegexNode regex, RegexUse use)
{
    /// <summary>The bytes that a look-behind may read.</summary>
    public const int LookBehind = 64;

    /// <summary>The states that the copies of one repeat, or of one group for a reference, may have together.</summary>
    public const int CopiedStates = 512;

    /// <summary>The bytes that a repeat of a group may span, if shift registers count it.</summary>
    public const int ShiftedBytes = 1 << 17;

    private static readonly Repeat Anything = new(new Bytes(ByteSet.All), 0, null);

    private readonly ILookup<int, RegexNode> groups =
        regex.Nodes().OfType<Capture>().ToLookup(capture => capture.Group, capture => capture.Body);

    /// <summary>What is left for all the copies of groups that stand in for references.</summary>
    private long room = 8 * CopiedStates;

    /// <summary>The first thing that was over-approximated.</summary>
    public string? Reason { get; private set; }

    /// <summary>Leaves no group, anchor, reference or condition.</summary>
    /// <param name="node">A part of the regex.</param>
    /// <param name="taken">The fewest bytes that a thread has taken when it gets there.</param>
    public RegexNode Lower(RegexNode node, long taken = 0) => node switch
    {
        Sequence sequence => Concat(InTurn(sequence.Items, taken)),
        Repeat repeat => new Repeat(Lower(repeat.Body, taken), repeat.Min, repeat.Max),
        Capture capture => Lower(capture.Body, taken),
        Anchor anchor => LookArounds.Of(anchor.Kind),
        Look look => Buildable(look, taken),
        Atomic atomic => Lower(WithoutAtomic(atomic.Body), taken),
        BackReference reference => OverApproximate("back-reference", Lower(Like(reference))),

        // The test is needed twice, so tests inside tests would double at each level.
        Conditional { Test: Look test } fork when !test.Nodes().Any(inner => inner is Conditional) =>
            Lower(Either(Concat(test, fork.Yes), Concat(test with { Negated = !test.Negated }, fork.No)), taken),
        Conditional fork => OverApproximate("condition", Lower(Either(fork.Yes, fork.No), taken)),
        _ => node.Map(child => Lower(child, taken)),
    };

    /// <summary>Turns a repeat into a loop if it would take too many copies.</summary>
    public RegexNode Fit(RegexNode node, bool inLoop = false)
    {
        if (node is not Repeat repeat)
        {
            return node is Look ? node : node.Map(child => Fit(child, inLoop));
        }

        var fitted = repeat with { Body = Fit(repeat.Body, inLoop || repeat.Max is null) };
        if ((repeat.Max ?? repeat.Min) <= 1 || States(fitted, inLoop) <= CopiedStates)
        {
            return fitted;
        }

        var body = inLoop || repeat.Max is null ? fitted.Body : Fit(repeat.Body, inLoop: true);
        var rounds = (int)Math.Max(1, CopiedStates / 8 / Math.Max(1, States(body, inLoop: true)));
        return OverApproximate("long repeat of a group", new Repeat(body, Math.Min(repeat.Min, rounds), null));
    }

    /// <summary>Outside a loop, too many copies of a group of one length give way to shift registers.</summary>
    public static bool IsShifted(Repeat repeat) =>
        repeat.Body is not Bytes
        && (repeat.Max ?? repeat.Min) is > 1 and var copies
        && repeat.Body.FixedLength() is > 0 and var length
        && (long)copies * length is > CopiedStates / 2 and <= ShiftedBytes
        && !repeat.Body.Nodes().Any(node => node is Look);

    /// <summary>A counted repeat of a class is one, unless it is in a loop.</summary>
    public static long States(RegexNode node, bool inLoop) => node switch
    {
        Bytes or Look => 1,
        Repeat { Body: Bytes } when !inLoop => 1,
        Repeat repeat when !inLoop && IsShifted(repeat) => 1 + States(repeat.Body, inLoop: repeat.Max is null),
        Repeat repeat => (repeat.Max ?? Math.Max(1, repeat.Min)) * States(repeat.Body, inLoop || repeat.Max is null),
        _ => node.Children().Sum(child => States(child, inLoop)),
    };

    private RegexNode OverApproximate(string reason, RegexNode wider)
    {
        Reason ??= reason;
        return wider;
    }

    private IEnumerable<RegexNode> InTurn(ImmutableArray<RegexNode> items, long taken)
    {
        foreach (var item in items)
        {
            yield return Lower(item, taken);
            taken += item.MinLength();
        }
    }

    /// <summary>A possessive repeat of a class ends where the class or its count does.</summary>
    private RegexNode WithoutAtomic(RegexNode body) => body switch
    {
        _ when body.FixedLength() is not null => body,
        Repeat { Body: Bytes, Lazy: true } run => run with { Max = run.Min },
        Repeat { Body: Bytes bytes } run => Either(
            Concat(run, LookArounds.Ahead(bytes.Set, negated: true)),
            run.Max is { } max ? run with { Min = max } : Never),
        _ => OverApproximate("atomic group", body),
    };

    private RegexNode Buildable(Look look, long taken)
    {
        // Under a negation wider would be narrower, so a look-around is built exactly or not at all.
        var before = Reason;
        Reason = null;
        var body = look.Behind ? look.Body : Trimming.Tail(look.Body, bounded: true);
        var lowered = look with { Body = Lower(body, taken: int.MaxValue) };
        var (back, forward) = lowered.Reach();
        var fault = Reason
            ?? (forward > use.LookAhead ? "long look-ahead"
                : back > LookBehind ? "long look-behind"
                : use.Origin == RegexOrigin.Subject && back > Math.Max(1, taken) ? "look-behind in a relative regex"
                : null);
        Reason = before;
        return fault is null ? lowered : OverApproximate(fault, Empty);
    }

    /// <summary>All that the group can have matched, wherever it stood.</summary>
    private RegexNode Like(BackReference reference)
    {
        var group = Either(groups[reference.Group]);
        var size = room > 0 ? group.WrittenOutSize() : long.MaxValue;
        room -= Math.Min(size, CopiedStates);
        return size > CopiedStates ? Anything : Loosened(group);

        RegexNode Loosened(RegexNode node) => node switch
        {
            Bytes bytes when reference.NoCase => new Bytes(bytes.Set.WithBothCases()),
            Look or Anchor => Empty,
            BackReference => Anything,
            Atomic atomic => Loosened(atomic.Body),
            Conditional fork => Loosened(Either(fork.Yes, fork.No)),
            _ => node.Map(Loosened),
        };
    }
}
