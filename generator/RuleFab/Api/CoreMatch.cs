namespace RuleFab;

/// <summary>What a core has reported: a pattern, a whole rule, or a pre-filter's candidate.</summary>
public sealed class CoreMatch
{
    internal CoreMatch(long end, RulePattern? pattern, IReadOnlyList<RuleIdentity> rules, bool isExact) =>
        (End, Pattern, Rules, IsExact) = (end, pattern, rules, isExact);

    /// <summary>The offset one past its last byte, or 0 for a whole rule.</summary>
    public long End { get; }

    /// <summary>The literal or regex. A whole rule and a candidate have none.</summary>
    public RulePattern? Pattern { get; }

    /// <summary>The rules that hold the pattern, or the one that fired. A candidate has none.</summary>
    public IReadOnlyList<RuleIdentity> Rules { get; }

    /// <summary>If not, it may be a false positive, and the host must confirm it.</summary>
    public bool IsExact { get; }

    /// <summary>For a whole rule: its action, such as <c>alert</c> or <c>drop</c>.</summary>
    public string? Action { get; internal init; }
}
