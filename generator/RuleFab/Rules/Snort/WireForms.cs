using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Rules.Selection;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Snort.Variables;

namespace RuleFab.Rules.Snort;

/// <summary>
/// What the packet holds where a content matches in its buffer. In <c>dns.query</c>, <c>bad.example</c> is on the wire
/// as <c>|03|bad|07|example</c>, with perhaps a pointer in between: so the packet holds <c>bad</c>, and <c>example</c>.
/// </summary>
/// <remarks>In every string here, a character is one byte.</remarks>
internal static partial class WireForms
{
    /// <summary>A shorter piece of a content would match all traffic, and spare the host nothing.</summary>
    private const int ShortestPiece = 2;

    private static readonly Form Verbatim = new(text => [text]);
    private static readonly Form Usual = Verbatim with { IsSure = false };
    private static readonly Form Absent = new(_ => []);

    /// <summary>For a content that is not negated.</summary>
    public static Requirement Of(SnortContent content, SnortRule rule)
    {
        var (buffer, whole) = (content.Buffer, content.Pattern);
        var form = buffer.Transforms.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(OfBuffer(buffer, rule), (before, transform) => before.Then(OfTransform(transform)));
        return Requirements.AllOf(
        [
            .. content.FastPattern is { } chosen ? Literals(chosen, whole, form, isChosen: true) : [],
            .. Literals(whole, whole, form, isChosen: false),
        ]);
    }

    private static IEnumerable<Requirement> Literals(Pattern part, Pattern whole, Form form, bool isChosen)
    {
        if (form == Verbatim || form == Usual)
        {
            return [new Requirement.Literal(part, isChosen, !form.IsSure) { IsWritten = part == whole }];
        }

        var text = Encoding.Latin1.GetString(part.Bytes.AsSpan());
        return form.Pieces(text).Where(piece => piece == text || piece.Length >= ShortestPiece).Select(piece =>
            form.MayBeWide
                ? Requirements.AnyOf([Literal(piece), Literal(string.Join('\0', piece.AsEnumerable()))])
                : Literal(piece));

        // The author's choice counts for a piece only if that is still rare.
        Requirement Literal(string piece)
        {
            var pattern = new Pattern(Encoding.Latin1.GetBytes(piece), part.NoCase || form.ChangesCase);
            var isPreferred = isChosen && (piece == text || Likelihood.Of(pattern) <= Likelihood.Rare);
            return new Requirement.Literal(pattern, isPreferred, !form.IsSure)
            {
                IsWritten = part == whole && piece == text,
            };
        }
    }

    private static Form OfBuffer(SnortBuffer buffer, SnortRule rule) => buffer.Name switch
    {
        var name when SnortKeywords.IsVerbatimBuffer(name) => Verbatim,
        "http_uri" or "http_uri_normalized" or "http_param" => Usual with { Pieces = Escaped().Split },
        "http_client_body" when rule.Tools == Tools.Snort3 => Usual with { Pieces = Escaped().Split },
        "http_host" => Usual with { ChangesCase = true },

        // The Cookie line is cut out of it, wherever that stood.
        "http_header" => Usual with { Pieces = Lines },
        "http_header_names" => Usual with { Pieces = HeaderNames },
        "tls_cert_subject" or "tls_cert_issuer" => new(NameValues),
        "tls_cert_serial" => new(SerialBytes),
        "ssh_hassh_string" or "ssh_hassh_server_string" => new(text => text.Split(';')),
        "smb_named_pipe" or "smb_share" or "smb_ntlmssp_user" or "smb_ntlmssp_domain" =>
            Usual with { MayBeWide = true },
        "file_name" => Usual with { Pieces = Escaped().Split, MayBeWide = true },

        // Mail carries its files in base64.
        "file_data" when IsForMail(rule) => Absent,
        var name when DnsName().IsMatch(name) => new(text => text.Split('.')),
        var name when Computed().IsMatch(name) => Absent,
        _ => Usual,
    };

    private static Form OfTransform(string keyword) => keyword switch
    {
        "dotprefix" => new(text => [text.StartsWith('.') ? text[1..] : text]),
        "to_lowercase" or "to_uppercase" or "header_lowercase" => Verbatim with { ChangesCase = true },
        "compress_whitespace" => new(Blank().Split),
        "strip_pseudo_headers" => new(Lines),

        // They keep one stretch of the buffer.
        "pcrexform" or "domain" or "tld" => Verbatim,

        // Hashes and decodings. After strip_whitespace, the wire may have a blank between any two bytes.
        _ => Absent,
    };

