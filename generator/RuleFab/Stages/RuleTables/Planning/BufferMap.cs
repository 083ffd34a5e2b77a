using RuleFab.Patterns;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>The buffer of a processor that stands for one of a rule's.</summary>
/// <param name="Buffer">Which.</param>
/// <param name="Needs">What must be decoded for it.</param>
/// <param name="IsWider">It only holds the rule's somewhere, so only the literals can be sought in it.</param>
internal sealed record BufferMap(Buffer Buffer, Needs Needs = Needs.None, bool IsWider = false)
{
    /// <summary>The headers whose values a processor binds, and whether in requests and in responses.</summary>
    public static ImmutableArray<(string Name, Buffer Buffer, FlowState Sides)> Headers { get; } =
    [
        ("host", Buffer.RawHost, FlowState.ToServer),
        ("cookie", Buffer.Cookie, FlowState.ToServer),
        ("set-cookie", Buffer.Cookie, FlowState.ToClient),
        ("user-agent", Buffer.UserAgent, FlowState.ToServer),
        ("server", Buffer.UserAgent, FlowState.ToClient),
        ("referer", Buffer.Referer, FlowState.ToServer),
        ("location", Buffer.Referer, FlowState.ToClient),
        ("accept", Buffer.Accept, FlowState.ToServer),
        ("accept-encoding", Buffer.AcceptEncoding, FlowState.ToServer),
        ("accept-language", Buffer.AcceptLanguage, FlowState.ToServer),
        ("connection", Buffer.Connection, FlowState.ToServer | FlowState.ToClient),
        ("content-length", Buffer.ContentLength, FlowState.ToServer | FlowState.ToClient),
        ("content-type", Buffer.ContentType, FlowState.ToServer | FlowState.ToClient),
        ("content-encoding", Buffer.ContentEncoding, FlowState.ToServer | FlowState.ToClient),
        ("transfer-encoding", Buffer.TransferEncoding, FlowState.ToServer | FlowState.ToClient),
    ];

    public TestForm Form { get; init; }

    /// <summary>The rule reads it in another case.</summary>
    public bool IgnoresCase { get; init; }

    private Field Field { get; init; }

    /// <summary>Null if a processor has nothing that holds it.</summary>
    /// <param name="buffer">The rule's.</param>
    /// <param name="messages">The protocol whose messages the rule reads.</param>
    /// <param name="direction">In which it is tried.</param>
    public static BufferMap? Of(RuleBuffer buffer, AppProtocols messages, FlowState direction) =>
        buffer.Side != FlowState.None && buffer.Side != direction ? null
            : buffer.Transforms.Aggregate(Plain(buffer, messages, direction), (map, one) => map?.Then(one, direction));

    /// <summary>What can still be asked of it.</summary>
    public List<Check> Kept(ValueList<Check> checks)
    {
        if (!IsWider)
        {
            return [.. checks];
        }

        List<Check> kept = [];
        var follows = false;
        foreach (var check in checks.Where(check => check.MovesCursor))
        {
            if (check is Check.Content content)
            {
                var literal = new Pattern(content.Pattern.Bytes.AsSpan(), content.Pattern.NoCase || IgnoresCase);
                kept.Add(follows && content.Relative && !content.UsedSlots().Any()
                    ? content with { Pattern = literal, AtEnd = false }
                    : new Check.Content(literal, Negated: false, Start: 0, Length: null, AtEnd: false));
            }

            follows = check is Check.Content;
        }

        return kept;
    }

