using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Snort.Variables;

namespace RuleFab.Tests.Rules.Snort;

public sealed class SnortStatementTests
{
    [Theory]
    [InlineData("alert tcp any any <> any 80", "tcp", "any any Either any 80-80")]
    [InlineData("drop UDP $A :10 -> !$(B) 20:", "udp", "$A 0-10 Forward !$B 20-65535")]
    [InlineData("alert ip any [1, !2:3] => any ![4,[5]]", "ip", "any [1-1,!2-3] Transaction any ![4-4,[5-5]]")]
    [InlineData("alert ip 10.1.2.3/15 any -> ::1 any", "ip", "10.0.0.0-10.1.255.255 any Forward ::1-::1 any")]
    [InlineData("pass ip 1.2.3.4/255.255.0.0 -> any", "ip", "1.2.0.0-1.2.255.255 any Forward any any")]
    [InlineData("log ip [1.0.0.010-1.0.0.20] any -> any any", "ip", "[1.0.0.10-1.0.0.20] any Forward any any")]
    [InlineData("accept:flow tls:client_hello any any -> any any", "tls:client_hello", "any any Forward any any")]
    [InlineData("config dns any any -> any any", "dns", "any any Forward any any")]
    [InlineData("alert http", "http", "any any Forward any any")]
    [InlineData("alert", null, "any any Forward any any")]
    public void A_header_is_kept_whole(string header, string? protocol, string ends)
    {
        var read = Load.Text($"{header}(sid:1;)").SnortRules()[0].Header;

        Assert.Equal(protocol, read.Protocol);
        Assert.Equal(ends, $"{Show(read.Source)} {read.Direction} {Show(read.Destination)}");
    }

    [Theory]
    [InlineData("alert tcp any any \\\n -> any any \\  \n (content:\"a\"; \\\n sid:1;)")]
    [InlineData("alert tcp any any -> any any (content:\"|6\\\n   1|\"; depth:1; sid:1;)")]
    [InlineData("alert tcp\n(\n # content:\"b\";\n content:\"a\", # why\n /* x */ depth\n 1;\n sid:1;\n)")]
    [InlineData("alert tcp (\n dsize:1 <> 9;\n msg:bare (text);\n content:\"a\"; depth:0x10; sid:1;\n)")]
    [InlineData("/* alert (content:\"b\";)\n*/ alert (content:\"a\"; sid:1) # done")]
    [InlineData("#begin\nalert (content:\"b\";)\n#end\n; old comment\n\talert (content:\"a\"; sid:1;)")]
    [InlineData("# a comment that ends in \\\nalert (content:\"a\"; sid:1;)")]
    [InlineData("preprocessor x: a \\\n# note\n b (c)\nconfig y\noutput z\nalert (content:\"a\"; sid:1;)")]
    [InlineData("ruletype loud\n{\n type alert\n output x: y\n}\nloud tcp any any -> any any (content:\"a\"; sid:1;)")]
    public void Lines_comments_and_settings_do_not_change_a_rule(string text)
    {
        var loaded = Load.Text(text);

        Assert.Equal(["a"], loaded.Patterns());
        Assert.Equal([1], loaded.Sids());
        Assert.Empty(loaded.Warnings);
    }

