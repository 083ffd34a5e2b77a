using RuleFab.Diagnostics;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Tests.Rules.Snort;

public sealed class SnortOptionTests
{
    [Theory]
    [InlineData("""content:"GET";""", "GET")]
    [InlineData("""uricontent : ! "a b" ;""", "a b")]
    [InlineData("""content:"|00 fF|x|0d0A||20|";""", "\0\xffx\r\n ")]
    [InlineData("""content:"|41,42|";""", "AB")]
    [InlineData("""content:"\"\;\:\\\|";""", "\";:\\|")]
    [InlineData("""content:"a\r\n\t\x41";""", "a\r\n\tA")]
    [InlineData("""content:"a;b) #/*";""", "a;b) #/*")]
    [InlineData("""content:"dir\\"; sid:1;""", "dir\\")]
    [InlineData("""content:"content:",nocase;""", "content:/i")]
    [InlineData("""content:"é";""", "\xc3\xa9")]
    [InlineData("""content:"AbC"; depth:3; NoCase;""", "abc/i")]
    [InlineData("""content:"AbC" , depth 3 , nocase;""", "abc/i")]
    [InlineData("""content:"AbC"; fast_pattern:only;""", "abc/i")]
    [InlineData("""content:"AbC"; fast_pattern;""", "AbC")]
    [InlineData("""content:"AbC"; pcre:"/x/"; nocase;""", "abc/i")]
    [InlineData("""content:"123"; nocase;""", "123")]
    [InlineData("""content:"ab",width 16;""", "\0a\0b")]
    [InlineData("""content:"a",width 32,endian little;""", "a\0\0\0")]
    [InlineData("""content:"|4 1|"; depth:1;""", "A")]
    [InlineData("""content:"|4 1|",depth 2;""", "\x04\x01")]
    [InlineData("""pcre:"/["']\;/"; content:"x";""", "x")]
    [InlineData("""reference:url,a.example/#b(c)/*d; content:"x";""", "x")]
    [InlineData("""msg:"say "hi" now"; content:"x";""", "x")]
    [InlineData("sid:1; content:\"x\"", "x")]
    [InlineData("""content:"x";; sid:1""", "x")]
    public void A_content_gives_the_bytes_that_its_own_tool_looks_for(string options, string pattern)
    {
        var loaded = Load.Text($"{Load.Header}({options})");

        Assert.Equal([pattern], loaded.Patterns());
        Assert.Empty(loaded.RuleSet.Warnings);
    }

    [Theory]
    [InlineData("""content:"a"; http_uri; content:"b";  content:"c"; http_header;""", "http_uri pkt_data http_header")]
    [InlineData("""content:"a"; http_uri; content:"b";""", "http_uri pkt_data")]
    [InlineData("""http_uri; content:"a"; content:"b"; pkt_data; content:"c";""", "http_uri http_uri pkt_data")]
    [InlineData("""content:"a",nocase; http_uri; content:"b";""", "pkt_data http_uri")]
    [InlineData("""content:"a"; http_uri; content:"b"; service:http;""", "pkt_data http_uri")]
    [InlineData("""content:"a"; http.uri; content:"b"; file.data; content:"c";""", "pkt_data http_uri file_data")]
    [InlineData("""uricontent:"a"; content:"b"; rawbytes; file_data; content:"c";""", "http_uri raw_data file_data")]
    public void Each_content_is_tied_to_its_buffer(string options, string buffers) =>
        Assert.Equal(buffers.Split(' '), Load.Options(options).Contents.Select(content => content.Buffer.Name));

    [Theory]
    [InlineData("""content:"x",nocase;""", "pkt_data", "http_uri")]
    [InlineData("""content:"x"; nocase;""", "http_uri", "pkt_data")]
    public void A_rule_that_reads_both_ways_follows_its_neighbours(string neighbour, string first, string second)
    {
        var rules = Load.Text($"""
            {Load.Header}(content:"a"; http_uri; content:"b";)
            {Load.Header}({neighbour})
            """).SnortRules();

        Assert.Equal([first, second], rules[0].Contents.Select(content => content.Buffer.Name));
    }

    [Fact]
    public void The_stated_tool_wins_over_the_neighbours()
    {
        var text = $"""
            {Load.Header}(content:"a"; http_uri; content:"b";)
            {Load.Header}(content:"x",nocase;)
            """;

        var rule = Load.Text(text, Load.AsSnort with { Dialect = "suricata" }).SnortRules()[0];

        Assert.Equal(["http_uri", "pkt_data"], rule.Contents.Select(content => content.Buffer.Name));
    }

    [Theory]
    [InlineData("""content:!"a"; offset:-2; nocase; within:size;""")]
    [InlineData("""content:!"a", offset -2, nocase, within size;""")]
    public void Modifiers_after_a_content_and_inside_it_give_one_form(string options)
    {
        var content = Assert.IsType<SnortContent>(Assert.Single(Load.Options(options).Options));

        Assert.True(content.Negated);
        Assert.Equal(
            [("offset", "-2"), ("nocase", ""), ("within", "size")],
            content.Modifiers.Select(modifier => (modifier.Keyword, modifier.Argument)));
    }

