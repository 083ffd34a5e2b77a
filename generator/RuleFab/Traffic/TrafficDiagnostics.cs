using RuleFab.Diagnostics;
using RuleFab.Traffic.Captures;
using RuleFab.Traffic.Frames;
using RuleFab.Traffic.Inputs;
using static System.FormattableString;

namespace RuleFab.Traffic;

/// <summary>All that can be wrong with a file of traffic.</summary>
internal static class TrafficDiagnostics
{
    private const int ObstaclesNamed = 8;

    private const string LinkRemedy = "use Ethernet, Linux cooked, raw IP, PPP, 802.11 or loopback frames; "
        + "`editcap -C BYTES -T rawip` cuts off a link header of fixed length";

    public static Diagnostic Unreadable(string file, Exception exception) => exception switch
    {
        FileNotFoundException or DirectoryNotFoundException =>
            Error("missing-input", file, "there is no such file", "check the path given with --input"),
        _ => Error(
            "unreadable-input",
            file,
            $"the file cannot be read: {exception.Message.TrimEnd('.')}",
            "check that it is an ordinary file, a folder or a pipe, and that you may read it"),
    };

    public static Diagnostic EmptyFolder(string folder) =>
        Error("empty-folder", folder, "the folder holds no file to read", "check the path given with --input");

    public static Diagnostic LinkPassedOver(string link) => Warning(
        "link-passed-over", link, "this link leads to no file, and is passed over", "give a folder by its own path");

    public static Diagnostic PipeReadTwice(string file) =>
        Error("pipe-read-twice", file, "a pipe can be read only once", "save the traffic to a file, and give that");

    public static Diagnostic FileTooLarge(string file) => Error(
        "packet-too-large",
        file,
        Invariant($"a file that is no capture is one packet, and the limit is {TrafficLimits.FileBytes:N0} bytes"),
        "split the file");

    public static Diagnostic NoCapture(string file, CaptureHint? hint) => Error(
        "no-capture",
        file,
        $"the file is named as a capture, but is {hint?.Description ?? "no pcap or pcapng"}",
        $"{hint?.Remedy ?? "copy it again in binary mode"}; to scan it as one packet, rename it");

    public static Diagnostic ReadAsOnePacket(string file, CaptureHint hint) => Warning(
        "one-packet", file, $"this is {hint.Description}; its bytes are one packet, as they are", hint.Remedy);

    public static Diagnostic DamagedCapture(string file, long offset, string fault) => Error(
        "damaged-capture",
        file,
        Invariant($"the capture is damaged at byte {offset:N0}: {fault}"),
        "copy it again in binary mode, or rewrite it with editcap or pcapfix");

    public static Diagnostic DamagedPacking(string file, string tool) => Error(
        $"damaged-{tool}", file, "the compressed data is damaged", $"copy it again, and check it with `{tool} -t`");

    public static Diagnostic DamagedArchive(string file, Exception exception) => Error(
        "damaged-archive",
        file,
        $"the archive cannot be unpacked: {exception.Message.TrimEnd('.')}",
        "copy it again, or unpack it yourself and give the folder");

    public static Diagnostic CutArchive(string file) => Warning(
        "cut-archive", file, "the archive is cut off; what comes before the cut is read", "copy it again");

    public static Diagnostic CutOff(string file, long frames) => Warning(
        "cut-capture",
        file,
        frames == 0
            ? "the capture is cut off before the end of its first frame"
            : Invariant($"the capture is cut off after frame {frames:N0}; its whole frames are read"),
        "if frames are missing, copy it again once it has been closed");

    public static Diagnostic UnknownLink(string file, LinkType link) =>
        Error("unknown-link-type", file, $"{NameOf(link)} is not supported", LinkRemedy);

    public static Diagnostic UnknownLinkFrom(string file, LinkType link, long frame) => Warning(
        "unknown-link-type",
        file,
        Invariant($"{NameOf(link)} is not supported: frame {frame:N0} and all others of that type are empty packets"),
        LinkRemedy);

    public static Diagnostic NoKnownLink(string file) =>
        Error("no-known-link-type", file, "no frame of the capture has a supported link type", LinkRemedy);

    /// <param name="file">The capture.</param>
    /// <param name="tallies">The most frequent first.</param>
    public static Diagnostic Undecoded(string file, List<UndecodedFrames.ObstacleCount> tallies)
    {
        var named = tallies.Take(ObstaclesNamed)
            .Select(tally => Invariant($"{tally.Frames:N0} with {tally.Obstacle} (first in frame {tally.First})"));
        var others = tallies.Skip(ObstaclesNamed).Sum(tally => tally.Frames);
        return Warning(
            "undecoded-frames",
            file,
            $"{Wording.Count(tallies.Sum(tally => tally.Frames), "frame")} may hold IP that cannot be decoded: "
                + string.Join(", ", named) + (others > 0 ? $", and {Wording.Number(others)} more" : ""),
            "capture where the traffic is plain, or cut a tag of fixed length out with `editcap -C OFFSET:BYTES`");
    }

    private static string NameOf(LinkType link) => Invariant($"link type {(int)link}") + (int)link switch
    {
        6 => " (Token Ring)",
        7 or 129 => " (ARCNET)",
        8 => " (SLIP)",
        10 => " (FDDI)",
        100 or 106 or 123 => " (ATM)",
        107 => " (Frame Relay)",
        143 => " (DOCSIS)",
        >= 147 and <= 162 => " (for private use)",
        178 => " (Juniper Ethernet)",
        187 or 201 or 251 or 256 => " (Bluetooth)",
        189 or 220 or 249 => " (USB)",
        195 or 215 or 230 => " (IEEE 802.15.4)",
        197 => " (Endace ERF)",
        227 => " (SocketCAN)",
        252 => " (Wireshark's exported PDUs)",
        253 => " (Linux netlink)",
        _ => "",
    };

    private static Diagnostic Error(string kind, string file, string cause, string remedy) =>
        Diagnostic.Error(kind, new SourceLocation(file), cause, remedy);

    private static Diagnostic Warning(string kind, string file, string cause, string remedy) =>
        Diagnostic.Warning(kind, new SourceLocation(file), cause, remedy);
}
