using RuleFab.CoreFolders.Manifests;
using RuleFab.Diagnostics;
using RuleFab.Stages.Descriptions;

namespace RuleFab.CoreFolders;

/// <summary>
/// Writes a core folder so that no failure leaves half a core, and no file that rulefab did not write is touched.
/// </summary>
/// <remarks>
/// The new files are written into a hidden folder, and one rename marks that as ready. Until then the earlier core is
/// whole. After it only renames remain, the manifest's last, and whoever opens the folder next finishes them if this
/// run is killed. The folder itself stays where it is, as it may be a mount point or hold the user's own files.
/// </remarks>
internal static class CoreFolderWriter
{
    public const string DraftFolder = ".rulefab-draft";
    public const string ReadyFolder = ".rulefab-ready";
    public const string LockFile = ".rulefab-lock";

    /// <summary>Gives a warning for each edited file, of which it has kept a copy.</summary>
    public static List<Diagnostic> Write(RenderedCore core, string root, CancellationToken cancellation = default)
    {
        if (root.Length == 0 || File.Exists(root))
        {
            throw new BadInputException(
                "not-our-folder", new SourceLocation(root), "this is not a folder", "name a new folder");
        }

        return FolderFaults.Guard(root, "write", () =>
        {
            Directory.CreateDirectory(root);
            using var turn = Lock(root);
            Recover(root);
            var earlier = EarlierFiles(root);
            RefuseForeignFiles(core, earlier, root);
            var warnings = Draft(core, earlier, root, cancellation);
            MoveIntoPlace(core.Manifest.Files, earlier, root);
            return warnings;
        });
    }

    public static void FinishInterruptedWrite(string root)
    {
        if (Directory.Exists(Path.Combine(root, ReadyFolder)))
        {
            using var turn = Lock(root);
            Recover(root);
        }
    }

