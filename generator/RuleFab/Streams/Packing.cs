using ICSharpCode.SharpZipLib.GZip;
using K4os.Compression.LZ4.Streams;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;

namespace RuleFab.Streams;

/// <summary>A way to compress one file.</summary>
/// <param name="Name">That of its program.</param>
/// <param name="Extension">With the dot.</param>
/// <param name="Decoder">Reads one stream of the format, or several in a row.</param>
internal sealed record Packing(string Name, string Extension, Func<Stream, Stream> Decoder)
{
    /// <summary>Enough of a file's start to tell every packing.</summary>
    public const int MagicLength = 10;

    /// <summary>A decoder gives nothing before it has a whole block, and those of lz4 have up to 4 MiB.</summary>
    private const int FirstBlockBytes = 8 << 20;

    /// <summary>The longest window of <c>zstd --long</c>. Unless it is told, a decoder takes 27 bits.</summary>
    private const int ZstdWindowBits = 31;

    // The framework's GZipStream ends in silence on a file that was cut off.
    private static readonly Packing Gzip = new("gzip", ".gz", file => new GZipInputStream(file));
    private static readonly Packing Zstd = new("zstd", ".zst", OpenZstd);
    private static readonly Packing Lz4 = new("lz4", ".lz4", file => LZ4Stream.Decode(file));
    private static readonly Packing Xz = new("xz", ".xz", file => new XZStream(file));
    private static readonly Packing Bzip2 = new(
        "bzip2", ".bz2", file => BZip2Stream.Create(file, CompressionMode.Decompress, decompressConcatenated: false));

    private static readonly Packing[] All = [Gzip, Zstd, Lz4, Xz, Bzip2];

    /// <summary>Null if the file is not packed.</summary>
    public static Packing? Of(ReadOnlySpan<byte> start) => start switch
    {
        [0x1f, 0x8b, 0x08, ..] => Gzip,

        // pzstd opens each file with a frame that is to be skipped.
        [0x28, 0xb5, 0x2f, 0xfd, ..] or [0x50, 0x2a, 0x4d, 0x18, ..] => Zstd,
        [0x04, 0x22, 0x4d, 0x18, ..] => Lz4,
        _ when start.StartsWith<byte>([0xfd, .. "7zXZ\0"u8]) => Xz,

        // A text may start with BZh too, so the mark of the first block, or of the end, counts as well.
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, 0x26, 0x53, 0x59, ..] => Bzip2,
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x17, 0x72, 0x45, 0x38, 0x50, 0x90, ..] => Bzip2,
        _ => null,
    };

    /// <summary>The name that the file had before it was packed.</summary>
    public static string InnerName(string name) =>
        Array.Find(All, packing => name.EndsWith(packing.Extension, StringComparison.OrdinalIgnoreCase)) is { } used
            ? name[..^used.Extension.Length]
            : name;

    /// <summary>
    /// What the file holds. A read throws <see cref="EndOfStreamException"/> where the file was cut off, and
    /// <see cref="InvalidDataException"/> where it is damaged. All that can be unpacked before that can be read.
    /// </summary>
    public PeekableStream Open(PeekableStream file) => new(new UnpackedStream(file, this), readsAhead: false);

    /// <summary>So many bytes of the content, or none if they cannot be had. The file itself stays unread.</summary>
    public ReadOnlySpan<byte> Peek(PeekableStream file, int count)
    {
        try
        {
            return Open(new PeekableStream(file.Preview(FirstBlockBytes), readsAhead: false)).Peek(count);
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException)
        {
            return [];
        }
    }

    private static DecompressionStream OpenZstd(Stream file)
    {
        var decoder = new DecompressionStream(file);
        decoder.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, ZstdWindowBits);
        return decoder;
    }
}
