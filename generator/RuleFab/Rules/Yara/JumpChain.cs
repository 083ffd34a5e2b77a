using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Hex;

namespace RuleFab.Rules.Yara;

/// <summary>
/// A string as YARA cuts it at its long jumps, such as <c>[0-300]</c> and <c>.{0,300}?</c>. It finds each piece alone,
/// and then only measures the distances, so its reach bounds a piece and not the whole.
/// </summary>
/// <param name="Pieces">One more than there are jumps.</param>
/// <param name="Jumps">Each lies after the piece of its index.</param>
internal sealed record JumpChain(ImmutableArray<RegexNode> Pieces, ImmutableArray<RegexNode.Repeat> Jumps)
{
    /// <summary>YARA's <c>YR_STRING_CHAINING_THRESHOLD</c>.</summary>
    private const int LongestUncut = 200;

    /// <summary>YARA's <c>RE_MAX_RANGE</c>, which it takes for the missing bound of <c>{n,}</c>.</summary>
    private const int LongestCount = 32_767;

    public static JumpChain Of(RegexNode regex, Func<RegexNode, bool> mayBeJump)
    {
        List<List<RegexNode>> pieces = [[]];
        List<RegexNode.Repeat> jumps = [];
        foreach (var item in regex.Items())
        {
            if (item is RegexNode.Repeat { Lazy: true, Max: null or > LongestUncut } jump
                && mayBeJump(jump) && pieces[^1].Count > 0)
            {
                jumps.Add(jump);
                pieces.Add([]);
            }
            else
            {
                pieces[^1].Add(item);
            }
        }

        var chain = new JumpChain([.. pieces.Select(items => RegexNode.Concat(items))], [.. jumps]);
        return chain.Pieces.All(piece => piece.MinLength() > 0) ? chain : new JumpChain([regex], []);
    }

    /// <summary>A regex's pieces at their distances. Those count bytes, also if it is wide, and pass line breaks.</summary>
    public RegexNode Join(IEnumerable<RegexNode> pieces) => RegexNode.Concat(pieces.Zip(
        Jumps.Select(jump => HexRegex.Gap(jump.Min, jump.Max ?? LongestCount)).Append(RegexNode.Empty),
        (piece, gap) => RegexNode.Concat(piece, gap)));
}
