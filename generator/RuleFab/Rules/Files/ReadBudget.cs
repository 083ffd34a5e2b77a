using RuleFab.Diagnostics;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Files;

/// <summary>Reads files and streams whole, and holds one run to the limits on bytes and files.</summary>
internal sealed class ReadBudget
{
    private const int ChunkBytes = 1 << 16;

    private long bytes;
    private int files;

    /// <summary>Once it is, no further file can be read, so the run ends.</summary>
    public bool IsSpent => bytes > RuleLimits.TotalBytes || files > RuleLimits.Files;

    public static bool IsFileError(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException;

    public static BadInputException Unreadable(string path, Exception exception) =>
        exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException
            ? new BadInputException(
                "missing-file",
                new SourceLocation(path.Length > 0 ? path : "''"),
                "there is no such file or folder",
                "check the path")
            : new BadInputException(
                "unreadable-file",
                new SourceLocation(path),
                Directory.Exists(path)
                    ? "this is a folder, where a file is needed, or one that cannot be listed"
                    : $"the file cannot be read: {exception.Message.TrimEnd('.')}",
                "check the path and its permissions");

    public byte[] ReadFile(string path)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Read(path, stream, stream.CanSeek ? stream.Length : 0);
        }
        catch (Exception exception) when (IsFileError(exception))
        {
            throw Unreadable(path, exception);
        }
    }

    /// <summary>Reads to the end. A stated length refuses too large a file unread, but is not trusted.</summary>
    public byte[] Read(string name, Stream stream, long statedLength)
    {
        CheckFileSize(name, statedLength);
        var chunks = new List<byte[]>();
        var length = 0;
        for (var size = statedLength > 0 ? (int)statedLength : ChunkBytes; ; size = Math.Max(length / 8, 256))
        {
            var chunk = new byte[size];
            var count = stream.ReadAtLeast(chunk, size, throwOnEndOfStream: false);
            length += count;
            CheckFileSize(name, length);
            Spend(name, count);
            chunks.Add(chunk);
            if (count < size)
            {
                return length == chunks[0].Length ? chunks[0] : Join(chunks, length);
            }
        }
    }

    public void Spend(string name, long count)
    {
        bytes += Math.Min(count, RuleLimits.TotalBytes + 1);
        if (bytes > RuleLimits.TotalBytes)
        {
            throw TooLarge(name, $"the input comes to more than {RuleLimits.TotalBytes >> 30} GiB, once unpacked");
        }
    }

    public void CountFile(string name)
    {
        if (++files > RuleLimits.Files)
        {
            throw TooLarge(name, $"the input has more than {Wording.Count(RuleLimits.Files, "file")}");
        }
    }

    private static void CheckFileSize(string name, long length)
    {
        if (length is > RuleLimits.FileBytes or < 0)
        {
            throw TooLarge(name, $"the file holds more than {RuleLimits.FileBytes >> 20} MiB, once unpacked");
        }
    }

    private static byte[] Join(List<byte[]> chunks, int length)
    {
        var whole = new byte[length];
        var start = 0;
        foreach (var chunk in chunks)
        {
            var count = Math.Min(chunk.Length, length - start);
            chunk.AsSpan(0, count).CopyTo(whole.AsSpan(start));
            start += count;
        }

        return whole;
    }

    private static BadInputException TooLarge(string name, string cause) =>
        new("too-large", new SourceLocation(name), cause, "name only the rule files that are needed");
}
