using RuleFab.Diagnostics;

namespace RuleFab.Rules.Model;

/// <summary>What the rule readers refuse. Each limit is far above real use, and is listed in the manual.</summary>
internal static class RuleLimits
{
    public const int LineBytes = 1 << 20;

    public const int PatternBytes = 65_535;

    public const int Rules = 1_000_000;

    /// <summary>Of address and port lists, of variables that use variables, and of YAML collections.</summary>
    public const int Nesting = 64;

    /// <summary>By one Snort rule.</summary>
    public const int ExtractedNumbers = 64;

    public const int IncludeDepth = 32;

    /// <summary>Archives and packed files inside each other.</summary>
    public const int ArchiveDepth = 4;

    /// <summary>Files in folders and archives, in one run.</summary>
    public const int Files = 200_000;

    /// <summary>One file, after unpacking.</summary>
    public const int FileBytes = 512 << 20;

    /// <summary>All that one run reads and unpacks.</summary>
    public const long TotalBytes = 4L << 30;

    /// <summary>Of a snort.lua with all that it includes.</summary>
    public static TimeSpan LuaTime { get; } = TimeSpan.FromSeconds(20);

    public static Diagnostic PatternTooLong(SourceLocation location, int length) => Diagnostic.Error(
        "pattern-too-long",
        location,
        $"a pattern has {Wording.Count(length, "byte")}, and the limit is {Wording.Number(PatternBytes)}",
        "match a shorter part of it");
}
