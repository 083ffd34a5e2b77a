using RuleFab.Diagnostics;
using RuleFab.Streams;
using RuleFab.Traffic.Captures;

namespace RuleFab.Traffic.Inputs;

/// <summary>
/// One open file of traffic: a capture, an archive that holds one, or any other file as one packet. It can be read
/// once.
/// </summary>
internal sealed class TrafficFile : IDisposable
{
    private readonly string name;
    private readonly Stream source;
    private readonly Provenance provenance;
    private readonly PeekableStream stream;
    private readonly Capture? capture;
    private readonly CaptureArchive? archive;
    private readonly CaptureHint? hint;

    /// <summary>Makes every check that the start of the file allows.</summary>
    /// <param name="name">The file's name as the user would write it.</param>
    /// <param name="source">Its bytes. It stays open.</param>
    /// <param name="provenance">How it came to be read.</param>
    public TrafficFile(string name, Stream source, Provenance provenance)
    {
        (this.name, this.source, this.provenance) = (name, source, provenance);
        Length = source.CanSeek ? source.Length : null;
        stream = new PeekableStream(source, readsAhead: provenance != Provenance.InArchive);
        capture = Capture.Open(name, stream);
        archive = capture is null && provenance != Provenance.InArchive
            ? CaptureArchive.Open(name, stream, source)
            : null;
        if (capture is not null || archive is not null)
        {
            return;
        }

        hint = CaptureHint.Of(name, stream);
        if (provenance == Provenance.Named && IsNamedAsCapture(name))
        {
            throw new BadInputException(TrafficDiagnostics.NoCapture(name, hint));
        }

        RefuseIfTooLarge(Length ?? 0);
    }

    /// <summary>Its size in bytes, which a pipe does not have.</summary>
    public long? Length { get; }

    /// <summary>How many of those bytes have been read.</summary>
    public long Position => archive is not null && source.CanSeek ? source.Position : stream.BytesRead;

    /// <param name="firstNumber">That of the first packet.</param>
    /// <param name="isAlone">It is all of the input. Its name then adds nothing to the number of a frame.</param>
    /// <param name="warn">Is called while packets are enumerated.</param>
    public IEnumerable<Packet> Packets(long firstNumber, bool isAlone, Action<Diagnostic> warn)
    {
        if (archive is not null)
        {
            return archive.Packets(firstNumber, warn);
        }

        var origin = new Origin(name, firstNumber, IsCapture: capture is not null);
        if (capture is not null)
        {
            var packets = capture.Packets(firstNumber, warn);
            return isAlone ? packets : packets.Select(packet => packet with { Origin = origin });
        }

        if (hint is not null)
        {
            warn(TrafficDiagnostics.ReadAsOnePacket(name, hint));
        }

        var isNameless = isAlone && provenance == Provenance.StandardInput;
        return [new Packet(firstNumber, ReadWhole()) { Origin = isNameless ? null : origin }];
    }

    public void Dispose() => stream.Dispose();

    private static bool IsNamedAsCapture(string name) =>
        Path.GetExtension(Packing.InnerName(name)).ToLowerInvariant() switch
        {
            ".pcap" or ".pcapng" => true,
            ".zip" => IsNamedAsCapture(Path.GetFileNameWithoutExtension(name)),
            _ => false,
        };

    /// <summary>The length is only a first guess: a file may grow, and a device may never end.</summary>
    private ReadOnlyMemory<byte> ReadWhole()
    {
        var whole = new MemoryStream((int)(Length ?? 0));
        Span<byte> chunk = stackalloc byte[1 << 14];
        while (stream.Read(chunk) is var count and > 0)
        {
            RefuseIfTooLarge(whole.Length + count);
            whole.Write(chunk[..count]);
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
