using System.Net;
using System.Numerics;
using RuleFab.Rules.Model;
using RuleFab.Tests.Support;
using RuleFab.Traffic;

namespace RuleFab.Tests.Golden;

/// <summary>Model-written rules and packets, with the verdicts that Suricata 7.0.10 gave on them.</summary>
public class SuricataVerdictTests
{
    private const string Variables = """
        ipvar V [10.0.0.0/8,!10.1.0.0/16]
        ipvar W !$V
        portvar P !80

        """;

    private const string Request = "GET /abc HTTP/1.1\r\nHost: h.example\r\nUser-Agent: something long\r\n\r\n";

    private static readonly string[] Sources = ["10.0.0.1", "10.1.0.1", "8.8.8.8", "2001:db8::1", "2002::1"];

    /// <summary>A count, and then the bytes that it counts.</summary>
    private static readonly string[] Counted =
    [
        "\u0002\u0001\u0002", "\u0001\u0001\u0002", "\0\u0001\u0002", "\u0009\0\0\0\0\0\0\0\u0001\u0002",
        "\u0003258", "\0258", "\u0004258", "\u0002\0\u0001.Z",
    ];

    [Theory]
    [InlineData("$V", "10.0.0.1")]
    [InlineData("!$V", "10.1.0.1 8.8.8.8")]
    [InlineData("![!$W]", "10.1.0.1 8.8.8.8")]
    [InlineData("!$W", "10.0.0.1")]
    [InlineData("![any,$V]", "10.1.0.1")]
    [InlineData("!10.0.0.0/8", "8.8.8.8")]
    [InlineData("!2001:db8::1", "2002::1")]
    [InlineData("![10.0.0.0/8,2001:db8::1]", "8.8.8.8 2002::1")]
    [InlineData("[10.1.0.0/16,!2001:db8::1]", "10.1.0.1 2002::1")]
    public void A_negation_takes_its_lists_exceptions_back_and_stays_in_its_family(string set, string sources)
    {
        var rule = LoadedLogic.Of("suricata", $"{Variables}alert udp {set} any -> any any (sid:1;)").Single();

        Assert.Equal(sources.Split(' '), Sources.Where(source => rule.Fires("x", From(source))));
        Assert.Empty(rule.Caveats);
    }

    /// <summary>Snort refuses this rule, so its meaning is the plain one.</summary>
    [Fact]
    public void A_rule_that_may_be_snorts_takes_the_exceptions_back_too_and_both_families()
    {
        var rule = LoadedLogic.Of("snort", $"{Variables}alert udp !$V any -> any any (sid:1;)").Single();

        Assert.Equal(Sources[1..], Sources.Where(source => rule.Fires("x", From(source))));
    }

    [Theory]
    [InlineData("!$P", 80, 0)]
    [InlineData("![![50:90]]", 20, 1)]
    [InlineData("![!1:100,50:90]", 500, 1)]
    public void Ports_under_two_negations_lose_no_alert(string set, ushort port, int caveats)
    {
        var rule = LoadedLogic.Of("suricata", $"{Variables}alert udp any {set} -> any any (sid:1;)").Single();

        Assert.True(rule.Fires("x", LoadedLogic.Udp with { SourcePort = port }));
        Assert.Equal(caveats, rule.Caveats.Length);
    }

    /// <summary>Snort's source reads all of these in decimal.</summary>
    [Theory]
    [InlineData("content:\"mark\"; offset:010; depth:4;")]
    [InlineData("content:\"mark\"; depth:014;")]
    [InlineData("content:\"mark\"; content:\"S\"; distance:-014; within:1;")]
    [InlineData("byte_test:1,=,109,010;")]
    public void A_leading_zero_means_octal_in_places(string options)
    {
        string[] payloads = ["S.......mark", "S.........mark"];

        Assert.Equal([payloads[0]], LoadedLogic.Options(options, "suricata").FiresOn(payloads));
        Assert.Contains(payloads[1], LoadedLogic.Options(options, "snort3").FiresOn(payloads));
    }

