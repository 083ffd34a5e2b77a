namespace RuleFab.TestSupport;

/// <summary>A test on public data. It is skipped where that data is absent.</summary>
internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute() => Skip = SkipReason;

    public static string? SkipReason => Repository.HasSharedData ? null : "No public data: set RULEFAB_DATA.";
}

/// <inheritdoc cref="SharedDataFactAttribute"/>
internal sealed class SharedDataTheoryAttribute : TheoryAttribute
{
    public SharedDataTheoryAttribute() => Skip = SharedDataFactAttribute.SkipReason;
}
