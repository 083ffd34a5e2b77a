using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Diagnostics;

namespace RuleFab.Verification.Stimuli;

/// <summary>An update as a simulation applies it.</summary>
/// <param name="Manifest">That of its folder.</param>
/// <param name="Script">The lines of its list of register accesses, as they are now.</param>
/// <param name="Image">The lines of its image for external memory, if it has one.</param>
internal sealed record LoadedUpdate(Manifest Manifest, string[] Script, string[] Image)
{
    public long Switches => Manifest.Update!.Epochs.Length;
}

internal static class UpdateChain
{
    /// <summary>
    /// Reads updates, and checks that each follows from the one before and keeps its promise on paper.
    /// </summary>
    public static List<LoadedUpdate> Load(CoreFolder core, IEnumerable<CoreFolder> updates)
    {
        var chain = new List<LoadedUpdate>();
        foreach (var (earlier, later) in updates.Prepend(core).Zip(updates))
        {
            if (Fault(earlier, later.Manifest) is { } fault)
            {
                var remedy = $"make it with 'rulefab update {earlier.Root} RULES -o {later.Root}'";
                throw new BadInputException("wrong-update", new SourceLocation(later.Root), fault, remedy);
            }

            var image = later.Manifest.Memory is null ? [] : ReadLines(later, MemoryImage.FileName);
            chain.Add(new LoadedUpdate(later.Manifest, ReadLines(later, UpdateScript.FileName), image));
        }

        return chain;
    }

    private static string[] ReadLines(CoreFolder folder, string file)
    {
        var path = Path.Combine(folder.Root, file);
        return FolderFaults.Guard(path, "read", () => File.ReadAllLines(path));
    }

    private static string? Fault(CoreFolder earlier, Manifest later) => (earlier.Manifest.Control, later) switch
    {
        (null, _) => $"the core in {earlier.Root} cannot be updated",
        (_, { Update: null }) => "this folder holds a core, and no update",
        ({ } running, _) when running.Fingerprint != later.Control?.Fingerprint =>
            $"this update is for other hardware than that of {earlier.Root}",
        ({ } running, { Update: { } update })
            when (running.State, running.Epoch) != (update.FromState, update.FromEpoch) =>
            $"this update does not start from the rules of {earlier.Root}",
        (_, { Update: { } update }) => BrokenPromise(earlier.Manifest, later, update),
    };

    /// <summary>Each epoch must hold every pattern that is in both sets, and none that is in neither.</summary>
    private static string? BrokenPromise(Manifest earlier, Manifest later, ManifestUpdate update)
    {
        var (codes, goal) = (earlier.LongestPatterns(), later.LongestPatterns());
        var (both, either) =
            (codes.Values.Intersect(goal.Values).ToHashSet(), codes.Values.Union(goal.Values).ToHashSet());
        foreach (var epoch in update.Epochs)
        {
            codes = codes.With(epoch.Changes.Select(change => change.ToChange()));
            if (!both.IsSubsetOf(codes.Values) || !either.IsSupersetOf(codes.Values))
            {
                return $"epoch {epoch.Epoch} lacks a pattern that stays, or has one that belongs to neither set";
            }
        }

        return codes.SequenceEqual(goal) ? null : "its epochs do not lead to its table of codes";
    }
}
