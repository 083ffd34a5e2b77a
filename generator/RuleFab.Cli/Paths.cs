namespace RuleFab.Cli;

internal static class Paths
{
    /// <summary>Whether two paths lead to one file or folder, which need not exist.</summary>
    public static bool AreSame(string one, string other) =>
        one.Length > 0 && other.Length > 0 && Path.GetRelativePath(Resolve(one), Resolve(other)) == ".";

    /// <summary>Whether a file exists somewhere below a folder.</summary>
    public static bool Holds(string folder, string file) => Directory.Exists(folder) && File.Exists(file)
        && Path.GetRelativePath(Resolve(folder), Resolve(file)) is var way
        && !Path.IsPathRooted(way) && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    /// <summary>With every link followed, those of its folders too.</summary>
    private static string Resolve(string path)
    {
        var entry = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        var target = entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true)!;
        var resolved = Path.TrimEndingDirectorySeparator(target.FullName);
        return Path.GetDirectoryName(resolved) is { } folder
            ? Path.Combine(Resolve(folder), Path.GetFileName(resolved))
            : resolved;
    }
}
