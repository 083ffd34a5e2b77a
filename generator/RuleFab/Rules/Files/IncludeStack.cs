using RuleFab.Diagnostics;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Files;

/// <summary>The files that are being read, each included by the one before, and where an include leads.</summary>
internal sealed class IncludeStack(InputFiles inputs, ReadBudget budget, DiagnosticBag diagnostics)
{
    private readonly List<InputFile> open = [];

    public InputFile Current => open[^1];

    /// <summary>The file that no other includes.</summary>
    public InputFile Root => open[0];

    public bool IsEmpty => open.Count == 0;

    /// <summary>Runs a step while this file is the current one.</summary>
    public void Within(InputFile file, Action read)
    {
        open.Add(file);
        try
        {
            read();
        }
        finally
        {
            open.RemoveAt(open.Count - 1);
        }
    }

    /// <summary>The file that may be read next. Null if there is none, or it would nest without end.</summary>
    /// <param name="path">As it is written.</param>
    /// <param name="location">Of the include.</param>
    /// <param name="ifMissing">How that is reported; null for not at all.</param>
    /// <param name="folder">Where a relative path starts, if not at the current file or else the first one.</param>
    public InputFile? Find(string path, SourceLocation location, Severity? ifMissing, string? folder = null)
    {
        budget.CountFile(location.File);
        try
        {
            if (Locate(path.Replace('\\', '/'), location, folder ?? Current.Folder) is { } file)
            {
                return MayOpen(file, location) ? file : null;
            }
        }
        catch (Exception exception) when (ReadBudget.IsFileError(exception))
        {
            // The path is one that no file can have.
        }
        catch (BadInputException exception) when (!budget.IsSpent)
        {
            diagnostics.Add(exception.Errors[0]);
            return null;
        }

        if (ifMissing is { } severity)
        {
            diagnostics.Add(new Diagnostic(
                severity,
                "missing-include",
                location,
                $"the included file {Wording.Quote(path)} is neither at that path nor beside this file",
                "correct the path or remove the line; --vars takes only a configuration's variables"));
        }

        return null;
    }

    /// <summary>A download often lacks rule files that its configuration names, so there that is no error.</summary>
    public InputFile? FindRules(string path, SourceLocation location) =>
        Find(path, location, Current.Collection is null ? Severity.Error : Severity.Warning);

    /// <summary>The paths that one with <c>*</c>, <c>?</c> or <c>[a-z]</c> in its last part stands for.</summary>
    /// <remarks>One that stands for none is given back, to be reported as missing.</remarks>
    public IEnumerable<string> Expand(string path)
    {
        try
        {
            return Path.GetFileName(path).AsSpan().ContainsAny('*', '?', '[')
                ? inputs.Expand(Path.Combine(Root.Folder, path), Root)
                    .Select(name => Path.Combine(Path.GetDirectoryName(path) ?? "", name))
                    .DefaultIfEmpty(path)
                : [path];
        }
        catch (Exception exception) when (ReadBudget.IsFileError(exception))
        {
            return [path];
        }
    }

    private InputFile? Locate(string path, SourceLocation location, string folder)
    {
        // A configuration names the folders of an installation, which a copy of it does not have, or has another of.
        var namesake = FileNames.IsConfiguration(Root.Name) ? inputs.FindNamesake(path, Current) : null;
        var isElsewhere = namesake is not null && Path.IsPathRooted(path) && namesake.Key != Path.GetFullPath(path);
        var stated = isElsewhere ? null : In(folder, path) ?? In(Root.Folder, path);
        var found = stated ?? In(Current.Folder, Path.GetFileName(path)) ?? namesake;
        if (stated is null && found is not null)
        {
            diagnostics.Warning(
                "include-moved",
                location,
                $"{Wording.Quote(path)} is not among these files, so {found.Name} is read",
                "correct the path, or the variable in it");
        }

        return found;
    }

    private InputFile? In(string folder, string path) => inputs.Find(Path.Combine(folder, path), Current);

    private bool MayOpen(InputFile file, SourceLocation location)
    {
        if (open.FindIndex(outer => outer.Key == file.Key) is var first and >= 0)
        {
            var chain = open.Skip(first).Append(file).Select(link => link.Name);
            diagnostics.Error(
                "include-cycle",
                location,
                $"a file includes itself: {string.Join(" -> ", chain)}",
                "remove one of these includes");
            return false;
        }

        if (open.Count > RuleLimits.IncludeDepth)
        {
            diagnostics.Error(
                "too-deep",
                location,
                $"includes are nested more than {RuleLimits.IncludeDepth} deep",
                "include the inner files from the first one");
            return false;
        }

        return true;
    }
}
