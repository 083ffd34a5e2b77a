using RuleFab.Patterns;

namespace RuleFab.Rtl.Codes;

/// <summary>A literal's code, and the code of the longest other literal that is a suffix of it.</summary>
internal sealed record SuffixCode(Pattern Literal, int Code, int? Suffix);

internal static class SuffixCodes
{
    private static readonly Comparer<byte[]> ByBytes = Comparer<byte[]>.Create((a, b) => a.SequenceCompareTo(b));

    /// <summary>
    /// Numbers literals that have one case rule. Those that end at one byte are all suffixes of the longest, so its
    /// code names them all. Sorting by reversed bytes puts each literal soon after its suffixes, which keeps the
    /// <see cref="SuffixEncoder"/> small.
    /// </summary>
    public static ImmutableArray<SuffixCode> Assign(IEnumerable<Pattern> literals, int firstCode)
    {
        var codes = ImmutableArray.CreateBuilder<SuffixCode>();
        var suffixes = new Stack<SuffixCode>();
        foreach (var literal in literals.OrderBy(literal => literal.Bytes.Reverse().ToArray(), ByBytes))
        {
            while (suffixes.TryPeek(out var top) && !literal.Bytes.AsSpan().EndsWith(top.Literal.Bytes.AsSpan()))
            {
                suffixes.Pop();
            }

            var code = new SuffixCode(
                literal, firstCode + codes.Count, suffixes.Count > 0 ? suffixes.Peek().Code : null);
            codes.Add(code);
            suffixes.Push(code);
        }

        return codes.ToImmutable();
    }
}