    private static FileStream Lock(string root)
    {
        RefuseLinks([LockFile, ReadyFolder], root);
        var path = Path.Combine(root, LockFile);
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new BadInputException(
                "folder-busy", new SourceLocation(root), "another run is writing this folder", "wait for it to end");
        }
    }

    private static ImmutableArray<ManifestFile> EarlierFiles(string root)
    {
        var manifest = Path.Combine(root, Manifest.FileName);
        if (File.Exists(manifest))
        {
            return ManifestJson.Read(manifest).Files;
        }

        // Hidden files, such as .git or .gitkeep, do not make a folder someone else's.
        var stranger = Directory.EnumerateFileSystemEntries(root)
            .Select(entry => Path.GetFileName(entry))
            .Where(name => !name.StartsWith('.'))
            .Min(StringComparer.Ordinal);
        return stranger is null
            ? []
            : throw new BadInputException(
                "not-our-folder",
                new SourceLocation(root),
                $"the folder holds {Wording.Quote(stranger)} and no core, so it is not rulefab's to write",
                "name a new or empty folder");
    }

    private static void RefuseForeignFiles(RenderedCore core, ImmutableArray<ManifestFile> earlier, string root)
    {
        HashSet<string> ours = [Manifest.FileName, .. earlier.Select(file => file.Path)];
        var files = ours.Union(core.Files.Select(file => file.Path)).ToHashSet();
        var errors = new DiagnosticBag();
        foreach (var path in files.Union(files.SelectMany(Folders)))
        {
            var entry = new FileInfo(Path.Combine(root, path));
            var isInTheWay = files.Contains(path)
                ? Directory.Exists(entry.FullName) || (entry.Exists && !ours.Contains(path))
                : entry.Exists;
            if (isInTheWay || entry.LinkTarget is not null)
            {
                var cause =
                    $"the core needs this path, and rulefab did not write the {(isInTheWay ? "file" : "link")} there";
                errors.Error("foreign-file", new SourceLocation(Path.Combine(root, path)), cause, "move it away");
            }
        }

        errors.ThrowIfErrors();
    }

    /// <summary>A folder may come from anywhere, with hidden files that no run of rulefab left there.</summary>
    private static void RefuseLinks(IEnumerable<string> paths, string root)
    {
        var entries = paths.Select(path => Path.Combine(root, path));
        if (entries.FirstOrDefault(entry => new FileInfo(entry).LinkTarget is not null) is { } link)
        {
            const string Cause = "the core needs this path, and rulefab did not write the link there";
            throw new BadInputException("foreign-file", new SourceLocation(link), Cause, "move it away");
        }
    }

    private static IEnumerable<string> Folders(string path)
    {
        for (var slash = path.IndexOf('/', 0); slash >= 0; slash = path.IndexOf('/', slash + 1))
        {
            yield return path[..slash];
        }
    }

    private static List<Diagnostic> Draft(
        RenderedCore core, ImmutableArray<ManifestFile> earlier, string root, CancellationToken cancellation)
    {
        var draft = Path.Combine(root, DraftFolder);
        DeleteFolder(draft);
        try
        {
            var manifest = Task.Run(() => ManifestJson.Write(core.Manifest), cancellation);
            CreateFolders(draft, core.Files.Select(file => file.Path));
            foreach (var file in core.Files)
            {
                cancellation.ThrowIfCancellationRequested();
                WriteNew(Path.Combine(draft, file.Path), file.ToBytes());
            }

            WriteNew(Path.Combine(draft, Manifest.FileName), manifest.GetAwaiter().GetResult());
            ProveWritable(core.Manifest.Files.Concat(earlier), root);
            List<Diagnostic> warnings = [.. earlier.Select(file => KeepIfEdited(file, root)).OfType<Diagnostic>()];
            Directory.Move(draft, Path.Combine(root, ReadyFolder));
            return warnings;
        }
        finally
        {
            DeleteFolder(draft);
        }
    }

    /// <summary>A core can have thousands of files, so this makes as few system calls as it can.</summary>
    private static void WriteNew(string path, byte[] bytes)
    {
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, bytes, 0);
    }

    /// <summary>A read-only subfolder must stop the run before the first file is replaced.</summary>
    private static void ProveWritable(IEnumerable<ManifestFile> files, string root)
    {
        foreach (var folder in files.SelectMany(file => Folders(file.Path)).Distinct())
        {
            RefuseLinks([$"{folder}/{LockFile}"], root);
            Directory.CreateDirectory(Path.Combine(root, folder));
            File.Create(Path.Combine(root, folder, LockFile), 1, FileOptions.DeleteOnClose).Dispose();
        }
    }

    private static Diagnostic? KeepIfEdited(ManifestFile file, string root)
    {
        var path = Path.Combine(root, file.Path);
        if (!File.Exists(path) || CoreFile.Digest(File.ReadAllText(path)) == file.Sha256)
        {
            return null;
        }

        var copy = Enumerable.InfiniteSequence(1, 1)
            .Select(number => $"{path}.edited{number}")
            .First(name => !Path.Exists(name));
        File.Copy(path, copy);
        return Diagnostic.Warning(
            "edited-file",
            new SourceLocation(path),
            "this file was edited, and is now replaced",
            $"the edited one is {copy}");
    }

    private static void Recover(string root)
    {
        var ready = Path.Combine(root, ReadyFolder);
        var manifest = Path.Combine(ready, Manifest.FileName);
        if (File.Exists(manifest))
        {
            var hasEarlier = File.Exists(Path.Combine(root, Manifest.FileName));
            var (files, earlier) = (ManifestJson.Read(manifest).Files, hasEarlier ? EarlierFiles(root) : []);
            List<string> folders = [.. files.Concat(earlier).SelectMany(file => Folders(file.Path)).Distinct()];
            RefuseLinks(folders, root);
            RefuseLinks(folders, ready);
            MoveIntoPlace(files, earlier, root);
        }

        DeleteFolder(ready);
    }

    /// <summary>Can be cut off at any point and run again.</summary>
    private static void MoveIntoPlace(IEnumerable<ManifestFile> files, IEnumerable<ManifestFile> earlier, string root)
    {
        var ready = Path.Combine(root, ReadyFolder);
        List<string> paths = [.. files.Select(file => file.Path), Manifest.FileName];
        var stale = earlier.Select(file => file.Path).Except(paths).Select(path => Path.Combine(root, path));
        foreach (var path in stale.Where(File.Exists))
        {
            File.Delete(path);
        }

        CreateFolders(root, paths);
        foreach (var path in paths.Where(path => File.Exists(Path.Combine(ready, path))))
        {
            File.Move(Path.Combine(ready, path), Path.Combine(root, path), overwrite: true);
        }

        DeleteFolder(ready);
    }

    private static void CreateFolders(string root, IEnumerable<string> paths)
    {
        foreach (var folder in paths.Select(Path.GetDirectoryName).Distinct())
        {
            Directory.CreateDirectory(Path.Combine(root, folder!));
        }
    }

    private static void DeleteFolder(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
