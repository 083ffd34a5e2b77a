using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Lists;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Selection;

/// <summary>The patterns that a core is to match, and what choosing them left out.</summary>
/// <param name="Patterns">The chosen literals and regexes. There may be none.</param>
/// <param name="RulesWithoutPattern">No match of the core points to these rules: a host must always check them.</param>
/// <param name="ShortPatterns">How many distinct literals were below the minimum length.</param>
/// <param name="Warnings">What a user must know of the choice.</param>
internal sealed record PatternSelection(
    PatternSet Patterns,
    ImmutableArray<Rule> RulesWithoutPattern,
    int ShortPatterns,
    ImmutableArray<Diagnostic> Warnings)
{
    /// <summary>The rules of which a pattern is only a part of a literal.</summary>
    public ImmutableArray<Rule> RulesWithCutPattern { get; private init; } = [];

    public static PatternSelection Of(
        IEnumerable<Rule> rules, MatchMode match, int minLength = 1, int maxLength = int.MaxValue)
    {
        var uses = new List<(Pattern, RuleReference)>();
        var (regexes, regexUses) = (new RegexSelection(match), new List<(RegexPattern, RuleReference)>());
        var withoutPattern = ImmutableArray.CreateBuilder<Rule>();
        var tooShort = new HashSet<Pattern>();
        var (decoded, unseen, cut) = (new List<Rule>(), new List<Rule>(), new List<Rule>());
        foreach (var rule in rules)
        {
            var literals = match == MatchMode.Regexes ? [] : rule.Literals();
            if (minLength > 1)
            {
                tooShort.UnionWith(literals.Where(literal => literal.Length < minLength));
                literals = literals.Where(literal => literal.Length >= minLength);
            }

            var (usesBefore, cannotFire) = (uses.Count + regexUses.Count, false);
            if (match == MatchMode.FastPatterns)
            {
                var chosen = FastPatterns.Choose(rule.Requirement(), minLength);
                cannotFire = chosen is [];
                literals = (chosen ?? []).Select(literal => FastPatterns.Cut(literal.Pattern, maxLength));
                cut.AddRange(chosen?.Any(literal => literal.Pattern.Length > maxLength) == true ? [rule] : []);
                decoded.AddRange(chosen?.Any(literal => literal.Decoded) == true ? [rule] : []);
            }

            var reference = new RuleReference(rule.Name, rule.Sid);
            foreach (var literal in literals)
            {
                uses.Add((literal, reference));
            }

            foreach (var regex in regexes.Of(rule))
            {
                regexUses.Add((regex, reference));
            }

            if (uses.Count + regexUses.Count == usesBefore && !cannotFire)
            {
                withoutPattern.Add(rule);
            }
            else if (match == MatchMode.Contents && rule is not RegexRule && rule.CanFireUnseen())
            {
                unseen.Add(rule);
            }
        }

        List<Diagnostic> warnings = match switch
        {
            MatchMode.Rules => [],
            MatchMode.FastPatterns => [.. withoutPattern.Select(NoFastPattern), .. DecodedBuffers(decoded)],
            _ => [.. NoPattern([.. withoutPattern], match), .. NotOnTheWire(unseen)],
        };
        if (tooShort.Count > 0)
        {
            warnings.Add(LeftOut(tooShort.Count, minLength));
        }

        return new PatternSelection(
            new PatternSet(uses, regexUses),
            withoutPattern.ToImmutable(),
            tooShort.Count,
            [.. warnings, .. regexes.Warnings])
        {
            RulesWithCutPattern = [.. cut],
        };
    }

    /// <summary>The patterns, for a step that cannot do without any.</summary>
    public PatternSet RequirePatterns() => Patterns.IndexLimit > 0
        ? Patterns
        : throw new BadInputException(
            "no-patterns",
            RulesWithoutPattern.FirstOrDefault()?.Location,
            "the rules give no pattern to match",
            ShortPatterns > 0 ? "lower --min-length"
            : RulesWithoutPattern.Any(RegexSelection.HasRegex) ? "add --match regexes, or --match rules"
            : RulesWithoutPattern.Any(rule => rule.Literals().Any()) ? "leave out --match, to match their literals"
            : "add a rule with a literal, such as content:\"text\";");

    private static Diagnostic NoFastPattern(Rule rule) => Diagnostic.Warning(
        "no-fast-pattern",
        rule.Location,
        $"{rule.Describe()} has no usable literal that all its matches hold",
        "have the host check this rule on every packet");

    private static Diagnostic[] DecodedBuffers(List<Rule> rules) => Summary(
        rules,
        "decoded-buffer",
        "with a fast pattern for a buffer such as http_uri, which a sender can spell otherwise on the wire",
        "feed the core decoded data, or have the host check these rules on traffic that is escaped or compressed");

    private static Diagnostic[] NoPattern(List<Rule> rules, MatchMode match) => Summary(
        rules,
        "no-pattern",
        $"with no {(match == MatchMode.Regexes ? "regex" : "literal")}, which nothing here looks for",
        "use --match rules, or have the host check them on every packet; 'rulefab inspect --json' lists them");

    private static Diagnostic[] NotOnTheWire(List<Rule> rules) => Summary(
        rules,
        "literals-not-needed",
        "that can fire where no literal is on the wire as it is written",
        "--match fast-patterns takes literals that the wire holds, and lists the rules that have none");

    /// <summary>One warning for many rules, at the first; none if there is no rule.</summary>
    private static Diagnostic[] Summary(List<Rule> rules, string kind, string what, string remedy)
    {
        const int Named = 3;
        var names = Wording.List(rules.ConvertAll(rule => rule.Describe()), Named);
        var cause = $"there {(rules.Count == 1 ? "is" : "are")} {Wording.Count(rules.Count, "rule")} {what}: {names}";
        return rules.Count > 0 ? [Diagnostic.Warning(kind, rules[0].Location, cause, remedy)] : [];
    }

    private static Diagnostic LeftOut(int patterns, int minLength) => Diagnostic.Warning(
        "left-out",
        null,
        $"left out {Wording.Count(patterns, "pattern")} shorter than {Wording.Count(minLength, "byte")}",
        "lower --min-length to keep them");
}
