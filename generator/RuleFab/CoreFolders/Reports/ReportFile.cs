using RuleFab.Diagnostics;

namespace RuleFab.CoreFolders.Reports;

/// <summary>A page that a user names. It replaces only one that rulefab wrote.</summary>
internal sealed class ReportFile
{
    private const string Mark = """<meta name="generator" content="rulefab">""";
    private const int HeadChars = 1024;

    private readonly string path;

    public ReportFile(string path)
    {
        this.path = path;
        if (path.Length == 0 || Directory.Exists(path) || !FolderFaults.Guard(path, "read", IsFreeOrOurs))
        {
            var cause = "rulefab did not write what is there, and will not replace it";
            throw new BadInputException("bad-output", new SourceLocation(path), cause, "name a new file");
        }
    }

    public void Write(string html) => FolderFaults.Guard(path, "write", () =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, html);
        return path;
    });

    private bool IsFreeOrOurs()
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return true;
        }

        using var reader = new StreamReader(path);
        var head = new char[HeadChars];
        return head.AsSpan(0, reader.ReadBlock(head)).Contains(Mark, StringComparison.Ordinal);
    }
}
