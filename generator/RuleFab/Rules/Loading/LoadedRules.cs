using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Rules.Selection;

namespace RuleFab.Rules.Loading;

/// <summary>The whole front end: from paths to rules, and on to the patterns that a core is to match.</summary>
internal sealed record LoadedRules(RuleSet RuleSet, MatchMode Match, PatternSelection Selection)
{
    public IEnumerable<Diagnostic> Warnings => [.. RuleSet.LeftOut.Invalid, .. RuleSet.Warnings, .. Selection.Warnings];

    /// <summary>The patterns, for a step that cannot do without any. Whole rules can.</summary>
    public PatternSet RequirePatterns() => Match == MatchMode.Rules ? Selection.Patterns : Selection.RequirePatterns();

    /// <summary>Reads files, folders and archives; the path <c>-</c> is standard input.</summary>
    /// <exception cref="BadInputException">The input has errors, or no rule.</exception>
    public static LoadedRules Load(IEnumerable<string> paths, RuleOptions options)
    {
        if (options is { Match: MatchMode.Rules, MinLength: > 1 })
        {
            throw new BadInputException(
                "conflicting-flags", null, "whole rules need all their literals", "leave out --min-length");
        }

        if (options.MaxLength < int.MaxValue
            && (options.Match != MatchMode.FastPatterns || options.MaxLength < options.MinLength))
        {
            throw new BadInputException(
                "conflicting-flags",
                null,
                "only fast patterns can be cut, and to no less than --min-length",
                "use --max-length with --match fast-patterns");
        }

        var rules = RuleLoader.Load(paths, options);
        return new LoadedRules(
            rules,
            options.Match,
            PatternSelection.Of(rules.Rules, options.Match, options.MinLength, options.MaxLength));
    }
}
