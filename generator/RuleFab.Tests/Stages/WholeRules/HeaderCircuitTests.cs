using RuleFab.Rules.Conditions;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>The circuit against the golden model, on random headers and on tests of every field.</summary>
public class HeaderCircuitTests
{
    private static readonly string[] Addresses =
        ["any", "any", "0.0.0.3", "0.0.0.0/29", "[0.0.0.0/28,!0.0.0.8/30]", "!0.0.0.5", "::4/126", "[::1,0.0.0.1]"];

    private static readonly string[] Ports = ["any", "any", "3", "2:9", ":4", "7:", "![1,8]", "[0:12,!5]"];

    private static readonly string[] Numbers =
        ["ttl", "tos", "id", "fragoffset", "ip_proto", "seq", "ack", "window", "itype", "icode", "icmp_id", "icmp_seq"];

    [Fact]
    public void Headers_agree()
    {
        foreach (var seed in RandomRegexes.Seeds(usual: 4))
        {
            var dice = new Dice(seed);
            List<string> lines = [.. Enumerable.Range(1, 80).Select(sid => Rule(dice, sid))];
            var packets = Enumerable.Range(1, 300).Select(_ => new Packet(1, default) { Header = Header(dice) });

            var firings = StageRun.AssertAgrees(
                LoadedLogic.Of("snort", string.Join('\n', lines)), packets, width: 1, rule => lines[rule]);

            Assert.True(firings > 100);
        }
    }

    private static string Rule(Dice dice, int sid)
    {
        string Side() => $"{dice.Of<string>(Addresses)} {dice.Of<string>(Ports)}";
        var option = dice.Of(
            $"{dice.Of<string>(Numbers)}:{dice.Of("8", "!0", "<6", ">=9", "1<>11", "3<=>17")};",
            $"{dice.Of<string>(Numbers)}:{dice.Of("0", "!8", ">1")};",
            $"flags:{dice.Of("S", "+R", "*FP", "!S", "0", "F,SP")};",
            $"fragbits:{dice.Of("D", "+M", "!R")};",
            $"flow:{dice.Of("to_server", "to_client,established", "not_established")};",
            "sameip;",
            "");
        var protocol = dice.Of("ip", "ip", "tcp", "udp", "icmp");
        return $"alert {protocol} {Side()} {dice.Of("->", "<>")} {Side()} ({option} sid:{sid};)";
    }

    private static PacketHeader? Header(Dice dice)
    {
        var values = Enum.GetValues<BusField>().ToDictionary(field => field, field => (UInt128)(field switch
        {
            BusField.Protocol => dice.Of(1, 6, 6, 17, 58, 8),
            BusField.IcmpType => dice.Of(0, 8, 3, 128),
            BusField.Ipv4 or BusField.Transport => dice.OneIn(6) ? 0 : 1,
            BusField.Ipv6 or BusField.ToServer or BusField.ToClient or BusField.Established => dice.Between(0, 1),
            _ => dice.Between(0, 17),
        }));
        return BusFields.ToHeader(field => values[field]);
    }
}
