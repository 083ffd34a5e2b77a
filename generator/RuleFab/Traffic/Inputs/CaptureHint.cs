using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Streams;
using static System.FormattableString;

namespace RuleFab.Traffic.Inputs;

/// <summary>Why a file that is read as one packet may have been meant to give frames.</summary>
/// <param name="Description">It follows "this is".</param>
/// <param name="Remedy">How to get at the frames.</param>
internal sealed partial record CaptureHint(string Description, string Remedy)
{
    private const int LongestBanner = 1 << 14;
    private const string Unpack = "to scan what it holds, unpack it and give the folder";

    /// <summary>Null if nothing suggests that.</summary>
    /// <param name="name">The file's.</param>
    /// <param name="file">It stays unread.</param>
    public static CaptureHint? Of(string name, PeekableStream file)
    {
        // Documents and programs are zip files too, under other names.
        var mayBeArchive = Path.GetExtension(name).ToLowerInvariant() is ".zip" or "";
        if (CaptureArchive.IsTar(name, file) || (mayBeArchive && CaptureArchive.IsZip(file)))
        {
            return new("an archive in which no capture could be read", Unpack);
        }

        if (Packing.Of(file.Peek(Packing.MagicLength)) is { Name: var tool })
        {
            return new($"a file packed with {tool} in which no capture could be read", Unpack);
        }

        if (PackedCaptureName().IsMatch(name))
        {
            return new("named as a packed capture, but in no packing that is read", Unpack);
        }

        if (Captures.Capture.IndexOfHeader(file.Peek(LongestBanner)) is > 0 and var banner)
        {
            return new(
                Invariant($"a capture with {banner:N0} other bytes before it"),
                Invariant($"to read its frames, cut those off with `tail -c +{banner + 1}`"));
        }

        return CaptureName().IsMatch(name) || OtherMagic().IsMatch(Encoding.Latin1.GetString(file.Peek(8)))
            ? new("no pcap or pcapng", "if it is a capture, convert it with `editcap -F pcapng FILE OUT.pcapng`")
            : null;
    }

    /// <summary>The number behind an extension is tcpdump's, when it rotates its files.</summary>
    [GeneratedRegex(@"\.(p?cap(ng)?|snoop|erf|ncfx?|etl|pkt|trc)\.?\d*$", RegexOptions.IgnoreCase)]
    private static partial Regex CaptureName();

    [GeneratedRegex(@"\.p?cap(ng)?\.?\d*\.(7z|br|lz|lz4|lzma|lzo|rar|sz|z)$", RegexOptions.IgnoreCase)]
    private static partial Regex PackedCaptureName();

    /// <summary>The commonest other formats: snoop, Network Monitor, NetXray and Sniffer.</summary>
    [GeneratedRegex(@"^(snoop\0|GMBU|RTSS|XCP\0|TRSNIFF )")]
    private static partial Regex OtherMagic();
}
