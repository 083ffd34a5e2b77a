using System.Runtime.Loader;
using RuleFab.Toolchain;

namespace RuleFab.Cli;

/// <summary>
/// Has the runtime load and compile, on another core, the code that the same command needed last time. Where a core is
/// idle, that saves a fifth of a small run. The runtime rewrites its list in place and trusts it, so each run works on
/// a copy of its own.
/// </summary>
internal sealed class StartupProfile(string kept, string own) : IDisposable
{
    /// <summary>Null for a command that is no quicker for it, or if there is no cache.</summary>
    public static StartupProfile? Start(string[] args)
    {
        if (args is not [("generate" or "update" or "explore" or "inspect") and var command, ..]
            || UserCache.FolderOf("startup") is not { } folder)
        {
            return null;
        }

        var kept = Path.Combine(folder, command);
        var own = $"{kept}.{Path.GetRandomFileName()}";
        Try(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(kept))
            {
                File.Copy(kept, own);
            }

            AssemblyLoadContext.Default.SetProfileOptimizationRoot(Path.GetFullPath(folder));
            AssemblyLoadContext.Default.StartProfileOptimization(Path.GetFileName(own));
            File.Delete(own);
        });
        return new StartupProfile(kept, own);
    }

    public void Dispose() => Try(() =>
    {
        AssemblyLoadContext.Default.StartProfileOptimization(null);
        if (File.Exists(own))
        {
            File.Move(own, kept, overwrite: true);
        }
    });

    private static void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A cache that cannot be written costs only time.
        }
    }
}
