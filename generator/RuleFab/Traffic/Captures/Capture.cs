using RuleFab.Diagnostics;
using RuleFab.Streams;
using RuleFab.Traffic.Frames;

namespace RuleFab.Traffic.Captures;

/// <summary>A pcap or pcapng file, packed or not, whose header has been read and found right.</summary>
internal sealed class Capture
{
    private const int MagicLength = 4;

    private readonly string name;
    private readonly Packing? packing;
    private readonly ICaptureReader reader;

    private Capture(string name, PeekableStream file)
    {
        (this.name, packing) = (name, Packing.Of(file.Peek(Packing.MagicLength)));
        reader = ReadHeader(new CaptureFields(name, packing?.Open(file) ?? file));
        if (reader.OnlyLink is { } link && !Enum.IsDefined(link))
        {
            throw new BadInputException(TrafficDiagnostics.UnknownLink(name, link));
        }
    }

    /// <summary>Tells a capture by its content. Any other file gives null, and stays unread.</summary>
    public static Capture? Open(string name, PeekableStream file) => Recognises(file) ? new Capture(name, file) : null;

    public static bool Recognises(PeekableStream file)
    {
        var packing = Packing.Of(file.Peek(Packing.MagicLength));
        var start = packing is null ? file.Peek(MagicLength) : packing.Peek(file, MagicLength);
        return PcapReader.Recognises(start) || PcapNgReader.Recognises(start);
    }

    /// <summary>Where the first header of a capture starts in these bytes, or -1.</summary>
    public static int IndexOfHeader(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at < bytes.Length; at++)
        {
            if (PcapReader.IsHeader(bytes[at..]) || PcapNgReader.IsHeader(bytes[at..]))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>A packet for each frame. Undecoded frames are reported also if the reader stops early.</summary>
    public IEnumerable<Packet> Packets(long firstNumber, Action<Diagnostic> warn)
    {
        var (number, undecoded) = (firstNumber, new UndecodedFrames());
        try
        {
            foreach (var frame in Frames(warn))
            {
                yield return frame.Decode() is { } datagram
                    ? Packet.Of(number, frame, datagram)
                    : WithoutIp(frame);
                number++;
            }
        }
        finally
        {
            undecoded.Report(name, warn);
        }

        Packet WithoutIp(Frame frame)
        {
            // A link type that is not known has a warning of its own.
            if (frame.NetworkLayer() is not { Obstacle: { } obstacle } layer || !Enum.IsDefined(frame.Link))
            {
                return new Packet(number, default, frame);
            }

            undecoded.Add(obstacle, number - firstNumber + 1);
            return new Packet(number, layer.Octets.Bytes, frame);
        }
    }

    private IEnumerable<Frame> Frames(Action<Diagnostic> warn)
    {
        long count = 0;
        HashSet<LinkType> links = [];
        while (Next(count, warn) is { } frame)
        {
            count++;
            if (links.Add(frame.Link) && !Enum.IsDefined(frame.Link))
            {
                warn(TrafficDiagnostics.UnknownLinkFrom(name, frame.Link, count));
            }

            yield return frame;
        }

        // Finding no match in frames that could not be read must not pass for a clean result.
        if (count > 0 && !links.Any(link => link != LinkType.None && Enum.IsDefined(link)))
        {
            throw new BadInputException(TrafficDiagnostics.NoKnownLink(name));
        }
    }

    private ICaptureReader ReadHeader(CaptureFields fields)
    {
        try
        {
            return PcapReader.Recognises(fields.Peek(MagicLength)) ? new PcapReader(fields) : new PcapNgReader(fields);
        }
        catch (EndOfStreamException)
        {
            throw fields.Damaged($"the file ends inside its header");
        }
        catch (InvalidDataException) when (packing is not null)
        {
            throw new BadInputException(TrafficDiagnostics.DamagedPacking(name, packing.Name));
        }
    }

    private Frame? Next(long framesRead, Action<Diagnostic> warn)
    {
        try
        {
            return reader.Next();
        }
        catch (InvalidDataException) when (packing is not null)
        {
            throw new BadInputException(TrafficDiagnostics.DamagedPacking(name, packing.Name));
        }
        catch (EndOfStreamException)
        {
            warn(TrafficDiagnostics.CutOff(name, framesRead));
            return null;
        }
    }
}
