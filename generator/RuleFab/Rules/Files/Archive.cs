using System.Formats.Tar;
using System.IO.Compression;
using RuleFab.Diagnostics;
using RuleFab.Streams;
using static RuleFab.Streams.ArchiveFormats;

namespace RuleFab.Rules.Files;

/// <summary>A file in an archive. It can be read only until the next one is asked for.</summary>
/// <param name="Path">With forward slashes, and never leading out of the archive.</param>
/// <param name="Read">Null for a link or another entry with no bytes of its own.</param>
internal sealed record ArchiveMember(string Path, Func<byte[]>? Read);

/// <summary>Unpacks tar and zip in memory. They are told by their bytes, not by their names.</summary>
internal static class Archive
{
    /// <summary>The members, or null where the bytes are no archive.</summary>
    public static IEnumerable<ArchiveMember>? Members(string name, byte[] bytes, ReadBudget budget)
    {
        if (IsZip(bytes))
        {
            return ZipMembers(name, bytes, budget);
        }

        return ClamAvDatabase.Recognises(bytes) ? ClamAvDatabase.Members(name, bytes, budget)
            : Unpacked(bytes) is var content && IsTar(content.Peek(TarBlockBytes))
                ? TarMembers(name, content, budget, isClosed: true)
            : null;
    }

    /// <summary>What the bytes from some offset on hold, packed or not.</summary>
    public static PeekableStream Unpacked(byte[] bytes, int from = 0)
    {
        var file = new PeekableStream(new MemoryStream(bytes, from, bytes.Length - from));
        return Packing.Of(bytes.AsSpan(from))?.Open(file) ?? file;
    }

    public static BadInputException Damaged(string name, Exception exception) => new(
        "damaged-archive",
        new SourceLocation(name),
        $"the archive cannot be unpacked: {(exception is EndOfStreamException ? "it is cut short" : exception.Message)}"
            .TrimEnd('.'),
        "download it again, or unpack it yourself and name the folder");

    /// <summary>It is streamed: a vendor's tarball is mostly compiled plug-ins, which are never held.</summary>
    /// <param name="name">The archive's.</param>
    /// <param name="stream">Its content.</param>
    /// <param name="budget">Takes what is read, and what is skipped.</param>
    /// <param name="isClosed">It must end with two blocks of zeros, as all do but ClamAV's.</param>
    public static IEnumerable<ArchiveMember> TarMembers(
        string name, PeekableStream stream, ReadBudget budget, bool isClosed)
    {
        using var tar = new TarReader(stream);
        while (tar.GetNextEntry() is { } entry)
        {
            var (path, wasRead) = (Confine(entry.Name), false);
            if (entry.EntryType is not (TarEntryType.Directory or TarEntryType.GlobalExtendedAttributes))
            {
                var isFile = entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile;
                yield return new ArchiveMember(path, isFile ? Read : null);
            }

            budget.Spend(name, TarBlockBytes + (wasRead ? 0 : entry.Length));
            entry.DataStream?.CopyTo(Stream.Null);
            var padding = (int)(-stream.BytesRead & (TarBlockBytes - 1));
            if (!isClosed && stream.Peek(padding + 1).Length == padding)
            {
                yield break;
            }

            byte[] Read()
            {
                wasRead = true;
                var data = budget.Read($"{name}/{path}", entry.DataStream ?? Stream.Null, entry.Length);
                return data.Length == entry.Length ? data : throw new EndOfStreamException();
            }
        }

        // Reading the second block of zeros also makes a decoder test its checksum.
        if (budget.Read(name, stream, statedLength: 0).Length < TarBlockBytes)
        {
            throw new EndOfStreamException();
        }
    }

    private static IEnumerable<ArchiveMember> ZipMembers(string name, byte[] bytes, ReadBudget budget)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        foreach (var entry in zip.Entries.Where(entry => entry.FullName is not [.., '/' or '\\']))
        {
            var path = Confine(entry.FullName);
            yield return new ArchiveMember(path, () =>
            {
                using var stream = new ZipMemberStream(entry);
                return budget.Read($"{name}/{path}", stream, entry.Length);
            });
        }
    }

    private static string Confine(string path) =>
        string.Join('/', path.Split('/', '\\', '\0').Where(part => part is not ("" or "." or "..")));
}
