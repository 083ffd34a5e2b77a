using RuleFab.Automata;
using RuleFab.Tests.Traffic;
using static RuleFab.TestSupport.CaptureBuilder;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Faults;

/// <summary>The limits in docs/traffic.md that <see cref="TestSupport.StatedLimit"/> lacks.</summary>
public class TrafficLimitTests
{
    /// <summary>A key has a prefix for each of its bytes, and the empty one.</summary>
    [Fact]
    public void An_automaton_has_up_to_67_108_864_states()
    {
        static Trie WithStates(int states) => new([[.. new byte[states - 1]]]);

        Assert.Equal(67_108_864, WithStates(67_108_864).StateCount);
        Assert.Equal("too-many-states", Assert.Throws<BadInputException>(() => WithStates(67_108_865)).Errors[0].Kind);
    }

    [Theory]
    [InlineData(1, 4, "Error damaged-capture")]
    [InlineData(2, 0, "one")]
    [InlineData(2, 4, "one")]
    [InlineData(2, 5, "Error damaged-capture")]
    public void Pcap_is_read_from_version_2_0_to_2_4(int major, int minor, string outcome)
    {
        var header = Little.PcapHeader(major: major, minor: minor);
        var reading = Reading.OfStandardInput([.. header, .. Little.Record(UdpFrame("one"))]);

        Assert.Equal([outcome], reading.Payloads.Concat(reading.Kinds));
    }

    [Theory]
    [InlineData("8100", "0001 8100", "0001 0800")]
    [InlineData("8847", "00064040", "00064140")]
    public void Tags_and_labels_may_fill_a_frame(string type, string outer, string innermost)
    {
        var tags = string.Concat(Enumerable.Repeat(outer, 262_000));
        var frame = Ethernet(type + tags + innermost, Ipv4(UdpProtocol, Udp([.. "one"u8])));

        Assert.Equal(["one"], Reading.OfStandardInput([.. Little.PcapHeader(), .. Little.Record(frame)]).Payloads);
    }
}
