using RuleFab.Diagnostics;

namespace RuleFab.Traffic.Inputs;

/// <summary>Lists the files below a folder.</summary>
internal static class InputFolder
{
    /// <summary>
    /// Sorted by name at each level, so that no file system changes the packets' numbers. Hidden files count too.
    /// </summary>
    /// <param name="folder">As the user wrote it.</param>
    /// <param name="report">Is told of what is passed over, and of folders that cannot be read.</param>
    public static IEnumerable<string> Files(string folder, Action<Diagnostic> report)
    {
        foreach (var path in Entries(folder, report))
        {
            var entry = new FileInfo(path);
            if (entry.LinkTarget is not null && !LeadsToFile(entry))
            {
                // A link to a folder may lead back up, or out to a whole disk.
                report(TrafficDiagnostics.LinkPassedOver(path));
            }
            else if (!Directory.Exists(path))
            {
                yield return path;
            }
            else
            {
                foreach (var file in Files(path, report))
                {
                    yield return file;
                }
            }
        }
    }

    private static bool LeadsToFile(FileInfo link)
    {
        try
        {
            return link.ResolveLinkTarget(returnFinalTarget: true) is { Exists: true };
        }
        catch (IOException)
        {
            // Links may form a ring.
            return false;
        }
    }

    private static IEnumerable<string> Entries(string folder, Action<Diagnostic> report)
    {
        try
        {
            return Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            report(TrafficDiagnostics.Unreadable(folder, exception));
            return [];
        }
    }
}
