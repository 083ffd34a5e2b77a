using RuleFab.Rules.Model;

namespace RuleFab.Rules.Yara;

/// <summary>What the rules of one file and its includes share. It is whole once that file is read.</summary>
internal sealed class YaraNamespace
{
    public static Caveat MisreadZero { get; } = Caveat.Host("YARA-X may take '0 of' for true");

    /// <summary>Its global rules, which govern earlier rules as well as later ones.</summary>
    public List<YaraRule> Globals { get; } = [];

    /// <summary>It has syntax that YARA refuses, so where the two tools differ, YARA-X's meaning holds.</summary>
    public bool IsYaraX { get; set; }

    /// <summary>A string that a set names twice counts twice in YARA, and once in YARA-X.</summary>
    public ImmutableArray<int> Members(ImmutableArray<int> strings) => IsYaraX ? [.. strings.Distinct()] : strings;

    /// <summary>
    /// <c>0 of them</c> means none. But YARA-X 1.20 takes it for true where the strings happen to be numbered in a row,
    /// and that depends on the other rules.
    /// </summary>
    public bool MayMisreadZero(Expression node) => IsYaraX
        && node is Expression.Of { Start: null, Quantifier: Quantifier.Number(not Expression.Integer { Value: > 0 }) };
}
