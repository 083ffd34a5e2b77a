using System.Security.Cryptography;
using System.Text;

namespace RuleFab.Toolchain;

/// <summary>
/// Keeps the programs that simulators build, each under a hash of all that went into it. It only saves time, so a
/// folder that cannot be read or written is no error.
/// </summary>
internal sealed class BuildCache(string root)
{
    private const int MostBuilds = 32;

    /// <summary>The user's. Null if they turned it off, or have no home folder.</summary>
    public static BuildCache? OfUser() => UserCache.FolderOf("builds") is { } folder ? new(folder) : null;

    /// <param name="recipe">The programs that build, their versions and their arguments.</param>
    /// <param name="sources">The paths of the files that they read.</param>
    public static string KeyOf(IEnumerable<string> recipe, IEnumerable<string> sources)
    {
        var digests = sources.Select(path => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))));
        var all = string.Join('\0', recipe.Concat(digests));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(all)));
    }

    public bool Has(string key) => File.Exists(PathOf(key));

    public bool TryRestore(string key, string destination) => Has(key) && Try(() =>
    {
        File.Copy(PathOf(key), destination, overwrite: true);
        File.SetLastWriteTimeUtc(PathOf(key), DateTime.UtcNow);
    });

    /// <summary>It appears whole or not at all, and takes the place of the one that was unused for longest.</summary>
    public void Keep(string key, string product) => Try(() =>
    {
        var aside = $"{PathOf(key)}-{Guid.NewGuid():n}";
        var folder = Directory.CreateDirectory(root);
        File.Copy(product, aside);
        File.Move(aside, PathOf(key), overwrite: true);
        foreach (var old in folder.GetFiles("*.build*").OrderByDescending(f => f.LastWriteTimeUtc).Skip(MostBuilds))
        {
            old.Delete();
        }
    });

    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string PathOf(string key) => Path.Combine(root, $"{key}.build");
}
