using System.Formats.Tar;
using System.IO.Compression;
using RuleFab.Diagnostics;
using RuleFab.Streams;
using RuleFab.Traffic.Captures;
using static RuleFab.Streams.ArchiveFormats;

namespace RuleFab.Traffic.Inputs;

/// <summary>A tar file, packed or not, or a zip file, that holds a capture. It is streamed in its own order.</summary>
internal sealed class CaptureArchive
{
    private readonly string name;
    private readonly IEnumerable<Member> members;

    private CaptureArchive(string name, IEnumerable<Member> members) => (this.name, this.members) = (name, members);

    public static bool IsZip(PeekableStream file) => ArchiveFormats.IsZip(file.Peek(4));

    public static bool IsTar(string name, PeekableStream file)
    {
        var packing = Packing.Of(file.Peek(Packing.MagicLength));
        var header = packing is null ? file.Peek(TarBlockBytes) : packing.Peek(file, TarBlockBytes);

        // The oldest form has no magic number.
        return ArchiveFormats.IsTar(header) || (header.Length == TarBlockBytes
            && Packing.InnerName(name).EndsWith(".tar", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Null for any other file, which stays unread.</summary>
    /// <param name="name">The file's.</param>
    /// <param name="file">Its bytes.</param>
    /// <param name="source">What <paramref name="file"/> reads from.</param>
    public static CaptureArchive? Open(string name, PeekableStream file, Stream source)
    {
        if (IsZip(file))
        {
            // A zip file's directory is at its end, where a pipe cannot look.
            return source.CanSeek && HoldsCapture(source, ZipMembers) ? new(name, ZipMembers(source)) : null;
        }

        return IsTar(name, file)
            && HoldsCapture(source.CanSeek ? source : file.Preview(TrafficLimits.PipeSearchBytes), TarMembers)
                ? new(name, TarMembers(file))
                : null;
    }

    /// <summary>Each member is read as a file in a folder is.</summary>
    public IEnumerable<Packet> Packets(long firstNumber, Action<Diagnostic> warn)
    {
        using var packets = PacketsOfMembers(firstNumber, warn).GetEnumerator();
        while (MoveNext(packets, warn))
        {
            yield return packets.Current;
        }
    }

    /// <summary>A stream that can seek is put back to where it was.</summary>
    private static bool HoldsCapture(Stream archive, Func<Stream, IEnumerable<Member>> membersOf)
    {
        var position = archive.CanSeek ? archive.Position : 0;
        try
        {
            SeekTo(0);
            long searched = 0;
            foreach (var member in membersOf(archive))
            {
                using var content = new PeekableStream(member.Content, readsAhead: false);
                if (Capture.Recognises(content))
                {
                    return true;
                }

                if ((searched += TarBlockBytes + member.Length) > TrafficLimits.FileBytes)
                {
                    break;
                }
            }

            return false;
        }
        catch (Exception exception) when (exception is EndOfStreamException || IsDamage(exception))
        {
            return false;
        }
        finally
        {
            SeekTo(position);
        }

        void SeekTo(long offset)
        {
            if (archive.CanSeek)
            {
                archive.Position = offset;
            }
        }
    }

    /// <summary>Reading on to the end takes in joined archives, and has a packing's checksum tested.</summary>
    private static IEnumerable<Member> TarMembers(Stream archive)
    {
        using var file = new PeekableStream(archive);
        using var content = Packing.Of(file.Peek(Packing.MagicLength))?.Open(file) ?? file;
        while (SkipZeros(content))
        {
            using var tar = new TarReader(content, leaveOpen: true);
            while (tar.GetNextEntry() is { } entry)
            {
                // Links, folders and devices have no bytes of their own.
                if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile
                    or TarEntryType.ContiguousFile)
                {
                    yield return new Member(entry.Name, entry.Length, entry.DataStream ?? Stream.Null);
                }
            }
        }
    }

    /// <summary>Whether anything follows the blocks of zeros that fill a tar file up.</summary>
    private static bool SkipZeros(PeekableStream content)
    {
        Span<byte> zeros = stackalloc byte[TarBlockBytes];
        while (content.Peek(TarBlockBytes) is { IsEmpty: false } block && !block.ContainsAnyExcept((byte)0))
        {
            content.ReadExactly(zeros[..block.Length]);
        }

        return !content.Peek(1).IsEmpty;
    }

    private static IEnumerable<Member> ZipMembers(Stream archive)
    {
        using var zip = new ZipArchive(archive, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in zip.Entries.Where(entry => entry.FullName is not [.., '/' or '\\']))
        {
            using var content = new ZipMemberStream(entry);
            yield return new Member(entry.FullName, entry.Length, content);
        }
    }

    private IEnumerable<Packet> PacketsOfMembers(long number, Action<Diagnostic> warn)
    {
        foreach (var member in members)
        {
            var path = string.Join('/', member.Path.Split('/').Where(part => part is not ("" or ".")).Prepend(name));
            using var file = new TrafficFile(path, member.Content, Provenance.InArchive);
            foreach (var packet in file.Packets(number, isAlone: false, warn))
            {
                number++;
                yield return packet;
            }
        }
    }

    private bool MoveNext(IEnumerator<Packet> packets, Action<Diagnostic> warn)
    {
        try
        {
            return packets.MoveNext();
        }
        catch (EndOfStreamException)
        {
            warn(TrafficDiagnostics.CutArchive(name));
            return false;
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            throw new BadInputException(TrafficDiagnostics.DamagedArchive(name, exception));
        }
    }

    /// <summary>A file in an archive. It can be read only until the next one is asked for.</summary>
    private sealed record Member(string Path, long Length, Stream Content);
}
