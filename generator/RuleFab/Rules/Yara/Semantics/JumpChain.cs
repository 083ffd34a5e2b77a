using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Rules.Yara.Semantics;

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

    private static readonly RegexNode AnyByte = new RegexNode.Bytes(ByteSet.All);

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

    /// <summary>A regex's jumps count bytes, also if it is wide, and pass line breaks.</summary>
    public JumpChain AsDistances() => this with
    {
        Jumps = [.. Jumps.Select(jump => jump with { Body = AnyByte, Max = jump.Max ?? LongestCount })],
    };

    public JumpChain Map(Func<RegexNode, RegexNode> change) => this with { Pieces = [.. Pieces.Select(change)] };

    public RegexNode Joined() =>
        RegexNode.Concat([.. Pieces.Zip(Jumps, (piece, jump) => RegexNode.Concat(piece, jump)), Pieces[^1]]);

    /// <summary>YARA measures a jump from one end of the piece before it. Null if that can lose no match.</summary>
    public RegexNode? FromPreferredEnds() => Pieces.Zip(Jumps, MayLose).Contains(true)
        ? Map(piece => new RegexNode.Atomic(piece)).Joined()
        : null;

    /// <summary>Hex with no alternatives ends as soon as it can, which suits a jump with no bound.</summary>
    private static bool MayLose(RegexNode piece, RegexNode.Repeat jump) =>
        piece.FixedLength() is null && (jump.Max is not null || piece.Items().Any(item => item is RegexNode.Choice));
}
