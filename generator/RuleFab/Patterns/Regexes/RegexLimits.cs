namespace RuleFab.Patterns.Regexes;

/// <summary>What the regex parser refuses. Each limit is listed in docs/regexes.md.</summary>
internal static class RegexLimits
{
    public const int SourceBytes = 65_535;

    public const int Nesting = 64;

    /// <summary>Of a group's name, as in PCRE.</summary>
    public const int NameLength = 32;

    /// <summary>The groups that share the name in a reference. Each nests the tree one deeper.</summary>
    public const int GroupsOfAName = 64;

    /// <summary>A number in <c>{n,m}</c>, as in PCRE.</summary>
    public const int Count = 65_535;

    /// <summary>Of <see cref="RegexTree.WrittenOutSize"/>.</summary>
    public const int WrittenOutSize = 200_000;
}