    private static bool IsForMail(SnortRule rule) => rule.Header.Protocol == "smtp"
        || rule.Header.Destination is { Addresses: HeaderSet.Variable("SMTP_SERVERS", _) }
            or { Ports: HeaderSet.Ports(25, 25) or HeaderSet.List([HeaderSet.Ports(25, 25), ..]) }
        || (rule.ArgumentOf("app-layer-protocol") ?? rule.ArgumentOf("service")) == "smtp";

    /// <summary>Each with the line ends on both its sides.</summary>
    private static string[] Lines(string text)
    {
        var lines = text.Split("\r\n");
        return [.. lines.Select((line, index) =>
            $"{(index > 0 ? "\r\n" : "")}{line}{(index < lines.Length - 1 ? "\r\n" : "")}")];
    }

    /// <summary>The buffer has a line for each name, and the wire has a colon behind it.</summary>
    private static string[] HeaderNames(string text) => [.. HeaderName().Matches(text).Select(name =>
        $"{(name.Index > 0 ? "\n" : "")}{name.Value}{(name.Index + name.Length < text.Length ? ":" : "")}")];

    /// <summary>Of <c>O=Acme, CN=www</c>, a certificate holds only the values.</summary>
    private static string[] NameValues(string text) =>
        Attribute().IsMatch(text) ? [] : AttributeName().Split(text);

    /// <summary>The whole bytes of <c>00:AB:CD</c>.</summary>
    private static string[] SerialBytes(string text) => [.. SerialRun().Matches(text)
        .Select(run => Encoding.Latin1.GetString(Convert.FromHexString(run.Value.Replace(":", ""))))];

    /// <summary>What an ordinary client writes with a percent sign: anywhere, or in the value of a parameter.</summary>
    [GeneratedRegex(@"[^\w*./=&?~-]|[^!-~]|[/=?](?<==[^&]*.)")]
    private static partial Regex Escaped();

    [GeneratedRegex(@"[ \t-\r]")]
    private static partial Regex Blank();

    [GeneratedRegex(@"[^\r\n]+")]
    private static partial Regex HeaderName();

    [GeneratedRegex(@"^(CN?|OU?|L|ST|DC|[a-z]*Address|[a-z]*Number)$")]
    private static partial Regex Attribute();

    /// <summary>With the separator before it, or a part of either where the text starts or ends.</summary>
    [GeneratedRegex(@"(^ ?|, |/| \+ )(?>[\w.()]*)=|(,( [\w.()]*)?| \+( \w*)?)$|=", RegexOptions.ExplicitCapture)]
    private static partial Regex AttributeName();

    [GeneratedRegex("[0-9a-fA-F]{2}(:[0-9a-fA-F]{2})*")]
    private static partial Regex SerialRun();

    [GeneratedRegex("^m?dns_")]
    private static partial Regex DnsName();

    /// <summary>Hashes, numbers as text, what is encrypted or compressed, and the packet's own headers.</summary>
    [GeneratedRegex(
        "^(ja3|ja4|ssh_hassh|quic_(sni|ua|cyu)|http2_|ike_.*_spi|ip_(src|dst)$)|_hdr$"
        + "|^(tls_cert_fingerprint|file_magic|base64_data|js_data|vba_data|dnp3_data|websocket_payload)$")]
    private static partial Regex Computed();

    /// <summary>How a buffer or a transform makes its bytes, told backwards.</summary>
    /// <param name="Pieces">For bytes that come out, runs that must all have gone in.</param>
    private sealed record Form(Func<string, string[]> Pieces)
    {
        /// <summary>Otherwise ordinary traffic has the pieces, but a sender can spell them in another way.</summary>
        public bool IsSure { get; init; } = true;

        public bool ChangesCase { get; init; }

        /// <summary>The wire may have UTF-16.</summary>
        public bool MayBeWide { get; init; }

        public Form Then(Form transform) => this with
        {
            Pieces = text => [.. transform.Pieces(text).SelectMany(Pieces)],
            ChangesCase = ChangesCase || transform.ChangesCase,
        };
    }
}
