using RuleFab.Patterns;

namespace RuleFab.Rtl.Codes;

/// <summary>
/// The codes that a core reports. Code 0 is no match. Case-sensitive patterns come first, then <c>nocase</c> ones:
/// neither kind implies the other, so a lane has a slot for each kind that is present.
/// </summary>
internal sealed class MatchCodes
{
    private readonly ImmutableArray<SuffixCode> all;
    private readonly int first;

    /// <summary>The codes from 1 up are left to the set's regexes.</summary>
    public MatchCodes(PatternSet patterns)
    {
        first = 1 + patterns.Regexes.Length;
        var sensitive = SuffixCodes.Assign(patterns.Patterns.Where(pattern => !pattern.NoCase), first);
        var noCase = SuffixCodes.Assign(patterns.Patterns.Where(pattern => pattern.NoCase), first + sensitive.Length);
        Groups = [.. new[] { sensitive, noCase }.Where(group => !group.IsEmpty)];
        all = [.. sensitive, .. noCase];
    }

    /// <summary>The codes of each slot of a lane.</summary>
    public ImmutableArray<ImmutableArray<SuffixCode>> Groups { get; }

    public int Count => all.Length;

    /// <summary>A regex's code is a row and a column, and so has two bits at least.</summary>
    public int Width => Math.Max(Bits.For(first + Count - 1), first > 1 ? 2 : 1);

    /// <summary>The patterns that a code stands for, longest first.</summary>
    public IEnumerable<Pattern> PatternsOf(int code)
    {
        for (int? next = code; next is { } present; next = all[present - first].Suffix)
        {
            yield return all[present - first].Literal;
        }
    }
}
