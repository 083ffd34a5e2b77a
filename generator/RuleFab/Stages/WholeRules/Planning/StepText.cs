using System.Diagnostics;
using System.Text.Json;
using RuleFab.Rules.Conditions;
using static System.FormattableString;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>Steps in words, for the reader of the HDL.</summary>
internal static class StepText
{
    public static string Of(IEnumerable<Step> steps) => string.Join(", ", steps.Select(Of));

    public static string Of(Step step) => step switch
    {
        Step.Planned planned => Of(planned.Meaning),
        Step.Find find => $"{find.Pattern} after {Of(find.Start)}",
        Step.Lacks lacks => $"no {lacks.Pattern} after {Of(lacks.Start)}",
        Step.Move move => $"skip {Of(move.Bytes)}",
        Step.Either either => $"({string.Join(" or ", either.Branches.Select(branch => Of(branch)))})",
        Step.Match match => match.Text,
        Step.Search search => search.Text,
        Step.Misses misses => $"no {misses.Text}",
        Step.Remaining remaining => $"{Of(remaining.Bytes)} bytes left",
        Step.Byte one => Invariant($"{(one.Negated ? "no " : "")}{one.Set} after {one.Offset}"),
        Step.Jump jump => $"jump by {Of(jump.Number)}",
        Step.Test test => $"{Of(test.Number)} {Sign(test)} {test.Value}",
        _ => throw new UnreachableException(),
    };

    private static string Sign(Step.Test test) => test.Relation switch
    {
        Relation.Equal => test.Negated ? "!=" : "=",
        Relation.Less => test.Negated ? ">=" : "<",
        Relation.Greater => test.Negated ? "<=" : ">",
        _ => test.Negated ? "!&" : "&",
    };

    private static string Of(Number number) =>
        Invariant($"the {number.Bytes}-byte {Of(number.Form)} number after {number.Offset}")
        + (number.Mask == ulong.MaxValue ? "" : $" under 0x{number.Mask:x}");

    private static string Of(NumberForm form) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{form}");

    private static string Of(Interval bytes) => Invariant(bytes switch
    {
        { IsSingle: true } => (FormattableString)$"{bytes.Min}",
        { Max: null } => $"{bytes.Min} or more",
        _ => $"{bytes.Min} to {bytes.Max}",
    });
}
