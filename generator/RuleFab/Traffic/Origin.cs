namespace RuleFab.Traffic;

/// <summary>The file that some packets in a row came from.</summary>
/// <param name="File">Its path. That of an archive's member goes on from the archive's, as if it were a folder.</param>
/// <param name="FirstPacket">The number of the first of them.</param>
/// <param name="IsCapture">Else the file is one packet.</param>
internal sealed record Origin(string File, long FirstPacket, bool IsCapture)
{
    /// <summary>The number that Wireshark gives a packet's frame in this file.</summary>
    public long? FrameOf(long packet) => IsCapture ? packet - FirstPacket + 1 : null;
}
