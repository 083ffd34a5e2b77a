using System.IO.Compression;
using System.IO.Hashing;

namespace RuleFab.Streams;

/// <summary>A member of a zip file. Its checksum, which the framework does not test, is tested at its end.</summary>
internal sealed class ZipMemberStream(ZipArchiveEntry entry) : ForwardStream
{
    private readonly Stream content = entry.IsEncrypted
        ? throw new InvalidDataException("it is encrypted")
        : entry.Open();

    private readonly Crc32 checksum = new();

    public override int Read(Span<byte> buffer)
    {
        var count = content.Read(buffer);
        checksum.Append(buffer[..count]);
        return count > 0 || buffer.IsEmpty || checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? count
            : throw new InvalidDataException($"the checksum of {entry.FullName} is wrong");
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
