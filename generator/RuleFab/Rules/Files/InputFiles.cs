using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;
using RuleFab.Streams;

namespace RuleFab.Rules.Files;

/// <summary>A text that may hold rules.</summary>
/// <param name="Text">Its name and content.</param>
/// <param name="Collection">The folder or archive that it was found in; null where it was named itself.</param>
/// <param name="InArchive">Its includes then stay off the disk.</param>
internal sealed record InputFile(SourceText Text, string? Collection, bool InArchive)
{
    public string Name => Text.Name;

    /// <summary>The same for all spellings of the path.</summary>
    public string Key { get; } = Path.GetFullPath(Text.Name);

    public string Folder => Path.GetDirectoryName(Name) ?? "";
}

/// <summary>Turns files, folders, archives and standard input into texts, and notes what it passes over.</summary>
internal sealed class InputFiles(ReadBudget budget, DiagnosticBag diagnostics, Func<string, bool> isRuleFileName)
{
    private const string StandardInputName = "<stdin>";

    private readonly Dictionary<string, InputFile> byKey = [];
    private readonly Dictionary<(string? Collection, string Name), List<InputFile>> byName = [];
    private readonly HashSet<string> visitedFolders = [];
    private readonly List<InputFile> found = [];
    private readonly List<PassedOverFile> passedOver = [];

    public IReadOnlyList<PassedOverFile> PassedOver => passedOver;

