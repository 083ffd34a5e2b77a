using System.Globalization;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Traffic;

namespace RuleFab.Cli;

/// <summary>Matches as a table for people. As in <see cref="MatchJson"/>, each pattern's part is made once.</summary>
internal sealed class MatchText(PatternSet patterns)
{
    private const int PatternColumn = 24;

    private readonly string?[] tails = new string?[patterns.IndexLimit];
    private bool hasHeading;

    public void Write(TextWriter output, long packet, Origin? origin, Match match)
    {
        if (!hasHeading)
        {
            output.WriteLine($"{"packet",8} {"end",8}  {"pattern",-PatternColumn}  rule");
            hasHeading = true;
        }

        Span<char> head = stackalloc char[64];
        head.TryWrite(CultureInfo.InvariantCulture, $"{packet,8} {match.End,8}  ", out var length);
        output.Write(head[..length]);
        output.Write(tails[match.Pattern] ??= Tail(match.Pattern));
        output.WriteLine(OriginText.Suffix(origin, packet));
    }

    private static string Describe(RuleReference rule) =>
        PrintableText.Of(rule.Sid is { } sid ? FormattableString.Invariant($"[{sid}] {rule.Name}") : rule.Name);

    private string Tail(int pattern)
    {
        var rules = patterns.RulesOf(pattern) switch
        {
            [] => "",
            [var only] => Describe(only),
            var many => $"{Describe(many[0])} (and {Wording.Number(many.Length - 1)} more)",
        };
        return $"{patterns.TextOf(pattern),-PatternColumn}  {rules}".TrimEnd();
    }
}
