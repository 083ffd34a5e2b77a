using RuleFab.Diagnostics;
using RuleFab.Streams;
using RuleFab.Traffic.Captures;

namespace RuleFab.Traffic;

/// <summary>One open file of traffic: a capture, or any other file as one packet. It can be read once.</summary>
internal sealed class TrafficFile : IDisposable
{
    private readonly string name;
    private readonly Stream source;
    private readonly PeekableStream stream;
    private readonly Capture? capture;
    private readonly OtherFormat? otherFormat;

    /// <summary>Makes every check that the start of the file allows.</summary>
    /// <param name="name">The file's name as the user would write it.</param>
    /// <param name="source">Its bytes. It is closed with this file.</param>
    public TrafficFile(string name, Stream source)
    {
        this.name = name;
        this.source = source;
        Length = source.CanSeek ? source.Length : null;
        stream = new PeekableStream(source);
        capture = Capture.Open(name, stream);
        if (capture is not null)
        {
            return;
        }

        otherFormat = OtherFormat.Of(name, stream.Peek(OtherFormat.MagicLength));
        if (IsNamedAsCapture(name))
        {
            throw new BadInputException(TrafficDiagnostics.NoCapture(name, otherFormat));
        }

        RefuseIfTooLarge(Length ?? 0);
    }

    /// <summary>Its size in bytes, which a pipe does not have.</summary>
    public long? Length { get; }

    /// <summary>How many of those bytes have been read.</summary>
    public long Position => stream.BytesRead;

    public IEnumerable<Packet> Packets(long firstNumber, Action<Diagnostic> warn)
    {
        if (capture is not null)
        {
            return capture.Packets(firstNumber, warn);
        }

        if (otherFormat is not null)
        {
            warn(TrafficDiagnostics.ReadAsOnePacket(name, otherFormat));
        }

        return [new Packet(firstNumber, ReadWhole())];
    }

    public void Dispose()
    {
        stream.Dispose();
        source.Dispose();
    }

    private static bool IsNamedAsCapture(string name) => Path.GetExtension(name).ToLowerInvariant() switch
    {
        ".pcap" or ".pcapng" => true,
        ".gz" or ".zst" or ".lz4" or ".xz" or ".bz2" or ".zip" =>
            IsNamedAsCapture(Path.GetFileNameWithoutExtension(name)),
        _ => false,
    };

    /// <summary>The length is only a first guess: a file may grow, and a device may never end.</summary>
    private ReadOnlyMemory<byte> ReadWhole()
    {
        var whole = new MemoryStream((int)(Length ?? 0));
        var chunk = new byte[1 << 16];
        while (stream.Read(chunk) is var count and > 0)
        {
            RefuseIfTooLarge(whole.Length + count);
            whole.Write(chunk, 0, count);
        }

        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }

    private void RefuseIfTooLarge(long length)
    {
        if (length > TrafficLimits.FileBytes)
        {
            throw new BadInputException(TrafficDiagnostics.FileTooLarge(name));
        }
    }
}
