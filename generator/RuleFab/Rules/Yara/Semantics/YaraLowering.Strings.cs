using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Hex;
using Lowered = RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Rules.Yara.Semantics;

internal sealed partial class YaraLowering
{
    private const string FullWord = "fullword tests only the match of a regex that YARA prefers";

    private readonly Dictionary<(YaraLogic, int), PlacedString> strings = [];

    private static (int SureUpTo, string Reason)? DoubtOf(List<YaraForm> forms) =>
        forms.Exists(form => form.AsCut is not null) ? (0, YaraForms.OneEnd.Reason)
        : forms.Min(form => form.Reach) is { } reach ? (reach, YaraForms.BeyondReach.Reason)
        : null;

    private Truth Found(int? named, Bounds? start, Scope scope)
    {
        var index = named ?? scope.String;
        var placed = Placed(index, start, scope);
        var found = (placed ?? StringOf(scope.Rule, index)).Occurs;
        found = WhyInexact(index, scope) is { } reason ? new Lowered.OverApproximated(found, reason) : found;
        const string Reason = "the place of a string is computed from the file";
        return placed is null ? new Truth(new Lowered.OverApproximated(found, Reason), Lowered.Unknown(Reason)) : found;
    }

    private bool IsExact(int index, Scope scope) => WhyInexact(index, scope) is null;

    private string? WhyInexact(int index, Scope scope) => scope.Rule.Written.Strings[index] switch
    {
        var one when YaraForms.IsLoose(one, scope.Rule.Written.Namespace.IsYaraX) => YaraForms.LooseBase64.Reason,
        { Modifiers.FullWord: true } when StringOf(scope.Rule, index).Forms.Any(x => x.Regex.FixedLength() is null) =>
            FullWord,
        _ => null,
    };

    /// <summary>Null unless each bound is a constant, or <c>filesize</c> and a constant.</summary>
    private PlacedString? Placed(int index, Bounds? start, Scope scope)
    {
        var placed = StringOf(scope.Rule, index);
        if (start is null)
        {
            return placed;
        }

        var (first, last) = (TermOf(start.Min, scope), TermOf(start.Max, scope));
        if (first is not { IsPlace: true } || last is not { IsPlace: true })
        {
            return null;
        }

        var (firstIsFixed, lastIsFixed) = (first.FileNumber is null, last.FileNumber is null);
        return placed with
        {
            Before = new Interval(firstIsFixed ? Math.Max(first.Constant, 0) : 0, lastIsFixed ? last.Constant : null),
            ToEnd = new Interval(lastIsFixed ? 0 : Math.Max(-last.Constant, 0), firstIsFixed ? null : -first.Constant),
        };
    }

    private PlacedString StringOf(YaraLogic rule, int index)
    {
        if (!strings.TryGetValue((rule, index), out var placed))
        {
            var definition = rule.Written.Strings[index];
            var forms = YaraForms.Of(rule, index).ToList();
            var sought = forms.Select(x => definition.Modifiers.FullWord
                ? new StringForm(HexRegex.FullWord(x.Sought.Regex, x.Wide, x.WordKey), x.Sought.Literal)
                : x.Sought);
            strings[(rule, index)] = placed = new([.. sought], rule.Regexes[index]?.ToString() ?? $"${definition.Name}")
            {
                Doubt = ignoresDoubts ? null : DoubtOf(forms),
            };
        }

        return placed;
    }
}
