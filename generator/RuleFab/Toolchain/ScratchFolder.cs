using RuleFab.Diagnostics;

namespace RuleFab.Toolchain;

/// <summary>A temporary folder for tools to work in.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Create();

    public string this[string path] => Path.Combine(Root, path);

    public void Dispose()
    {
        try
        {
            Directory.Delete(Root, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A killed compiler may still be writing. That must not hide why it was killed.
        }
    }

    private static string Create()
    {
        try
        {
            return Directory.CreateTempSubdirectory("rulefab-").FullName;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                "no-temporary-folder",
                new SourceLocation(Path.GetTempPath()),
                "the folder for temporary files is missing, full or read-only",
                "set TMPDIR to one that can be written");
        }
    }
}
