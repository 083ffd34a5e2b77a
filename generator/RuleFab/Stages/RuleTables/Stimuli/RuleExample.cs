using System.Text;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Traffic;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Stimuli;

/// <summary>
/// A request and its answer, with a rule's literals in the fields that it reads. Its regexes and numbers are not
/// aimed at, so some examples fire their rule and the others get as far as those.
/// </summary>
/// <param name="variant">The rule.</param>
/// <param name="random">Spells its literals, and picks a body's framing.</param>
internal sealed class RuleExample(Variant variant, SplitMix random)
{
    private const int FarthestLiteral = 1200;

    private readonly AppProtocols protocol = variant.Messages != 0 ? variant.Messages : variant.Guard.Protocols;

    public bool IsFromServer => !variant.Guard.Takes(Facts.ToServer);

    public bool IsUdp =>
        variant.Guard.Takes(Facts.Udp) && (protocol == AppProtocols.Dns || !variant.Guard.Takes(Facts.Tcp));

    /// <summary>Where its protocol is told by its port.</summary>
    public ushort Port => (ushort)(protocol == AppProtocols.Dns ? 53 : 80);

    public (byte[] Request, byte[] Answer) Messages()
    {
        var raw = Text(Buffer.Packet, Buffer.Stream, Buffer.Message) ?? "ping";
        var (request, answer) = protocol switch
        {
            AppProtocols.Http => (Request(), Response()),
            AppProtocols.Dns => (Question(0x0100), Question(0x8183)),
            AppProtocols.Tls => (Hello(), Sized("\u0016\u0003\u0003", 2, Sized("\u000e", 3, ""))),
            AppProtocols.Ssh => ($"SSH-2.0-{Text(Buffer.SshSoftware) ?? raw}\r\n", "SSH-2.0-server\r\n"),
            _ => IsFromServer ? ("ping", raw) : (raw, "pong"),
        };
        return (Encoding.Latin1.GetBytes(request), Encoding.Latin1.GetBytes(answer));
    }

    /// <summary>Bytes after a head and their length.</summary>
    private static string Sized(string head, int lengthBytes, string bytes) =>
        head
        + string.Concat(Enumerable.Range(0, lengthBytes).Reverse().Select(at => (char)(byte)(bytes.Length >> (8 * at))))
        + bytes;

    /// <summary>Null if it reads none of these.</summary>
    private string? Text(params Buffer[] buffers)
    {
        var text = new StringBuilder();
        var checks = variant.Tests.Where(test => buffers.Contains(test.Buffer)).SelectMany(test => test.Checks);
        foreach (var check in checks.Where(check => check.IsWantedLiteral))
        {
            text.Append('x', (int)Math.Clamp(check.Places.First - text.Length, 0, FarthestLiteral));
            text.Append(Encoding.Latin1.GetString(random.Spell(check.Literal!)));
        }

        return text.Length > 0 ? $"{text}" : null;
    }

    private string Line(string name, Buffer buffer) => Text(buffer) is { } value ? $"{name}: {value}\r\n" : "";

    private string Request()
    {
        var target = (Text(Buffer.Uri, Buffer.SnortUri, Buffer.SecondWord) ?? "/")
            .Replace(" ", "%20", StringComparison.Ordinal);
        var method = (IsFromServer ? null : Text(Buffer.FirstWord)) ?? "GET";
        return $"{method} {(target[0] == '/' ? "" : "/")}{target} HTTP/1.1\r\n"
            + $"Host: {Text(Buffer.Host, Buffer.RawHost) ?? "example.com"}\r\n"
            + Line("User-Agent", Buffer.UserAgent) + Line("Referer", Buffer.Referer) + Rest(!IsFromServer);
    }

    private string Response() =>
        $"HTTP/1.1 {(IsFromServer ? Text(Buffer.SecondWord) : null) ?? "200"} OK\r\n{Rest(IsFromServer)}";

    /// <summary>The headers that both directions have, and a body.</summary>
    private string Rest(bool isRead)
    {
        var headers = Text(Buffer.Headers, Buffer.RawHeaders, Buffer.SnortHeaders)?.Trim('\r', '\n');
        var lines = Line(IsFromServer ? "Set-Cookie" : "Cookie", Buffer.Cookie)
            + Line("Content-Type", Buffer.ContentType)
            + (headers is null ? "" : $"{(headers.Contains(':') ? "" : "X-Note: ")}{headers}\r\n");
        var raw = Text(Buffer.Body, Buffer.SnortBody, Buffer.Packet, Buffer.Stream, Buffer.Message);
        var body = (isRead ? raw : null) ?? "";
        return (isRead ? lines : "") + (body.Length > 0 && random.Below(3) == 0
            ? $"Transfer-Encoding: chunked\r\n\r\n{body.Length:x}\r\n{body}\r\n0\r\n\r\n"
            : $"Content-Length: {body.Length}\r\n\r\n{body}");
    }

    private string Name() => Text(Buffer.Name) is { } name ? name[0] == '.' ? $"www{name}" : name : "example.com";

    private string Question(int flags)
    {
        var labels = Name().Split('.', StringSplitOptions.RemoveEmptyEntries).Select(label => Sized("", 1, label));
        var message = $"id{(char)(flags >> 8)}{(char)(byte)flags}\0\u0001\0\0\0\0\0\0"
            + $"{string.Concat(labels)}\0\0\u0001\0\u0001";
        return IsUdp ? message : Sized("", 2, message);
    }

    private string Hello()
    {
        var extensions = Sized("\0\0", 2, Sized("", 2, Sized("\0", 2, Name()))) + Sized("\0\n", 2, "\0\u0002\0\u001d");
        var hello = $"\u0003\u0003{new string('r', 32)}\0\0\u0004\u0013\u0001\u00c0/\u0001\0{Sized("", 2, extensions)}";
        return Sized("\u0016\u0003\u0001", 2, Sized("\u0001", 3, hello));
    }
}
