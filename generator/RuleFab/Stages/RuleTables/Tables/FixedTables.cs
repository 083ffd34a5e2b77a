using System.Formats.Asn1;
using System.Text;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Traffic.Protocols.Http;
using RuleFab.Traffic.Protocols.Tls;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>What the decoders look up, whatever the rules are.</summary>
internal static class FixedTables
{
    private static readonly (AppProtocols Protocol, string Regex)[] OfEither =
    [
        (AppProtocols.Ssh, "(?i:SSH-)"),
        (AppProtocols.Rfb, "RFB "),
        (AppProtocols.Smb, @"\x00...[\xfd-\xff]SMB"),
        (AppProtocols.Dcerpc, @"\x05\x00[\x00-\x13].[\x00\x10][\x00-\x03]\x00\x00"),
    ];

    /// <summary>How the first bytes of a client tell a protocol. Twelve letters are enough of any method.</summary>
    public static TableDfa ClientSignatures => field ??= Signatures(
        (AppProtocols.Tls, @"[\x16\x01]\x03[\x00-\x03]|..\x01\x03\x00|[\x80-\xff].\x01\x00\x02"),
        (AppProtocols.Http2, @"PRI \* HTTP/2"),
        (AppProtocols.Http, $"(?i:{string.Join('|', HttpHead.Methods.Order(StringComparer.Ordinal)
            .Select(method => method.Length > 12 ? method[..12] : $@"{method}[ \t]"))})"),
        (AppProtocols.Smtp, "(?i:EHLO|HELO|QUIT)"),
        (AppProtocols.Ftp, "(?i:FEAT|USER |PASS |PORT )"),
        (AppProtocols.Imap, "(?i:1 capability)"));

    public static TableDfa ServerSignatures => field ??= Signatures(
        (AppProtocols.Tls, @"[\x15-\x17]\x03[\x00-\x03]"),
        (AppProtocols.Http, @"(?i:HTTP/(?:1\.[01]|0\.9))"),
        (AppProtocols.Ftp, @"220 \("),
        (AppProtocols.Imap, @"\* OK "),
        (AppProtocols.Pop3, @"\+OK "));

    public static void AddNames(TableWriter table, Needs needs)
    {
        foreach (var (name, buffer, sides) in BufferMap.Headers)
        {
            var (text, colon) = (Encoding.ASCII.GetBytes(name), Encoding.ASCII.GetBytes($"{name}:"));
            Listing[] listings =
            [
                .. sides.HasFlag(FlowState.ToServer) ? [Listing.NamesInRequests] : Array.Empty<Listing>(),
                .. sides.HasFlag(FlowState.ToClient) ? [Listing.NamesInResponses] : Array.Empty<Listing>(),
            ];
            foreach (var listing in listings)
            {
                Add(table, listing, Key.WindowOf(colon), new(text, noCase: true), (int)buffer);
            }
        }

        foreach (var (type, name) in Certificate.ShortNames.Where(_ => needs.HasFlag(Needs.Names)))
        {
            var der = new AsnWriter(AsnEncodingRules.DER);
            der.WriteObjectIdentifier(type);
            var content = der.Encode()[2..];
            var text = table.Add(TableWriter.WordsOf(Encoding.ASCII.GetBytes($"{name}=\0")));
            Add(table, Listing.NamesOfTypes, Key.WindowOf(content), new(content), text);
        }
    }

    private static void Add(TableWriter table, Listing listing, ulong window, Pattern name, int value)
    {
        var head = TableWriter.Halves(name.Length, name.NoCase ? (int)CheckForm.NoCase : 0);
        var record = table.Add([head, (uint)value, .. TableWriter.WordsOf(name.Bytes.AsSpan())]);
        var hash = Key.HashOf((uint)(window >> 32), (int)listing, (uint)window);
        table.AddEntry(hash, 0, Facts.Conditions, (uint)record, 0);
    }

    /// <summary>The number of a regex is that of its protocol's bit.</summary>
    private static TableDfa Signatures(params (AppProtocols Protocol, string Regex)[] own)
    {
        var regexes = own.Concat(OfEither).ToDictionary(one => int.Log2((int)one.Protocol), one => one.Regex);
        return TableDfa.OfFirst(Enumerable.Range(0, regexes.Keys.Max() + 1).Select(bit =>
            regexes.TryGetValue(bit, out var regex) ? RegexPattern.Parse($"^(?s:{regex})").Root : RegexNode.Never));
    }
}
