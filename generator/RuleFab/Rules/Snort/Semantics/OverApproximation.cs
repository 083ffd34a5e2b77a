using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>What is left of a check whose place, or whose buffer's end, is not known.</summary>
internal static class OverApproximation
{
    /// <summary>A check of the payload that passes wherever this one would, or null if none tells anything.</summary>
    /// <param name="check">As it is written.</param>
    /// <param name="isPlaced">It is known where the check counts from.</param>
    /// <param name="endIsKnown">Its buffer ends where the payload does.</param>
    public static Check? Of(Check check, bool isPlaced, bool endIsKnown) => check switch
    {
        Check.Content { Negated: false } content when isPlaced => content with { AtEnd = false },
        Check.Content { Negated: false } content =>
            new Check.Content(content.Pattern, Negated: false, Start: 0, Length: null, content.AtEnd && endIsKnown),
        Check.Pcre { Negated: false } pcre =>
            pcre with { Regex = Loosened(pcre.Regex, isPlaced), Relative = pcre.Relative && isPlaced },
        _ when !isPlaced => null,

        // Digits may go on behind the buffer's end, and so may what a negated check forbids.
        Check.DataAt { Negated: false }
            or Check.ByteTest { Number.Radix: null }
            or Check.ByteExtract { Number.Radix: null }
            or Check.ByteJump { Number.Radix: null, Origin: JumpOrigin.AfterNumber } => check,
        _ => null,
    };

    /// <summary>Without all that depends on what lies beside a match, which in the payload may be anything.</summary>
    private static RegexNode Loosened(RegexNode root, bool startIsKnown)
    {
        HashSet<int> lost = [.. root.Nodes().OfType<Look>().SelectMany(RegexTree.Nodes).OfType<Capture>()
            .Select(capture => capture.Group)];
        return Loosen(root);

        RegexNode Loosen(RegexNode node) => node switch
        {
            Anchor { Kind: AnchorKind.Start or AnchorKind.LineStart } when startIsKnown => node,
            Anchor or Look => Empty,
            Atomic atomic => Loosen(atomic.Body),
            Conditional fork => Either(Loosen(fork.Yes), Loosen(fork.No)),
            BackReference copy when lost.Contains(copy.Group) => new Repeat(new Bytes(ByteSet.All), 0, null),
            _ => node.Map(Loosen),
        };
    }
}
