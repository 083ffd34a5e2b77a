using RuleFab.Rules.Loading;

namespace RuleFab.Tests.Rules.Snort;

/// <summary>Each wire is model-written from the protocol's specification, and its buffer has the content.</summary>
public class WireFormTests
{
    private const string Query = "\x03www\x03" + "bad\x07" + "example\x03org\0";
    private const string Request =
        "GET /?q=union%20select HTTP/1.1\r\nHost: BAD.example\r\nCookie: a\r\nX-Id: 1\r\n\r\n";

    private static readonly RuleOptions Fast = new() { Dialect = "suricata", Match = MatchMode.FastPatterns };

    [Theory]
    [InlineData("dns.query; content:\"bad.example.org\"; fast_pattern;", Query, "example")]
    [InlineData("dns_query; content:\".BAD.org\"; nocase;", "\x01" + "a\x03" + "bad\xc0\x0c\x03org", "bad/i")]
    [InlineData("dns.query; dotprefix; content:\".example.org\"; endswith;", Query, "example")]
    [InlineData("dns.query; to_uppercase; content:\"EXAMPLE.ORG\";", Query, "example/i")]
    [InlineData("tls.sni; dotprefix; content:\".bad.example\";", "\0\x0b" + "bad.example", "bad.example")]
    [InlineData("http.host; content:\"bad.example\";", Request, "bad.example/i")]
    [InlineData("http.uri; content:\"q=union select\";", Request, "q=union")]
    [InlineData("http.uri; content:\"u=http://evil.example/a\";", "u=http%3A%2F%2Fevil.example%2Fa", "evil.example")]
    [InlineData("http.uri; content:\"/gate.php?id=a@b\";", "GET /gate.php?id=a%40b", "/gate.php?id=a")]
    [InlineData("http.header; content:\"example|0d 0a|X-Id: 1\";", Request, "\r\nX-Id: 1")]
    [InlineData("http.header_names; content:\"|0d 0a|Cookie|0d 0a|X-Id|0d 0a|\";", Request, "\nX-Id:")]
    [InlineData("file.data; compress_whitespace; content:\"var payload\";", "var \t payload", "payload")]
    [InlineData("tls.cert_subject; content:\"S, O=Evil Corp, C\";", "U\x04\n\f\tEvil Corp1", "Evil Corp")]
    [InlineData("tls.cert_serial; content:\"0:AB:CD:E\";", "\x02\x04\x10\xab\xcd\xef", "\xab\xcd")]
    [InlineData("ja3.hash; content:\"0123456789abcdef\"; fast_pattern; tls.sni; content:\"ab\";", "ab", "ab")]
    public void A_fast_pattern_is_on_the_wire(string options, string wire, string pattern)
    {
        var chosen = Assert.Single(Load.Text($"{Load.Header}({options})", Fast).Patterns());

        Assert.Equal(pattern, chosen);
        Assert.Contains(chosen.Replace("/i", ""), chosen is [.., '/', 'i'] ? wire.ToLowerInvariant() : wire);
    }

    [Fact]
    public void A_name_in_smb_is_sought_in_utf16_too() => Assert.Equal(
        ["I\0P\0C", "IPC"], Load.Text($"{Load.Header}(smb.share; content:\"IPC\";)", Fast).Patterns());

    [Theory]
    [InlineData("ja3.hash;")]
    [InlineData("ja3s.string;")]
    [InlineData("tls.cert_fingerprint;")]
    [InlineData("ssh.hassh;")]
    [InlineData("quic.sni;")]
    [InlineData("tcp.hdr;")]
    [InlineData("http.uri; to_md5;")]
    [InlineData("http.uri; url_decode;")]
    [InlineData("file.data; strip_whitespace;")]
    [InlineData("file.data; xor:\"0d\"; to_lowercase;")]
    [InlineData("app-layer-protocol:smtp; file.data;")]
    [InlineData("base64_decode; base64_data;")]
    public void A_rule_with_no_literal_on_the_wire_is_listed_for_the_host(string buffer)
    {
        var loaded = Load.Text($"{Load.Header}({buffer} content:\"0123456789\"; fast_pattern; sid:1;)", Fast);

        Assert.Single(loaded.Selection.RulesWithoutPattern);
        Assert.Equal(["no-fast-pattern"], loaded.Kinds());
    }

    [Theory]
    [InlineData("dns.query; content:\"bad.example\";", "literals-not-needed")]
    [InlineData("content:!\"a\";", "literals-not-needed")]
    [InlineData("dns.query; content:\"example\";", "")]
    [InlineData("content:\"abcd\"; fast_pattern:1,2;", "")]
    public void With_every_literal_a_rule_that_needs_none_on_the_wire_gets_a_warning(string options, string kind) =>
        Assert.Equal(kind, string.Concat(Load.Text($"{Load.Header}({options})").Kinds()));
}
