using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Stored;
using RuleFab.Cores;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Stages.Control;
using RuleFab.Stages.StreamMatching;

namespace RuleFab.Verification.Stimuli;

/// <summary>An update as a simulation applies it.</summary>
/// <param name="Folder">That of the core once it is applied.</param>
/// <param name="Script">The lines of its list of register accesses, as they are now.</param>
/// <param name="Image">With external memory: the region of its image, and then the lines of that.</param>
internal sealed record LoadedUpdate(CoreFolder Folder, string[] Script, string[] Image)
{
    public StoredCore Core => Folder.Core;

    public long Switches => Core.Update!.Epochs.Count;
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
            if (Fault(earlier, later.Core) is { } fault)
            {
                var remedy = $"make it with 'rulefab update {earlier.Root} RULES -o {later.Root}'";
                throw new BadInputException("wrong-update", new SourceLocation(later.Root), fault, remedy);
            }

            string[] image = later.Core.Memory is { } memory
                ? [$"{memory.Region}", .. ReadLines(later, MemoryImage.FileName)]
                : [];
            chain.Add(new LoadedUpdate(later, ReadLines(later, UpdateScript.FileName), image));
        }

        return chain;
    }

    private static string[] ReadLines(CoreFolder folder, string file)
    {
        var path = Path.Combine(folder.Root, file);
        return FolderFaults.Guard(path, "read", () => File.ReadAllLines(path));
    }

    private static string? Fault(CoreFolder earlier, StoredCore later) => (earlier.Core.Revision, later) switch
    {
        (null, _) => $"the core in {earlier.Root} cannot be updated",
        (_, { Update: null }) => "this folder holds a core, and no update",
        ({ } running, _) when running.Fingerprint != later.Revision?.Fingerprint =>
            $"this update is for other hardware than that of {earlier.Root}",
        ({ } running, { Update: { } update })
            when (running.State, running.Epoch) != (update.FromState, update.FromEpoch) =>
            $"this update does not start from the rules of {earlier.Root}",
        (_, { Update: { } update }) =>
            BrokenPromise(earlier.Core.LongestPatterns, later.LongestPatterns, update, CodeBook.With)
            ?? BrokenPromise(earlier.Core.RegexOfCode, later.RegexOfCode, update, CodeBook.With),
    };

    /// <summary>Each epoch must hold every pattern that is in both sets, and none that is in neither.</summary>
    private static string? BrokenPromise<T>(
        ImmutableSortedDictionary<int, T> codes,
        ImmutableSortedDictionary<int, T> goal,
        StoredUpdate update,
        Func<ImmutableSortedDictionary<int, T>, List<CodeChange>, ImmutableSortedDictionary<int, T>> changed)
    {
        var (both, either) =
            (codes.Values.Intersect(goal.Values).ToHashSet(), codes.Values.Union(goal.Values).ToHashSet());
        foreach (var (index, changes) in update.Epochs.Index())
        {
            codes = changed(codes, changes);
            if (!both.IsSubsetOf(codes.Values) || !either.IsSupersetOf(codes.Values))
            {
                var epoch = update.FromEpoch + 1 + index;
                return $"epoch {epoch} lacks a pattern that stays, or has one that belongs to neither set";
            }
        }

        return codes.SequenceEqual(goal) ? null : "its epochs do not lead to its table of codes";
    }
}
