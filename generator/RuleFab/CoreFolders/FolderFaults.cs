using RuleFab.Diagnostics;

namespace RuleFab.CoreFolders;

internal static class FolderFaults
{
    /// <summary>Turns what the file system refuses (a full disk, a read-only folder) into a diagnostic.</summary>
    public static T Guard<T>(string path, string verb, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            throw new BadInputException(
                $"cannot-{verb}",
                new SourceLocation(path),
                $"cannot {verb} here: {Cause(exception)}",
                "check the path, its permissions and the free space");
        }
    }

    public static bool IsRefusal(Exception exception) =>
        exception is IOException or UnauthorizedAccessException || IsTooLarge(exception);

    public static string Cause(Exception refusal) =>
        IsTooLarge(refusal) ? "a file is larger than the system allows" : refusal.Message.TrimEnd('.');

    /// <summary>The runtime takes EFBIG, as from <c>ulimit -f</c> or a FAT volume, for a wrong argument.</summary>
    private static bool IsTooLarge(Exception exception) => exception is ArgumentOutOfRangeException
        && exception.Message.Contains("too large for the file system", StringComparison.Ordinal);
}
