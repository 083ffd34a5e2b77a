using RuleFab.Diagnostics;

namespace RuleFab.Patterns.Regexes;

/// <summary>
/// Reads a regex that a core folder holds. 0.1.0 took three forms that PCRE refuses for plain characters, and built
/// them so: <c>[:digit:]</c> outside a class, <c>[.a.]</c> or <c>[=a=]</c>, and <c>\N{</c>. A backslash says the same.
/// </summary>
internal static class StoredRegex
{
    /// <summary>Each takes a parse of its own, and no real regex has so many.</summary>
    private const int MostRepairs = 100;

    /// <exception cref="BadInputException">No release could have built it.</exception>
    public static RegexPattern Parse(string slashed)
    {
        for (var repairs = 0; ; repairs++)
        {
            try
            {
                return RegexPattern.ParseSlashed(slashed, new SourceLocation("", Line: 1, Column: 1));
            }
            catch (BadInputException fault) when (repairs < MostRepairs && MarkOf(slashed, fault) is { } mark)
            {
                slashed = slashed.Insert(mark, @"\");
            }
        }
    }

    private static int? MarkOf(string slashed, BadInputException fault)
    {
        var start = Math.Clamp((fault.Errors[0].Location?.Column ?? 0) - 1, 0, slashed.Length);
        return slashed.AsSpan(start) switch
        {
            ['[', ':' or '.' or '=', ..] => start + 1,
            ['\\', 'N', '{', ..] => start + 2,
            _ => null,
        };
    }
}
