using System.Text.RegularExpressions;
using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Model;
using RuleFab.Streams;

namespace RuleFab.Rules.Files;

/// <summary>What the name of a file says about it.</summary>
internal static partial class FileNames
{
    private const string Backup = "a backup, or switched off";

    private static readonly (string Reason, string Extensions, bool MayHoldRules)[] OtherKinds =
    [
        ("documentation", ".md .markdown .rst .adoc .html .htm .pdf .tex .png .jpg .svg", false),
        (Backup, ".bak .old .orig .swp .disabled .dpkg-old .dpkg-dist .rpmsave .rpmnew", false),
        ("a program", ".py .sh .pl .ps1 .js .c .cc .h .go .rs .so .dll .exe", false),
        ("settings", ".toml .lua .cfg .map .states", false),
        ("settings or data", ".yaml .yml .json .xml", true),
        ("a capture", ".pcap .pcapng .cap", false),
        ("a checksum or signature", ".md5 .sha256 .asc .sign .info", false),
    ];

    /// <summary>In lower case, and less any <c>.gz</c> or the like.</summary>
    public static string Extension(string name) => Path.GetExtension(Packing.InnerName(name)).ToLowerInvariant();

    public static bool IsHidden(string name) => Path.GetFileName(name) is ['.', ..] or "__MACOSX" or "Thumbs.db";

    /// <summary>Whether it is the file that Snort or Suricata starts from.</summary>
    public static bool IsConfiguration(string name) =>
        Path.GetFileName(name).ToLowerInvariant() is "snort.conf" or "snort.lua" or "suricata.yaml" or "suricata.yml";

    /// <summary>Whether it is rules, or another of the files that a snort.conf includes and no site edits.</summary>
    public static bool HoldsNoVariables(string name) => Extension(name) is ".rules" or ".config" or ".map"
        || Path.GetFileName(name) == "threshold.conf";

    /// <summary>Whether it could be a part of a suricata.yaml or a snort.lua.</summary>
    public static bool IsSettings(string name) => Extension(name) is ".yaml" or ".yml" or ".lua";

    /// <summary>Why a file in a folder is not taken for rules, or null. Rules may well be in license.rules.</summary>
    public static PassedOverFile? ReasonToPassOver(string name) =>
        IsHidden(name) ? new(name, "hidden", MayHoldRules: false)
        : name.EndsWith('~') ? new(name, Backup, MayHoldRules: false)
        : OtherKind(name) ?? (Notice().IsMatch(Path.GetFileName(name))
            ? new(name, "a licence or README", MayHoldRules: false)
            : null);

    /// <summary>What a file is, where its extension says that it holds no rules that can be read.</summary>
    public static PassedOverFile? OtherKind(string name) =>
        Array.Find(OtherKinds, kind => kind.Extensions.Split(' ').Contains(Extension(name))) is ({ } reason, _, var may)
            ? new(name, reason, may)
            : OtherDatabases.ContentOf(name) is { } content ? new(name, $"a ClamAV file of {content}") : null;

    /// <summary>Such as BSD-License.txt, gpl-2.0.txt and LICENSE-MIT, but not license-servers.txt.</summary>
    [GeneratedRegex(
        @"(^|[^a-zA-Z])(?i:licen[cs]es?|copying|copyright|readme|authors|notice|changelog|contributing|l?gpl)"
        + @"([-_.]?v?[0-9][0-9.]*)?(?i:\.txt)?$|^(LICEN[CS]E|COPYING|README)[-_][^.]*(\.txt)?$",
        RegexOptions.CultureInvariant)]
    private static partial Regex Notice();
}
