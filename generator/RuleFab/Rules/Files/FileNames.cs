using System.Text.RegularExpressions;
using RuleFab.Rules.ClamAv;
using RuleFab.Streams;

namespace RuleFab.Rules.Files;

/// <summary>What the name of a file says about it.</summary>
internal static partial class FileNames
{
    private const string Backup = "a backup, or switched off";

    private static readonly (string Reason, string Extensions)[] OtherKinds =
    [
        ("documentation", ".md .markdown .rst .adoc .html .htm .pdf .tex .png .jpg .svg"),
        (Backup, ".bak .old .orig .swp .disabled .dpkg-old .dpkg-dist .rpmsave .rpmnew"),
        ("a program", ".py .sh .pl .ps1 .js .c .cc .h .go .rs .so .dll .exe"),
        ("settings or data", ".yaml .yml .json .xml .toml .lua .cfg .map .states .csv .tsv"),
        ("a capture", ".pcap .pcapng .cap"),
        ("a checksum or signature", ".md5 .sha256 .asc .sign .info"),
    ];

    /// <summary>In lower case, and less any <c>.gz</c> or the like.</summary>
    public static string Extension(string name) => Path.GetExtension(Packing.InnerName(name)).ToLowerInvariant();

    public static bool IsHidden(string name) => Path.GetFileName(name) is ['.', ..] or "__MACOSX" or "Thumbs.db";

    /// <summary>Why a file in a folder is not even opened, or null. Rules may well be in license.rules.</summary>
    public static string? ReasonToPassOver(string name) =>
        IsHidden(name) ? "hidden"
        : name.EndsWith('~') ? Backup
        : Extension(name) is "" or ".txt" && Notice().IsMatch(Path.GetFileName(name)) ? "a licence or README"
        : OtherKind(name);

    /// <summary>What a file is, where its extension says that it holds no rules.</summary>
    public static string? OtherKind(string name) =>
        Array.Find(OtherKinds, kind => kind.Extensions.Split(' ').Contains(Extension(name))).Reason
        ?? (OtherDatabases.ContentOf(name) is { } content ? $"a ClamAV file of {content}" : null);

    [GeneratedRegex(
        "(^|[^a-z])(licen[cs]es?|copying|copyright|readme|authors|notice|changelog|contributing|l?gpl)([^a-z]|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Notice();
}