    private static BufferMap? Plain(RuleBuffer buffer, AppProtocols messages, FlowState direction)
    {
        var isRequest = direction == FlowState.ToServer;
        var body = isRequest ? Needs.RequestBody : Needs.ResponseBody;
        var ja3 = Needs.Hello | (isRequest ? Needs.Ja3 : Needs.Ja3s);
        BufferMap? map = buffer.Field switch
        {
            Field.Payload when messages == AppProtocols.None => new(Buffer.Stream) { Form = TestForm.InView },
            Field.Payload when messages is AppProtocols.Http or AppProtocols.Dns => new(Buffer.Message),
            Field.Payload => new(Buffer.Stream, IsWider: true) { Form = TestForm.Loose },
            Field.HttpStartLine => new(Buffer.Line),
            Field.HttpMethod => new(Buffer.FirstWord),
            Field.HttpUri => new(Buffer.Uri, Needs.Uri),
            Field.HttpRawUri or Field.HttpStatusCode => new(Buffer.SecondWord),
            Field.HttpVersion => new(isRequest ? Buffer.ThirdWord : Buffer.FirstWord),
            Field.HttpStatusMessage => new(Buffer.ThirdWord),
            Field.HttpHost => new(Buffer.Host),
            Field.HttpRawHost => new(Buffer.RawHost),
            Field.HttpStart => new(Buffer.Start),
            Field.HttpHeaders => new(Buffer.Headers),
            Field.HttpRawHeaders => new(Buffer.RawHeaders),
            Field.HttpHeaderNames => new(Buffer.Names),
            Field.HttpCookie => new(Buffer.Cookie),
            Field.HttpHeaderValue when ValueOf(buffer.Header, direction) is { } value => new(value),
            Field.HttpHeaderValue or Field.HttpHeaderLine => new(Buffer.Start, IsWider: true),
            Field.HttpBody => new(Buffer.Body, body),
            Field.HttpFile => new(Buffer.Body, body | (isRequest ? Needs.Uploads : 0)),
            Field.DnsQuery => new(Buffer.Query),
            Field.TlsServerName => new(Buffer.ServerName, Needs.Hello),
            Field.TlsJa3 => new(Buffer.Ja3, ja3),
            Field.TlsJa3Hash => new(Buffer.Ja3Hash, ja3),
            Field.TlsCertificate => new(Buffer.Certificate, Needs.Certificates, IsWider: true),
            Field.TlsSubject => new(Buffer.Subject, Needs.Names),
            Field.TlsIssuer => new(Buffer.Issuer, Needs.Names),
            Field.TlsSerial => new(Buffer.Serial, Needs.Names | Needs.Serial),
            Field.SshVersion => new(Buffer.SshVersion),
            Field.SshSoftware => new(Buffer.SshSoftware),
            _ => null,
        };
        return map is null ? null : map with { Field = buffer.Field };
    }

    /// <summary>An absolute target's host takes the place of the header's.</summary>
    private static Buffer? ValueOf(string header, FlowState direction) => Headers
        .Where(one => one.Sides.HasFlag(direction) && one.Name.Equals(header, StringComparison.OrdinalIgnoreCase))
        .Select(one => (Buffer?)one.Buffer)
        .FirstOrDefault(buffer => buffer != Buffer.RawHost);

    private BufferMap? Then(Transform transform, FlowState direction) => (transform, Field) switch
    {
        (Transform.Plain("dotprefix"), _) when this is { Buffer: Buffer.Name, Form: TestForm.None } =>
            this with { Form = TestForm.DotPrefix },
        (Transform.Plain("to_lowercase" or "to_uppercase" or "header_lowercase"), _) =>
            this with { IsWider = true, IgnoresCase = true },
        (Transform.Extraction, _) => this with { IsWider = true },
        (Transform.SnortUri, Field.HttpRawUri) => new(Buffer.SnortUri, Needs.SnortUri),
        (Transform.SnortText, Field.HttpHeaders) => new(Buffer.SnortHeaders, Needs.SnortHeaders),
        (Transform.SnortText, Field.HttpCookie) => new(Buffer.SnortCookie, Needs.SnortHeaders),
        (Transform.SnortText, Field.HttpBody) when direction == FlowState.ToServer =>
            new(Buffer.SnortBody, Needs | Needs.SnortBody),
        _ => null,
    };
}
