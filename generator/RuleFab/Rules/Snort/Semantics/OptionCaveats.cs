using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>Why the options that have no check of their own cannot be evaluated on one packet.</summary>
internal static class OptionCaveats
{
    public static Caveat Service { get; } = Caveat.Host("the host tells the application protocol");

    public static Caveat Reassembled { get; } = new(CaveatKind.Decoded, "it reads only what the host has reassembled");

    /// <summary>Stands for what an unknown option with no argument may have named.</summary>
    public static SnortBuffer UnknownBuffer { get; } = new("");

    /// <summary>Null for an option that describes the rule or says what to do, and is no condition.</summary>
    public static Caveat? Of(string keyword) => keyword switch
    {
        "msg" or "sid" or "gid" or "rev" or "reference" or "classtype" or "priority" or "metadata" or "target" or "rem"
            or "enable" or "requires" or "soid" or "file_meta" or "tag" or "logto" or "session" or "resp" or "react"
            or "replace" or "activates" or "alert" or "config" or "bypass" or "prefilter" or "filestore"
            or "tls.store" or "tls_store" or "stream_reassemble" or "nfq_set_mark" => null,
        "service" or "app-layer-protocol" or "appid" or "appids" => Service,
        "flowbits" or "flowint" or "flowvar" or "xbits" or "hostbits" or "stream_size" or "activated_by" or "count"
            or "stream-event" => Caveat.Host($"{keyword} needs the state of earlier packets"),
        "threshold" or "detection_filter" => Caveat.Host($"{keyword} counts alerts over time"),
        "noalert" => Caveat.Host("the rule sets state, and raises no alert"),
        "geoip" or "iprep" or "dataset" or "datarep" => Caveat.Host($"{keyword} needs data that the host holds"),
        "so" or "lua" or "luajit" => Caveat.Host($"{keyword} runs code on the host"),
        _ when SnortKeywords.RoleOf(keyword) == KeywordRole.Unknown => Caveat.Host("an option is not known"),
        _ => Caveat.Host($"{keyword} needs a decoder on the host"),
    };

    /// <summary>Why a check in this buffer is made on the raw payload, with no regard to the buffer's ends.</summary>
    public static Caveat Of(SnortBuffer buffer) => buffer switch
    {
        { Transformed: true } => new(CaveatKind.Decoded, "a transform rewrites its buffer"),
        _ when buffer == UnknownBuffer => new(CaveatKind.Decoded, "an unknown option may name a buffer"),
        _ when buffer.Name is "ip_src" or "ip_dst" || buffer.Name.EndsWith("_hdr", StringComparison.Ordinal) =>
            new(CaveatKind.Unsupported, $"{buffer.Name} reads the bytes of a header"),
        { IsDecoded: true } => new(CaveatKind.Decoded, $"{buffer.Name} is a decoded buffer"),
        _ => Caveat.Host($"the host finds where {buffer.Name} lies in the payload"),
    };

    /// <summary>What may carry a service that stands in a header in place of a protocol.</summary>
    public static Transport TransportsOf(string service) => service switch
    {
        "http" or "http1" or "http2" or "tls" or "ssl" or "ssh" or "ftp" or "ftp-data" or "smtp" or "imap" or "pop3"
            or "smb" or "telnet" or "rdp" or "rfb" or "mqtt" or "modbus" => Transport.Tcp,
        "sctp" => Transport.Other,
        _ => Transport.Tcp | Transport.Udp,
    };
}
