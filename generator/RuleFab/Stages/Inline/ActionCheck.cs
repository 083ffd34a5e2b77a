using RuleFab.Diagnostics;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.Inline;

/// <summary>Finds the rules whose action an inline core cannot carry out as they are written.</summary>
internal sealed class ActionCheck(InlineStage inline, Demands demands)
{
    private const string Kind = "inline-action";
    private const string Choices =
        "--set on_candidate=mark if a host confirms marked frames, or on_candidate=drop to accept false positives";

    /// <summary>Some result drops its frame. In a core of literals, no result tells its rule's action.</summary>
    public bool Drops => inline.OnMatch == FrameAction.Drop || (demands.AreRulesWhole && demands.Rules.Any(SaysDrop));

    /// <summary>One for each cause, with a line for each of its rules.</summary>
    public IEnumerable<Diagnostic> Refusals()
    {
        var drops = Drops;
        return
            from rule in demands.Rules
            let obstacle = (demands.AreRulesWhole ? InWholeRules(rule, drops) : InLiterals(rule)) ?? InRewriting(rule)
            where obstacle is not null
            group rule by obstacle into same
            select Refusal(same.Key, [.. same]);
    }

    private static bool SaysDrop(RuleCoverage rule) => FlagsOf(rule).Drop;

    private static RuleFlags FlagsOf(RuleCoverage rule) => RuleFlags.Of(Coverage.Exact, rule.Rule.Action);

    private static Diagnostic Refusal(Obstacle obstacle, List<RuleCoverage> rules)
    {
        var sids = rules.TrueForAll(rule => rule.Rule.Sid is not null) && obstacle.NamesSids
            ? $" with --exclude-sids {string.Join(',', rules.Select(rule => rule.Rule.Sid))}"
            : "";
        var cause = $"{Wording.Count(rules.Count, "rule")} {obstacle.Cause}";
        return Diagnostic.Error(Kind, rules[0].Rule.Location, cause, obstacle.Remedy + sids) with
        {
            Details = [.. rules.Select(Line)],
        };
    }

    private static string Line(RuleCoverage rule) =>
        $"{rule.Rule.Location}: {rule.Rule.Describe()}{(rule.Reasons.IsEmpty ? "" : ": ")}"
        + string.Join("; ", rule.Reasons);

    private Obstacle? InWholeRules(RuleCoverage rule, bool drops) => FlagsOf(rule) switch
    {
        _ when rule.Class == RuleCoverage.Exact => null,
        { Drop: true } when rule.Class == RuleCoverage.Unsupported => Obstacle.Unseen,
        _ when inline.OnCandidate != CandidateAction.Refuse => null,
        { Pass: true } => drops ? Obstacle.UnsurePass : null,
        { Drop: var says } => says || inline.OnMatch == FrameAction.Drop ? Obstacle.UnsureDrop : null,
    };

    private Obstacle? InLiterals(RuleCoverage rule)
    {
        var isSure = rule.Rule.IsItsPattern && rule.Class != RuleCoverage.Unsupported && rule.Reasons.IsEmpty;
        return (SaysDrop(rule), inline.OnMatch) switch
        {
            (_, FrameAction.Drop) when rule.Rule is SnortRule => Obstacle.SnortContent,
            (_, FrameAction.Drop) => isSure || inline.OnCandidate == CandidateAction.Drop ? null : Obstacle.Literal,
            (false, _) => null,
            _ when rule.Class == RuleCoverage.Unsupported => Obstacle.Unseen,
            (_, FrameAction.Mark) when inline.OnCandidate == CandidateAction.Mark => null,
            _ => Obstacle.NoActions,
        };
    }

    private Obstacle? InRewriting(RuleCoverage rule) =>
        rule.Rule is SnortRule snort && (snort.Action == "rewrite" || snort.ArgumentOf("replace") is not null)
        && !SaysDrop(rule) && inline.OnCandidate == CandidateAction.Refuse
            ? Obstacle.Rewrite
            : null;

    /// <param name="Cause">It follows a count of rules.</param>
    /// <param name="Remedy">What to do.</param>
    /// <param name="NamesSids">The remedy goes on with the flag that leaves the rules out.</param>
    private sealed record Obstacle(string Cause, string Remedy, bool NamesSids = false)
    {
        public static Obstacle Unseen { get; } = new(
            "should drop, but the core would report no frame",
            "leave them to the host",
            NamesSids: true);

        public static Obstacle UnsureDrop { get; } = new("should drop, but the core cannot decide when", Choices);

        public static Obstacle UnsurePass { get; } = new(
            "should shield frames from drops, but the core cannot decide which",
            "--set on_candidate=mark if a host confirms marked frames, or on_candidate=drop to shield none");

        public static Obstacle NoActions { get; } = new(
            "should drop, but a core of literals cannot tell when",
            "use --match rules, or --set on_candidate=mark with on_match=mark if a host confirms marked frames");

        public static Obstacle Rewrite { get; } = new(
            "should rewrite frames, which no core does", "--set on_candidate=mark if a host rewrites marked frames");

        public static Obstacle SnortContent { get; } = new(
            "would drop a frame for any one content under on_match=drop, a negated one too",
            "use --match rules, or leave on_match at mark");

        public static Obstacle Literal { get; } = new(
            "would drop the wrong frames under on_match=drop, as the core sees only literals",
            "use --match rules, leave on_match at mark, or --set on_candidate=drop to accept false positives");
    }
}
