using System.Runtime.CompilerServices;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>A YARA rule on one file.</summary>
/// <param name="Written">As it was read.</param>
/// <param name="Regexes">For each string, its regex if it is one.</param>
/// <param name="Named">The rules that its condition names.</param>
internal sealed record YaraLogic(
    YaraRule Written,
    ImmutableArray<RegexPattern?> Regexes,
    IReadOnlyDictionary<YaraRule, YaraLogic> Named) : RuleLogic(Written)
{
    /// <summary>The global rules of its namespace. It fires only where their conditions hold as well.</summary>
    public ImmutableArray<YaraLogic> Globals { get; init; } = [];

    /// <summary>It is lowered as if YARA overlooked no match.</summary>
    public bool IgnoresDoubts { get; init; }

    public override Conditions.Condition Lower() => YaraLowering.Of(this);

    // Rules refer to rules in chains of any length, which the members that a record is given would follow.
    public bool Equals(YaraLogic? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public override string ToString() => Written.Name;
}