    /// <summary>Snort 3's ranges are read with <c>strtol</c> in base 0.</summary>
    [Theory]
    [InlineData("suricata", "dsize:010;", 10)]
    [InlineData("snort3", "dsize:010;", 8)]
    [InlineData("suricata", "isdataat:!010; isdataat:09;", 10)]
    public void And_in_others_it_depends_on_the_tool(string tool, string options, int length) => Assert.Equal(
        [new string('x', length)], LoadedLogic.Options(options, tool).FiresOn([new('x', 8), new('x', 10)]));

    [Theory]
    [InlineData("byte_test:n,=,258,0,relative;", "0")]
    [InlineData("byte_test:n,!=,258,0,relative;", "1 2 4 5 7")]
    [InlineData("byte_test:n,=,0,0,relative;", "2 5")]
    [InlineData("byte_test:n,=,258,0,relative,string,dec;", "4 5")]
    [InlineData("byte_jump:n,0,relative; content:\"Z\"; within:1;", "7")]
    public void A_count_of_bytes_may_be_an_extracted_number(string options, string firing)
    {
        var rule = LoadedLogic.Options($"content:\"LEN\"; byte_extract:1,0,n,relative; {options}", "suricata");

        Assert.Equal(
            firing.Split(' ').Select(int.Parse),
            Enumerable.Range(0, Counted.Length).Where(index => rule.Fires($"LEN{Counted[index]}", LoadedLogic.Udp)));
        Assert.Empty(rule.Caveats);
    }

    [Theory]
    [InlineData("/mark/", "mark")]
    [InlineData("!/mark/", "none")]
    [InlineData(" /MA RK/ix ", "mark")]
    [InlineData("/\"?(mark)/, flow:x", "mark")]
    [InlineData("\"!/mark/\"", "mark")]
    public void A_regex_needs_no_quotes_and_is_negated_only_outside_them(string regex, string payload) =>
        Assert.Equal([payload], LoadedLogic.Options($"pcre:{regex};", "suricata").FiresOn(["mark", "none"]));

    [Theory]
    [InlineData("content:\"/ab\"; http_uri; isdataat:!10,relative;")]
    [InlineData("content:\"/ab\"; http_uri; flow:established; pkt_data; isdataat:!10,relative;")]
    [InlineData("content:\"/ab\"; http_uri; byte_test:1,=,99,0,relative;")]
    [InlineData("content:\"/ab\"; http_uri; byte_jump:0,1,relative; isdataat:!1,relative;")]
    [InlineData("content:!\"zz\"; http_uri; isdataat:!10,relative;")]
    [InlineData("uricontent:\"/ab\"; isdataat:!10,relative;")]
    [InlineData("pcre:\"/ab/U\"; isdataat:!10,relative;")]
    public void A_relative_option_goes_on_in_the_buffer_of_the_one_before(string options) =>
        Assert.True(LoadedLogic.Options(options, "suricata").Fires(Request, Established));

    [Theory]
    [InlineData("content:\"/ab\"; http_uri; isdataat:!10;")]
    [InlineData("content:\"/ab\"; http_uri; content:\"Host\"; isdataat:!10,relative;")]
    [InlineData("content:\"/ab\"; http_uri; isdataat:5; isdataat:!10,relative;")]
    public void And_that_may_be_the_payload(string options) =>
        Assert.False(LoadedLogic.Options(options, "suricata").Fires(Request, Established));

    /// <summary>These are from the manual and the source of Suricata 8, which was not run.</summary>
    [Theory]
    [InlineData("accept:flow tls:<client_hello_done any any -> any any (content:\"a\";)")]
    [InlineData("accept:hook tcp:all any any -> any any (content:\"a\";)")]
    [InlineData("alert tcp any any -> any any (pcre:\"/(a.*)/, alert:ua\";)")]
    public void The_syntax_of_suricata_8_is_read(string text)
    {
        var rule = LoadedLogic.Of("snort", text).Single();

        Assert.True(rule.Fires("a", Established));
        Assert.False(rule.Fires("a", LoadedLogic.Udp));
    }

    private static PacketHeader Established =>
        new() { Protocol = 6, Transport = Transport.Tcp, Flow = FlowState.Established | FlowState.ToServer };

    private static PacketHeader From(string address) => LoadedLogic.Udp with
    {
        IsIpv6 = address.Contains(':'),
        Source = (UInt128)new BigInteger(IPAddress.Parse(address).GetAddressBytes(), true, isBigEndian: true),
    };
}
