using RuleFab.Automata.Regexes;
using RuleFab.Rules.Hex;

namespace RuleFab.Golden.Verdicts;

/// <summary>Finds one form of a string in packets.</summary>
internal sealed class StringSearch(StringForm form)
{
    /// <summary>Bounds the memory of a search. One that reaches it is given up.</summary>
    private const int MostKept = 1 << 24;

    private RegexMatcher Matcher => field ??= new RegexMatcher(form.Regex);

    public bool Occurs(Subject subject) => AtEachStart(subject, limit: 1).Count > 0;

    /// <summary>In order, the preferred match of each start from the first to the last that has one.</summary>
    public List<RegexMatch> AtEachStart(Subject subject, int limit, long first = 0, long last = int.MaxValue)
    {
        var found = form.IsLiteral
            ? Occurrences(subject, Math.Min(limit, MostKept), first, last)
            : Matches(subject, first > 0 ? MostKept : Math.Min(limit, MostKept));
        if (found.Count == MostKept)
        {
            subject.Budget.GiveUp();
        }

        return [.. found.Where(match => match.Start >= first && match.Start <= last).Take(limit)];
    }

    /// <summary>Those of these rising starts that were found to have a match of at most so many bytes.</summary>
    public ImmutableArray<int> WithShortMatch(Subject subject, List<int> starts, int longest) =>
        subject.Budget.IsSpent
            ? []
            : subject.Budget.Count(Matcher.WithShortMatch(subject.Bytes, starts, longest), subject.Length);

    private List<RegexMatch> Occurrences(Subject subject, int limit, long first, long last)
    {
        List<RegexMatch> found = [];
        while (found.Count < limit && !subject.Budget.IsSpent
            && subject.IndexOf(form.Literal!, first, last) is >= 0 and var start)
        {
            found.Add(new RegexMatch(start, start + form.Literal!.Length));
            first = start + 1;
        }

        return found;
    }

    private List<RegexMatch> Matches(Subject subject, int limit) =>
        subject.Budget.IsSpent || (form.Literal is { } needed && subject.IndexOf(needed) < 0)
            ? []
            : [.. subject.Budget.Count(Matcher.AtEachStart(subject.Bytes, limit), subject.Length)];
}
