namespace RuleFab.Toolchain;

/// <summary>Where a run keeps what makes the next one quicker. All of it may be deleted at any time.</summary>
internal static class UserCache
{
    public const string Variable = "RULEFAB_CACHE";

    /// <summary>The folder of one kind of thing. Null if the user turned the cache off, or has no home.</summary>
    public static string? FolderOf(string kind)
    {
        static string? Named(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] text ? text : null;
        var home = Environment.GetFolderPath(
            OperatingSystem.IsWindows()
                ? Environment.SpecialFolder.LocalApplicationData
                : Environment.SpecialFolder.UserProfile);
        var caches = Named("XDG_CACHE_HOME") ?? (home is "" ? null : Path.Combine(home, ".cache"));
        var folder = Named(Variable) ?? (caches is null ? null : Path.Combine(caches, "rulefab"));
        return folder is null or "off" ? null : Path.Combine(folder, kind);
    }
}
