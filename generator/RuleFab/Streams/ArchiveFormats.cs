namespace RuleFab.Streams;

/// <summary>What the readers of rules and of captures both know of tar and zip.</summary>
internal static class ArchiveFormats
{
    public const int TarBlockBytes = 512;

    private const int TarMagicOffset = 257;

    /// <summary>The second mark opens an archive with no member.</summary>
    public static bool IsZip(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>In the form of POSIX or of GNU. The oldest form has no mark.</summary>
    public static bool IsTar(ReadOnlySpan<byte> start) => start.Length >= TarBlockBytes
        && (start[TarMagicOffset..].StartsWith("ustar\0"u8) || start[TarMagicOffset..].StartsWith("ustar  \0"u8));

    /// <summary>Whether the framework's readers throw this at bad data.</summary>
    public static bool IsDamage(Exception exception) => exception is InvalidDataException or NotSupportedException
        or FormatException or OverflowException or ArgumentException or InvalidOperationException;
}
