namespace RuleFab.Patterns.Regexes;

internal enum RegexFlavour
{
    /// <summary>Snort, Suricata, ClamAV, lists and project files.</summary>
    Pcre,

    /// <summary>No <c>(?</c> groups and few escapes; <c>{,n}</c> is a repeat, and <c>$</c> is the very end.</summary>
    Yara,

    /// <summary>YARA's, with the groups, flags, anchors and classes that YARA-X adds.</summary>
    YaraX,
}

[Flags]
internal enum RegexFlags
{
    None = 0,
    NoCase = 1,
    Multiline = 2,
    DotAll = 4,
    Extended = 8,

    /// <summary>A match starts at the subject's start.</summary>
    Anchored = 16,

    /// <summary><c>$</c> does not match before a final line break.</summary>
    DollarEndOnly = 32,

    /// <summary>Greedy and lazy repeats change places.</summary>
    Ungreedy = 64,

    /// <summary><c>(?xx)</c>: classes ignore blanks too. This and those below have no letter outside a regex.</summary>
    ExtendedInClasses = 128,

    /// <summary><c>(?n)</c>: only a group with a name captures.</summary>
    NoAutoCapture = 256,

    /// <summary><c>(?J)</c>: several groups may have one name.</summary>
    SharedNames = 512,
}

internal static class RegexFlagLetters
{
    /// <summary>Snort's letters, in the order of the bits of <see cref="RegexFlags"/>.</summary>
    public const string All = "imsxAEG";

    /// <summary>The flags among Snort's letters. Other letters are the caller's.</summary>
    public static RegexFlags Snort(string letters) => (RegexFlags)All
        .Select((letter, bit) => letters.Contains(letter, StringComparison.Ordinal) ? 1 << bit : 0)
        .Sum();

    /// <summary>The flags among ClamAV's letters, which has <c>U</c> for Snort's <c>G</c>.</summary>
    public static RegexFlags ClamAv(string letters) => Snort(letters.Replace('U', 'G'));

    public static string Letters(this RegexFlags flags) =>
        string.Concat(All.Where((_, bit) => flags.HasFlag((RegexFlags)(1 << bit))));
}