    [Theory]
    [InlineData("alrt tcp any any -> any any (sid:1;)", "unknown-action", 1)]
    [InlineData("alert tcp any any <- any any (sid:1;)", "bad-header", 19)]
    [InlineData("alert tcp -> any any (sid:1;)", "bad-header", 11)]
    [InlineData("alert any any -> any any (sid:1;)", "bad-header", 7)]
    [InlineData("alert tcp any any -> any any sid:1;)", "bad-header", 1)]
    [InlineData("alert tcp any any", "bad-header", 1)]
    [InlineData("alert tcp any any –> any any (sid:1;)", "pasted-character", 19)]
    [InlineData("alert tcp 10.0.0 any -> any any (sid:1;)", "bad-address", 11)]
    [InlineData("alert tcp 10.0.0.0/33 any -> any any (sid:1;)", "bad-address", 11)]
    [InlineData("alert tcp [] any -> any any (sid:1;)", "bad-address", 11)]
    [InlineData("alert tcp any 65536 -> any any (sid:1;)", "bad-port", 15)]
    [InlineData("alert tcp any 9:8 -> any any (sid:1;)", "bad-port", 15)]
    [InlineData("alert tcp any any -> any any (sid:1;", "unclosed-rule", 1)]
    [InlineData("alert tcp any any -> any any (sid:1; rev:", "unclosed-rule", 1)]
    [InlineData("alert tcp any any -> any any (content:\"a", "unclosed-string", 39)]
    [InlineData("ipvar HOME_NET", "bad-variable", 7)]
    public void A_malformed_statement_is_refused_and_does_not_take_the_next_rule(string line, string kind, int column)
    {
        var text = $"{Load.Rule("a", 10)}{line}\n{Load.Rule("b", 20)}";

        Assert.Equal((kind, 2, column), Load.Error(() => Load.Text(text)).Place());
        Assert.Equal([10, 20], Load.Text(text, Load.AsSnort with { SkipInvalid = true }).Sids());
    }

    [Fact]
    public void All_errors_come_together_in_the_order_of_their_lines()
    {
        var text = $"{Load.Rule("|zz|")}what is\nthis\nalrt udp (sid:2;)\n{Load.Rule("")}/* the end";

        Assert.Equal(
            ["1 broken-hex", "2 unknown-action", "4 unknown-action", "5 empty-pattern", "6 unclosed-comment"],
            Assert.Throws<BadInputException>(() => Load.Text(text)).Errors.Select(e => $"{e.Place().Line} {e.Kind}"));
    }

    [Fact]
    public void A_header_alone_is_a_rule_with_a_warning()
    {
        var loaded = Load.Text($"pass tcp any any -> any 22\n{Load.Rule("a")}");

        Assert.Equal([0, 1], loaded.Sids());
        Assert.Equal(["no-options", "no-pattern"], loaded.Kinds());
    }

    [Fact]
    public void Commented_out_rules_are_counted_and_read_only_on_request()
    {
        var text = $"""
            # alert on anything odd (see the manual)
            #{Load.Rule("a", 1)}
            ## alert tcp any any -> any any (content:"b"; \
            #     sid:2;)
            {Load.Rule("c", 3)}
            """;

        Assert.Equal([3], Load.Text(text).Sids());
        Assert.Equal(2, Load.Text(text).RuleSet.LeftOut.CommentedOut);
        Assert.Equal([1, 2, 3], Load.Text(text, Load.AsSnort with { IncludeCommented = true }).Sids());
    }

    [Fact]
    public void A_repeated_sid_gets_a_warning_that_names_the_first_rule()
    {
        var loaded = Load.Text($"{Load.Rule("a")}{Load.Rule("b")}alert (content:\"a\"; gid:3; sid:1;)");

        Assert.Equal(["a", "b"], loaded.Patterns());
        Assert.Equal(("repeated-sid", 2, 1), Assert.Single(loaded.Warnings).Place());
        Assert.Contains("<stdin>:1:1", loaded.Warnings.Single().Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Lists_may_nest_only_so_deep()
    {
        static string Nested(int depth) =>
            $"alert tcp any {new string('[', depth)}80{new string(']', depth)} -> any any (sid:1;)";

        Assert.Equal([1], Load.Text(Nested(RuleLimits.Nesting)).Sids());
        Assert.Equal("too-deep", Load.Error(() => Load.Text(Nested(RuleLimits.Nesting + 1))).Kind);
    }

    internal static string Show(HeaderSet set) => set switch
    {
        HeaderSet.Addresses(var first, var last) => $"{first}-{last}",
        HeaderSet.Ports(var first, var last) => $"{first}-{last}",
        HeaderSet.Variable(var name, _) => $"${name}",
        HeaderSet.Negation(var item) => $"!{Show(item)}",
        HeaderSet.List(var items) => $"[{string.Join(',', items.Select(Show))}]",
        _ => "any",
    };

    private static string Show(Endpoint endpoint) => $"{Show(endpoint.Addresses)} {Show(endpoint.Ports)}";
}
