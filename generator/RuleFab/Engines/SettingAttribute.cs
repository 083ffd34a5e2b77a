namespace RuleFab.Engines;

/// <summary>
/// Makes a property of a settings record a user's setting. Its key is the property's name in snake case, so the name
/// is part of the command line and of every manifest. It may be an int, a bool or an enum.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string help) : Attribute
{
    public string Help => help;

    public int Min { get; init; }

    public int Max { get; init; }

    /// <summary>Of the numbers in its range, it takes only those.</summary>
    public bool IsPowerOfTwo { get; init; }

    /// <summary>A value at which a core does not list it, so that it has no part in that core's fingerprint.</summary>
    public string? UnlistedAt { get; init; }

    /// <summary>Its value 0 asks for one that suits the rest of the core.</summary>
    public bool IsOpenAtZero { get; init; }

    /// <summary>What it is in a core that was stored before the setting came, if that is not its default.</summary>
    public string? Formerly { get; init; }
}