    /// <summary>The texts at a path, sorted by name, so that no file system or archiver changes their order.</summary>
    public List<InputFile> Collect(string path, Stream standardInput)
    {
        found.Clear();
        Guard(path, () =>
        {
            if (path == "-")
            {
                Add(StandardInputName, budget.Read(StandardInputName, standardInput, 0), collection: null, depth: 0);
            }
            else if (Directory.Exists(path))
            {
                AddFolder(path, Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), path);
            }
            else
            {
                Add(path, budget.ReadFile(path), collection: null, depth: 0);
            }
        });
        return [.. found.OrderBy(file => file.Name.Replace('\\', '/'), StringComparer.Ordinal)];
    }

    /// <summary>The file that an include means by this path, or null.</summary>
    public InputFile? Find(string path, InputFile including)
    {
        var key = Path.GetFullPath(path);
        if (byKey.TryGetValue(key, out var known) || including.InArchive || !File.Exists(path))
        {
            return known;
        }

        var name = Path.IsPathRooted(path) ? key : Path.GetRelativePath(".", key);
        var text = TextFile.Decode(name, ReadUnnamed(path));
        return byKey[key] = new InputFile(text, including.Collection, InArchive: false);
    }

    /// <summary>The file of that name anywhere in the same folder or archive, whose path ends most alike.</summary>
    public InputFile? FindNamesake(string path, InputFile including) =>
        byName.GetValueOrDefault((including.Collection, Path.GetFileName(path)))
            ?.MaxBy(file => file.Key.Reverse().Zip(path.Reverse()).TakeWhile(x => x.First == x.Second).Count());

    /// <summary>The names of the files that could be meant by a pattern such as <c>rules/*.rules</c>.</summary>
    public IEnumerable<string> Expand(string pattern, InputFile including)
    {
        var folder = Path.GetDirectoryName(pattern);
        var expression = Regex.Escape(Path.GetFileName(pattern)).Replace(@"\*", ".*").Replace(@"\?", ".");
        var withClasses = Regex.Replace(expression, @"\\\[(\w(-\w|\w)*)\]", "[$1]");
        var glob = new Regex($"^{withClasses}$", RegexOptions.NonBacktracking);
        var onDisk = !including.InArchive && Directory.Exists(folder) ? Directory.GetFiles(folder) : [];
        return byName.Keys.Where(key => key.Collection == including.Collection).Select(key => key.Name)
            .Union(onDisk.Select(file => Path.GetFileName(file)))
            .Where(name => glob.IsMatch(name))
            .Order(StringComparer.Ordinal);
    }

    /// <summary>Settings are kept at hand for the configuration that may include them.</summary>
    private static PassedOverFile? ReasonNotToOpen(string name) =>
        FileNames.IsSettings(name) && !FileNames.IsHidden(name) ? null : FileNames.ReasonToPassOver(name);

    /// <summary>A pipe or a device shows no length, and would block for ever if it were opened.</summary>
    private byte[] ReadUnnamed(string path)
    {
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        return file is FileInfo { Exists: true, Length: 0 } ? [] : budget.ReadFile(path);
    }

    /// <summary>A link is relative to where it really lies, which is <paramref name="place"/>.</summary>
    private void AddFolder(string folder, string place, string collection)
    {
        var target = Directory.ResolveLinkTarget(place, returnFinalTarget: true);
        var real = Path.TrimEndingDirectorySeparator(target?.FullName ?? place);
        if (!visitedFolders.Add(real))
        {
            passedOver.Add(new PassedOverFile(folder, "a folder that was read already", MayHoldRules: false));
            return;
        }

        foreach (var path in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            budget.CountFile(path);
            if (Directory.Exists(path) && !FileNames.IsHidden(path))
            {
                Guard(path, () => AddFolder(path, Path.Combine(real, Path.GetFileName(path)), collection));
            }
            else if (ReasonNotToOpen(path) is { } reason)
            {
                passedOver.Add(reason);
            }
            else
            {
                Guard(path, () => Add(path, ReadUnnamed(path), collection, depth: 0));
            }
        }
    }

    private void Add(string name, byte[] bytes, string? collection, int depth, bool inArchive = false)
    {
        if (depth > RuleLimits.ArchiveDepth)
        {
            throw new BadInputException(
                "too-deep",
                new SourceLocation(name),
                $"archives are packed inside each other more than {RuleLimits.ArchiveDepth} deep",
                "unpack the outer ones");
        }

        try
        {
            if (Archive.Members(name, bytes, budget) is { } members)
            {
                AddMembers(name, members, collection ?? name, depth + 1);
            }
            else if (Packing.Of(bytes) is not null)
            {
                using var content = Archive.Unpacked(bytes);
                Add(name, budget.Read(name, content, statedLength: 0), collection, depth + 1, inArchive);
            }
            else
            {
                AddText(name, bytes, collection, inArchive);
            }
        }
        catch (Exception exception) when (exception is IOException || ArchiveFormats.IsDamage(exception))
        {
            throw Archive.Damaged(name, exception);
        }
    }

    private void AddMembers(string archive, IEnumerable<ArchiveMember> members, string collection, int depth)
    {
        foreach (var member in members)
        {
            var name = $"{archive}/{member.Path}";
            budget.CountFile(name);
            var reason = member.Path.Split('/').Any(FileNames.IsHidden)
                ? new PassedOverFile(name, "hidden", MayHoldRules: false)
                : ReasonNotToOpen(name);
            if (reason is null && member.Read is not null)
            {
                Add(name, member.Read(), collection, depth, inArchive: true);
            }
            else
            {
                passedOver.Add(reason ?? new PassedOverFile(name, "a link or special file"));
            }
        }
    }

    private void AddText(string name, byte[] bytes, string? collection, bool inArchive)
    {
        var mustBeRules = collection is null || isRuleFileName(name);
        try
        {
            var file = new InputFile(TextFile.Decode(name, bytes), collection, inArchive);
            if (byKey.TryGetValue(file.Key, out var earlier) && !earlier.Text.Bytes.SequenceEqual(file.Text.Bytes))
            {
                found.Remove(earlier);
                passedOver.Add(new PassedOverFile($"{name} (earlier)", "replaced by a later file of the same name"));
            }

            byKey[file.Key] = file;
            found.Add(file);
            if (collection is not null)
            {
                var key = (collection, Path.GetFileName(name));
                (CollectionsMarshal.GetValueRefOrAddDefault(byName, key, out _) ??= []).Add(file);
            }
        }
        catch (BadInputException exception) when (!mustBeRules)
        {
            passedOver.Add(new PassedOverFile(name, exception.Errors[0].Cause));
        }
    }

    /// <summary>One bad file does not hide the errors of the next, unless it used up the run's limits.</summary>
    private void Guard(string path, Action add)
    {
        try
        {
            add();
        }
        catch (Exception exception) when (ReadBudget.IsFileError(exception))
        {
            diagnostics.Add(ReadBudget.Unreadable(path, exception).Errors[0]);
        }
        catch (BadInputException exception) when (!budget.IsSpent)
        {
            diagnostics.Add(exception.Errors[0]);
        }
    }
}
