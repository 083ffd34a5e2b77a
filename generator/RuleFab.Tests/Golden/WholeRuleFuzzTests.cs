using System.Text;
using RuleFab.Golden;
using RuleFab.Rules.Loading;
using RuleFab.Tests.Rules;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Golden;

public class WholeRuleFuzzTests
{
    private static readonly string[] SnortOptions =
    [
        """content:"oat",offset 1,depth 9; byte_extract:1,0,n,relative,align 2; content:!"rye",within n;""",
        """byte_jump:2,-1,string,hex,multiplier 3,post_offset -1,from_end; isdataat:!2,relative; dsize:3<>9;""",
        """pcre:"/^o(a|b)*?t(?!x)\1/Ri"; http_uri; pcre:"m!\bo$!"; byte_test:2,!&,0x10,1,little,bitmask 0xf0;""",
        """flags:SA+,12; ttl:1-5; flow:to_server; ip_proto:!tcp; fragbits:*MD; ipopts:rr; bufferlen:>2,relative;""",
    ];

    [Theory]
    [InlineData("snort")]
    [InlineData("clamav")]
    [InlineData("yara")]
    public void Reading_evaluating_and_lowering_survive_mutation(string dialect)
    {
        var random = new RandomSignatures(1);
        List<Packet> packets =
            [.. Enumerable.Range(1, 8).Select(n => new Packet(n, random.File()) { Header = new PacketHeader() })];
        var samples = dialect switch
        {
            "snort" => SnortOptions.Select(options => $"alert ip any any <> [10.0.0.0/8,::1,any] any ({options})"),
            "clamav" => Enumerable.Range(0, 40).Select(random.LogicalSignature),
            _ => Enumerable.Range(0, 40).Select(_ => random.YaraRule(0)),
        };

        var accepted = Mutator.Fuzz([.. samples.Select(Encoding.Latin1.GetBytes)], bytes =>
        {
            var rules = Load.Bytes(bytes, new RuleOptions { Match = MatchMode.Rules, Dialect = dialect }).RuleSet.Logic;
            var model = new RuleModel(rules);
            packets.ForEach(packet => model.Evaluate(packet));
            Assert.All(rules, rule => Assert.NotNull(rule.Lower()));
        });

        Assert.InRange(accepted, 20, int.MaxValue);
    }
}
