using System.Text.Json.Nodes;
using RuleFab.TestSupport;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

public class TunnelTests
{
    public static TheoryData<string> Names => [.. TunnelCases.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_tunnel_fires_the_rules_that_it_fires_in_suricata(string name)
    {
        var (frame, sids) = TunnelCases.All[name];

        var alerts = await AlertsAsync(frame, "--json");

        Assert.Equal(sids, alerts.Select(alert => (int)alert["sid"]!));
    }

    [Fact]
    public async Task An_alert_has_the_headers_that_its_rule_fired_on()
    {
        var alerts = await AlertsAsync(TunnelCases.All["VXLAN"].Frame, "--alerts", "eve");

        Assert.Equal([5000, 4789], alerts.Select(alert => (int)alert["dest_port"]!));
    }

    [Fact]
    public void The_first_fragment_of_a_tunnel_is_opened()
    {
        var udp = TunnelCases.All["VXLAN"].Frame[34..];
        FrameCase first = new(101, Ipv4(UdpProtocol, udp[..64], fragment: 0x2000));
        FrameCase second = new(101, Ipv4(UdpProtocol, udp[64..], fragment: 64 / 8));

        Assert.Equal(["inner ", "text"], Reading.OfStandardInput(FrameCases.Capture([first, second])).Payloads);
    }

    private static async Task<IEnumerable<JsonNode>> AlertsAsync(byte[] frame, params string[] format)
    {
        using var folder = new TempFolder();
        var rules = folder.Write("a.rules", TunnelCases.Rules);
        var run = await CliRun.WithInput(
            FrameCases.Capture([new(1, frame)]),
            ["scan", rules, "--match", "rules", "--dialect", "suricata", "--input", "-", .. format]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Lines.Select(line => JsonNode.Parse(line)!);
    }
}
