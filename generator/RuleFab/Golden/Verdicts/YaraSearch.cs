using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara.Semantics;

namespace RuleFab.Golden.Verdicts;

/// <summary>Finds one YARA string, in all its forms, in packets.</summary>
internal sealed class YaraSearch(IEnumerable<YaraForm> forms, bool fullWord)
{
    /// <summary>YARA keeps no more matches of one string.</summary>
    private const int MostMatches = 1_000_000;

    private readonly (YaraForm Form, StringSearch Search, StringSearch? AsCut)[] searches =
    [
        .. forms.Select(form =>
            (form, new StringSearch(form.Sought), form.AsCut is { } cut ? new StringSearch(cut) : null)),
    ];

    public YaraMatches In(Subject subject)
    {
        var (possible, sure) = (new List<RegexMatch>(), new List<RegexMatch>());
        Caveat? doubt = null;
        foreach (var (form, search, asCut) in searches)
        {
            var found = search.AtEachStart(subject, fullWord ? int.MaxValue : MostMatches);
            found.RemoveAll(match => fullWord && !MayBeFullWord(match, form, subject.Bytes));
            var joined = asCut is null || found.Count == 0
                ? found
                : [.. found.Intersect(asCut.AtEachStart(subject, MostMatches))];
            possible.AddRange(found);
            sure.AddRange(form.IsLoose ? [] : WithinReach(joined, form, search, subject));
            doubt ??= found.Exists(match => IsFar(match, form)) ? YaraForms.BeyondReach
                : joined.Count < found.Count ? YaraForms.OneEnd
                : null;
        }

        var reach = searches.Min(one => one.Form.Reach) ?? int.MaxValue;
        var matches = new YaraMatches(InOrder(possible), InOrder(sure), reach) { Doubt = doubt };

        // In place of those that it overlooks, YARA keeps later ones, which were not sought.
        if (matches.Possible.Count == MostMatches && possible.Count != sure.Count)
        {
            subject.Budget.GiveUp();
        }

        return matches;
    }

    private static List<RegexMatch> InOrder(List<RegexMatch> matches) =>
        [.. matches.DistinctBy(match => match.Start).OrderBy(match => match.Start).Take(MostMatches)];

    private static bool IsFar(RegexMatch match, YaraForm form) => match.End - match.Start > form.Reach;

    /// <summary>YARA looks beside the match that it prefers, and tries no other. A far one it may end sooner.</summary>
    private static bool MayBeFullWord(RegexMatch match, YaraForm form, ReadOnlySpan<byte> bytes) =>
        !IsLetter(bytes, match.Start - (form.Wide ? 2 : 1), form)
        && (!IsLetter(bytes, match.End, form) || (IsFar(match, form) && form.Sought.Regex.FixedLength() is null));

    private static bool IsLetter(ReadOnlySpan<byte> bytes, int at, YaraForm form) =>
        at >= 0 && bytes[at..] is [var first, .. var rest]
        && char.IsAsciiLetterOrDigit((char)(first ^ form.WordKey))
        && (!form.Wide || (rest is [var second, ..] && second == form.WordKey));

    /// <summary>Where the preferred match is too long, a shorter one from the same start will do.</summary>
    private List<RegexMatch> WithinReach(List<RegexMatch> found, YaraForm form, StringSearch search, Subject subject)
    {
        List<int> far = [.. found.Where(match => IsFar(match, form)).Select(match => match.Start)];
        if (far.Count == 0)
        {
            return found;
        }

        HashSet<int> saved = fullWord ? [] : [.. search.WithShortMatch(subject, far, form.Reach!.Value)];
        return found.FindAll(match => !IsFar(match, form) || saved.Contains(match.Start));
    }
}
