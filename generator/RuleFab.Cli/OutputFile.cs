using RuleFab.CoreFolders;

namespace RuleFab.Cli;

/// <summary>
/// A file of <c>verify</c>. It is opened before the long simulation, so that a wrong path shows at once, but what it
/// held is replaced only when there are results.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    public OutputFile(string path, string option, IEnumerable<string> inputs)
    {
        Paths.RefuseAsOutput(path, option, inputs);
        Writer = FolderFaults.Guard(path, "write", () => new StreamWriter(File.OpenWrite(path)) { NewLine = "\n" });
    }

    public StreamWriter Writer { get; }

    public void Finish()
    {
        Writer.Flush();
        if (Writer.BaseStream is { CanSeek: true } file && file.Length > file.Position)
        {
            file.SetLength(file.Position);
        }
    }

    public void Dispose() => Writer.Dispose();
}
