using ICSharpCode.SharpZipLib.GZip;
using SharpCompress.Common;

namespace RuleFab.Streams;

/// <summary>The content of a packed file, with the same two faults whichever library decodes it.</summary>
/// <remarks>The file may be several joined with <c>cat</c>, or padded with zeros.</remarks>
internal sealed class UnpackedStream(PeekableStream file, Packing packing) : ForwardStream
{
    private Stream? decoder;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            while (!buffer.IsEmpty && (decoder is not null || SkipPadding()))
            {
                decoder ??= packing.Decoder(file);
                if (decoder.Read(buffer) is var count and > 0)
                {
                    return count;
                }

                decoder.Dispose();
                decoder = null;
            }

            return 0;
        }
        catch (Exception exception) when (IsFaultOfData(exception))
        {
            // gzip's decoder reads ahead, and so may have met the end before it finds a wrong checksum.
            throw exception is IncompleteArchiveException || (file.HasRunDry && exception is not GZipException)
                ? new EndOfStreamException()
                : new InvalidDataException($"its {packing.Name} data is damaged", exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        decoder?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The decoders throw exceptions of many types at bad data, an index out of range among them.</summary>
    private static bool IsFaultOfData(Exception exception) =>
        exception is EndOfStreamException or not (IOException or BadInputException or OutOfMemoryException);

    /// <summary>Whether anything follows.</summary>
    private bool SkipPadding()
    {
        while (file.Peek(1) is [0])
        {
            file.ReadByte();
        }

        return !file.Peek(1).IsEmpty;
    }
}