    [Fact]
    public void Options_keep_their_order_text_place_and_buffer()
    {
        var rule = Load.Text("""
            alert http (
              content:"a"; isdataat:4,relative; depth:1;
              http.host; to_md5; pcre:!"/a\;b/i";
            )
            """).SnortRules()[0];

        Assert.Equal(
            [
                ("content", "\"a\"", 2, 3), ("isdataat", "4,relative", 2, 16), ("http.host", "", 3, 3),
                ("to_md5", "", 3, 14), ("pcre", "!\"/a\\;b/i\"", 3, 22),
            ],
            rule.Options.Select(o => (o.Keyword, o.Argument, o.Location.Line, o.Location.Column)));
        Assert.Equal(new SnortBuffer("http_host", Transforms: "to_md5"), rule.Options[^1].Buffer);
    }

    [Theory]
    [InlineData("""msg:"a\; \"b\" c:\d"; sid:7;""", "a; \"b\" c:\\d")]
    [InlineData("""msg:bare; sid:7;""", "bare")]
    [InlineData("""sid:7;""", "sid 7")]
    public void A_rule_is_named_by_its_message(string options, string name) =>
        Assert.Equal((name, 7L), (Load.Options(options).Name, Load.Options(options).Sid));

    [Theory]
    [InlineData("""content:"|4g|";""", "broken-hex", 42)]
    [InlineData("""content:"a|41";""", "broken-hex", 41)]
    [InlineData("""content:"|41 4|";""", "broken-hex", 44)]
    [InlineData("""content:"";""", "empty-pattern", 40)]
    [InlineData("""content:"||";""", "empty-pattern", 40)]
    [InlineData("""content:abc;""", "unquoted-content", 39)]
    [InlineData("""content;""", "unquoted-content", 31)]
    [InlineData("""content:"abc; sid:1;""", "unclosed-string", 39)]
    [InlineData("""content:"a" nocase;""", "missing-semicolon", 42)]
    [InlineData("""content:"a"b";""", "missing-semicolon", 42)]
    [InlineData("""msg:"a" content:"b";""", "missing-semicolon", 31)]
    [InlineData("""msg:"a; content:"b";""", "missing-semicolon", 31)]
    [InlineData("""msg:"a" nocase;""", "missing-semicolon", 35)]
    [InlineData("""flow:established content:"b";""", "missing-semicolon", 31)]
    [InlineData("""classtype:misc sid:4;""", "missing-semicolon", 31)]
    [InlineData("""content "a";""", "bad-option", 39)]
    [InlineData("""=x;""", "bad-option", 31)]
    [InlineData("""pcre:"/a/" content:"b";""", "bad-pcre", 36)]
    [InlineData("""sid:one;""", "bad-number", 35)]
    [InlineData("""sid:4294967296;""", "bad-number", 35)]
    [InlineData("""content:"a"; depth:4x;""", "bad-number", 44)]
    [InlineData("""content:"a",width 12;""", "bad-number", 43)]
    [InlineData("""content:"abc"; fast_pattern:2,2;""", "bad-fast-pattern", 46)]
    [InlineData("""content:"abc"; fast_pattern:always;""", "bad-fast-pattern", 46)]
    [InlineData("""content:“abc”;""", "curly-quote", 39)]
    [InlineData("""content:"abc”;""", "curly-quote", 43)]
    [InlineData("""msg:“a”; content:"b";""", "curly-quote", 35)]
    [InlineData("content:\u00a0\"a\";", "pasted-character", 39)]
    public void A_malformed_option_is_refused_at_its_place(string options, string kind, int column) =>
        Assert.Equal((kind, 1, column), Load.Error(() => Load.Options(options)).Place());

    [Fact]
    public void A_stray_character_in_a_hex_run_is_shown_whole() => Assert.StartsWith(
        "'\U0001f600'", Load.Error(() => Load.Options("content:\"|\U0001f600|\";")).Cause, StringComparison.Ordinal);

    [Fact]
    public void Curly_quotes_inside_straight_ones_are_text_and_are_not_blamed_for_other_errors()
    {
        Assert.Equal("the “bad” one", Load.Options("""msg:"the “bad” one";""").Name);
        Assert.Equal("bad-number", Load.Error(() => Load.Options("""msg:"the “bad” one"; sid:x;""")).Kind);
    }

    [Theory]
    [InlineData("""content:"a"; nocsae;""", "unknown-option", 44, "did you mean 'nocase'?")]
    [InlineData("""content:"a",nocsae;""", "unknown-option", 43, "did you mean 'nocase'?")]
    [InlineData("""nocase; content:"a";""", "stray-modifier", 31, "move it after")]
    [InlineData("""content:"\.a";""", "unknown-escape", 40, "|5c|")]
    [InlineData("content:\"a\nb\";", "line-break-in-string", 41, "join the lines")]
    public void A_doubtful_option_gets_a_warning(string options, string kind, int column, string remedy)
    {
        var warning = Assert.Single(Load.Text($"{Load.Header}({options})").Warnings);

        Assert.Equal((Severity.Warning, (kind, 1, column)), (warning.Severity, warning.Place()));
        Assert.Contains(remedy, warning.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_option_is_kept() =>
        Assert.Equal("1,2", Load.Options("quantum.state:1,2;").Options.Single().Argument);

    [Fact]
    public void The_modifiers_of_a_hashed_content_do_not_reach_the_content_before_it() => Assert.Empty(
        Load.Options("""content:"a"; protected_content:"00"; hash:md5; offset:4;""").Contents.Single().Modifiers);
}
