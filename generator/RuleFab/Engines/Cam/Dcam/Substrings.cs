using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.Cam.Dcam;

/// <summary>A run of positions in the text of <see cref="Substrings"/>.</summary>
internal readonly record struct Stretch(int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>
/// All patterns as one text, and a trie of what they could share: every single byte, and every substring that occurs
/// twice. A substring is named by its index, and comes after its prefixes.
/// </summary>
internal sealed class Substrings
{
    public const int None = -1;

    /// <summary>A longer repeat is shared as several words.</summary>
    public const int LongestWord = 32;

    /// <summary>Longer patterns are cut, so that the search takes time in proportion to the text.</summary>
    public const int LongestPiece = 128;

    private const int NoCaseFlag = 0x100;

    /// <summary>By position: its byte, and whether that is a <c>nocase</c> letter.</summary>
    private readonly int[] symbols;
    private readonly int[] pieceAt;
    private readonly int[] longestAt;

    /// <summary>Positions in the order of the text that follows them, so each substring's are together.</summary>
    private readonly int[] sorted;
    private readonly Node[] nodes;

    public Substrings(PatternSet patterns, WordSharing sharing)
    {
        symbols = [.. patterns.Patterns.SelectMany(pattern => pattern.Bytes.Select(value => Symbol(value, pattern)))];
        PiecesOfPatterns = [.. Cut(patterns)];
        Pieces = [.. PiecesOfPatterns.SelectMany(pattern => pattern.Pieces)];
        pieceAt = new int[symbols.Length];
        foreach (var (index, piece) in Pieces.Index())
        {
            pieceAt.AsSpan(piece.Start, piece.Length).Fill(index);
        }

        longestAt = new int[symbols.Length];
        sorted = [.. Enumerable.Range(0, symbols.Length)];
        nodes = BuildTrie(sharing);
    }

    public ImmutableArray<Stretch> Pieces { get; }

    public ImmutableArray<(Pattern Pattern, ImmutableArray<Stretch> Pieces)> PiecesOfPatterns { get; }

    public int TextLength => symbols.Length;

    public int Count => nodes.Length;

    public int PieceAt(int position) => pieceAt[position];

    /// <summary>The longest substring that starts at a position. The others are its prefixes.</summary>
    public int LongestAt(int position) => longestAt[position];

    /// <summary>The substring without its last byte, or <see cref="None"/>.</summary>
    public int PrefixOf(int substring) => nodes[substring].Prefix;

    public int LengthOf(int substring) => nodes[substring].Length;

    /// <summary>Whether the same byte follows it everywhere, so that a longer substring has all its uses.</summary>
    public bool IsExtensible(int substring) => nodes[substring].IsExtensible;

    public ReadOnlySpan<int> StartsOf(int substring) => sorted.AsSpan(nodes[substring].First, nodes[substring].Count);

    /// <summary>One of its occurrences, which stands for all.</summary>
    public Stretch HomeOf(int substring) => new(sorted[nodes[substring].First], nodes[substring].Length);

    public Pattern TextOf(Stretch stretch)
    {
        var run = symbols[stretch.Start..stretch.End];
        return new Pattern([.. run.Select(symbol => (byte)symbol)], run.Any(symbol => symbol >= NoCaseFlag));
    }

    private static int Symbol(byte value, Pattern pattern) =>
        ByteDecoder.MaskOf(value, pattern.NoCase) == 0xff ? value : value | NoCaseFlag;

    private static IEnumerable<(Pattern Pattern, ImmutableArray<Stretch> Pieces)> Cut(PatternSet patterns)
    {
        var start = 0;
        foreach (var pattern in patterns.Patterns)
        {
            var pieces = Enumerable.Range(start, pattern.Length).Chunk(LongestPiece);
            yield return (pattern, [.. pieces.Select(piece => new Stretch(piece[0], piece.Length))]);
            start += pattern.Length;
        }
    }

    /// <summary>Breadth first: sorts the occurrences of each substring by the byte that follows them.</summary>
    private Node[] BuildTrie(WordSharing sharing)
    {
        var trie = new List<Node>();
        var following = new int[symbols.Length];
        for (var prefix = None; prefix < trie.Count; prefix++)
        {
            var (_, length, first, count) = prefix == None ? new Node(None, 0, 0, symbols.Length) : trie[prefix];
            var starts = sorted.AsSpan(first, count);
            var next = following.AsSpan(first, count);
            for (var index = 0; index < count; index++)
            {
                longestAt[starts[index]] = prefix;
                next[index] = MayGrow(starts[index], length, sharing) ? symbols[starts[index] + length] : None;
            }

            next.Sort(starts);
            if (length > 1 && next[0] != None && next[0] == next[^1])
            {
                trie[prefix] = trie[prefix] with { IsExtensible = true };
            }

            for (int index = 0, run; index < count; index += run)
            {
                run = next[index..].IndexOfAnyExcept(next[index]) is var other and >= 0 ? other : count - index;
                if (next[index] != None && (run > 1 || length == 0))
                {
                    trie.Add(new Node(prefix, length + 1, first + index, run));
                }
            }
        }

        return [.. trie];
    }

    private bool MayGrow(int start, int length, WordSharing sharing)
    {
        var piece = Pieces[pieceAt[start]];
        var isShared = sharing == WordSharing.Substrings || (sharing == WordSharing.Prefixes && start == piece.Start);
        return length == 0 || (isShared && length < LongestWord && start + length < piece.End);
    }

    /// <summary>A substring, whose occurrences are a range of <see cref="sorted"/>.</summary>
    private readonly record struct Node(int Prefix, int Length, int First, int Count)
    {
        public bool IsExtensible { get; init; }
    }
}
