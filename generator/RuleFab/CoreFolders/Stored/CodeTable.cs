using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.CoreFolders.Stored;

/// <summary>The table between codes and patterns of one epoch, in both directions.</summary>
internal sealed class CodeTable
{
    private readonly PatternSet patterns;
    private readonly Dictionary<int, int[]> patternsOfCode;

    /// <summary>By pattern: a code whose longest it is, or 0 if this epoch lacks it.</summary>
    private readonly int[] codeOfLongest;

    /// <param name="patterns">Those of every epoch. Matches name a pattern by its index here.</param>
    /// <param name="codes">Each code with its patterns, longest first.</param>
    /// <param name="regexes">The regex of each code that has one.</param>
    public CodeTable(
        PatternSet patterns,
        IEnumerable<(int Code, IEnumerable<Pattern> Patterns)> codes,
        IEnumerable<KeyValuePair<int, RegexPattern>> regexes)
    {
        this.patterns = patterns;
        patternsOfCode = codes.ToDictionary(
            entry => entry.Code, entry => entry.Patterns.Select(patterns.IndexOf).ToArray());
        foreach (var (code, regex) in regexes)
        {
            patternsOfCode[code] = [patterns.IndexOfRegex(regex)];
        }

        codeOfLongest = new int[patterns.IndexLimit];
        foreach (var (code, named) in patternsOfCode)
        {
            codeOfLongest[named[0]] = code;
        }
    }

    public bool Has(Match match) => codeOfLongest[match.Pattern] != 0;

    /// <summary>The patterns of a code, or null if there is no such code.</summary>
    public int[]? PatternsOf(int code) => patternsOfCode.GetValueOrDefault(code);

    /// <summary>
    /// The codes that stand for these matches: at each end, that of the longest literal of each case rule, and then
    /// those of the regexes, in their order.
    /// </summary>
    public IEnumerable<(long End, int Code)> Encode(List<Match> matches)
    {
        for (var next = 0; next < matches.Count;)
        {
            var end = matches[next].End;
            int[] longest = [-1, -1];
            for (; next < matches.Count && matches[next].End == end && IsLiteral(matches[next]); next++)
            {
                var pattern = matches[next].Pattern;
                ref var best = ref longest[patterns[pattern].NoCase ? 1 : 0];
                best = best < 0 || patterns[pattern].Length > patterns[best].Length ? pattern : best;
            }

            foreach (var pattern in longest.Where(pattern => pattern >= 0))
            {
                yield return (end, codeOfLongest[pattern]);
            }

            var regexes = matches.Skip(next).TakeWhile(match => match.End == end);
            foreach (var code in regexes.Select(match => codeOfLongest[match.Pattern]).Order())
            {
                next++;
                yield return (end, code);
            }
        }
    }

    private bool IsLiteral(Match match) => match.Pattern < patterns.Count;
}
