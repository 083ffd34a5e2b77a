using RuleFab.Patterns.Regexes;

namespace RuleFab.Patterns;

/// <summary>What a user needs to find a rule again.</summary>
/// <param name="Name">Its <c>msg</c> or name.</param>
/// <param name="Sid">Its <c>sid</c>, where the dialect has one.</param>
internal sealed record RuleReference(string Name, long? Sid);

/// <summary>
/// Distinct patterns in <see cref="Pattern.Order"/>, each with all the rules that hold it. The rest of the library
/// names a pattern by its index here. The indexes from <see cref="Count"/> on are those of the regexes.
/// </summary>
internal sealed class PatternSet
{
    private readonly ImmutableArray<ImmutableArray<RuleReference>> rules;

    /// <summary>Patterns that belong to no rule.</summary>
    public PatternSet(IEnumerable<Pattern> patterns, IEnumerable<RegexPattern>? regexes = null)
    {
        Patterns = [.. patterns.Distinct().Order(Pattern.Order)];
        Regexes = [.. (regexes ?? []).Distinct().Order(RegexPattern.Order)];
        rules = [.. Enumerable.Repeat(ImmutableArray<RuleReference>.Empty, IndexLimit)];
    }

    public PatternSet(
        IEnumerable<(Pattern Pattern, RuleReference Rule)> uses,
        params IEnumerable<(RegexPattern Regex, RuleReference Rule)> regexUses)
    {
        var groups = uses.GroupBy(use => use.Pattern, use => use.Rule).OrderBy(g => g.Key, Pattern.Order).ToList();
        var regexes = regexUses.ToLookup(use => use.Regex, use => use.Rule);
        Patterns = [.. groups.Select(group => group.Key)];
        Regexes = [.. regexes.Select(group => group.Key).Order(RegexPattern.Order)];
        var holders = groups.Concat(Regexes.Select(regex => regexes[regex]));
        rules = [.. holders.Select(group => (group.Count() > 1 ? group.Distinct() : group).ToImmutableArray())];
    }

    private PatternSet(ILookup<RegexPattern, ImmutableArray<RuleReference>> holders)
        : this([], holders.Select(group => group.Key)) =>
        rules = [.. Regexes.Select(regex => holders[regex].SelectMany(some => some).Distinct().ToImmutableArray())];

    public ImmutableArray<Pattern> Patterns { get; }

    public ImmutableArray<RegexPattern> Regexes { get; }

    /// <summary>Of the literals.</summary>
    public int Count => Patterns.Length;

    public int IndexLimit => Count + Regexes.Length;

    /// <summary>The bytes of the literals and of the regexes as written: a measure of a core's logic.</summary>
    public long Size => TotalBytes + Regexes.Sum(regex => (long)regex.Source.Length);

    public long TotalBytes => Patterns.Sum(pattern => (long)pattern.Length);

    public Pattern this[int index] => Patterns[index];

    /// <summary>Negative if the set lacks the pattern.</summary>
    public int IndexOf(Pattern pattern) => Patterns.BinarySearch(pattern, Pattern.Order);

    public int IndexOfRegex(RegexPattern regex) => Count + Regexes.BinarySearch(regex, RegexPattern.Order);

    /// <summary>Null at the index of a literal.</summary>
    public RegexPattern? RegexAt(int index) => index < Count ? null : Regexes[index - Count];

    /// <summary>The same matches and rules, with each literal written as a regex.</summary>
    public PatternSet AsRegexes() => new(
        Enumerable.Range(0, IndexLimit).ToLookup(at => RegexAt(at) ?? RegexPattern.Of(Patterns[at]), RulesOf));

    /// <summary>A literal or a regex, as a Snort rule would write it.</summary>
    public string TextOf(int index) => RegexAt(index)?.ToString() ?? $"{Patterns[index]}";

    public ImmutableArray<RuleReference> RulesOf(int index) => rules[index];
}
