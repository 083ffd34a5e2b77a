using System.Globalization;
using RuleFab.Rules.Model;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

public class PacketHeaderTests
{
    [Fact]
    public void Every_field_of_IPv4_and_TCP_is_read()
    {
        var header = Of(Hex("""
            47 b8 0030 1234 4000 21 06 0000 c0000201 c6336402 01 07 07 04 00000000
            c001 0050 01020304 0a0b0c0d 50 12 2000 0000 0000
            """.ReplaceLineEndings("")));

        Assert.Equal(
            new PacketHeader
            {
                Source = 0xc0000201,
                Destination = 0xc6336402,
                Protocol = 6,
                Ttl = 0x21,
                Tos = 0xb8,
                IpId = 0x1234,
                FragmentBits = 2,
                IpOptions = IpOptions.NoOperation | IpOptions.RecordRoute,
                Transport = Transport.Tcp,
                SourcePort = 0xc001,
                DestinationPort = 80,
                TcpFlags = 0x12,
                TcpSequence = 0x01020304,
                TcpAcknowledgment = 0x0a0b0c0d,
                TcpWindow = 0x2000,
            },
            header);
        Assert.Null(header[PacketField.IcmpType]);
    }

    [Fact]
    public void Only_an_echo_has_an_id_and_a_sequence()
    {
        var echo = Of(Ipv6(58, Hex("80 00 0000 0102 0304")));

        Assert.Equal(new UInt128(0x20010db8_00000000, 2), echo.Destination);
        Assert.Equal((0x0102u, 0x0304u), (echo[PacketField.IcmpId], echo[PacketField.IcmpSequence]));
        Assert.Null(Of(Ipv6(58, Hex("01 00 0000 0102 0304")))[PacketField.IcmpId]);
    }

    [Fact]
    public void A_later_fragment_and_a_cut_header_have_no_transport()
    {
        var fragment = Of(Ipv4(TcpProtocol, Tcp([]), fragment: 0x2003));

        Assert.Equal((Transport.Other, 24, 1), (fragment.Transport, fragment.FragmentOffset, fragment.FragmentBits));
        Assert.Equal(Transport.Other, Of(Ipv4(TcpProtocol, Tcp([])[..19])).Transport);
    }

    /// <summary>A step is the sender and its flags. A state is the receiver's role, and + if established.</summary>
    [Theory]
    [InlineData("a02 b12 a10 b18 a11 b04 a10", "s c s+ c+ s+ c+ s")]
    [InlineData("b02 a12 b10", "s c s+")]
    [InlineData("b18 a10", "c+ s+")]
    [InlineData("a12 b10", "c s+")]
    [InlineData("a02 b14 a02 a10", "s c s s+")]
    [InlineData("a01 a00", "s s")]
    [InlineData("b b a b", "s s c+ s+")]
    public void A_flow_has_its_direction_and_state(string steps, string states)
    {
        var tracker = new FlowTracker();

        var seen = steps.Split(' ').Select(step => tracker.Follow(Step(step)).Flow).Select(flow =>
            (flow.HasFlag(FlowState.ToServer) ? "s" : "c") + (flow.HasFlag(FlowState.Established) ? "+" : ""));

        Assert.Equal(states, string.Join(' ', seen));
    }

    [Fact]
    public void A_full_tracker_forgets_the_idlest_flow()
    {
        var tracker = new FlowTracker(capacity: 2);
        foreach (var client in (ushort[])[1001, 1002, 1001, 1003])
        {
            tracker.Follow(Step("a", client));
        }

        Assert.Equal(FlowState.ToClient | FlowState.Established, tracker.Follow(Step("b", 1001)).Flow);
        Assert.Equal(FlowState.ToServer, tracker.Follow(Step("b", 1002)).Flow);
    }

    [Theory]
    [InlineData(0xa1b2c3d4, "2023-11-14T22:13:20.0005000Z")]
    [InlineData(0xa1b23c4d, "2023-11-14T22:13:20.0000005Z")]
    public void A_pcap_frame_has_its_time(uint magic, string time) => Assert.Equal(
        time, TimeOf([.. CaptureBuilder.Big.PcapHeader(magic), .. CaptureBuilder.Big.Record(UdpFrame("a"))]));

    [Theory]
    [InlineData("", "1970-01-01T01:11:34.9672960Z")]
    [InlineData("0009 0001 09000000 0000 0000", "1970-01-01T00:00:04.2949672Z")]
    [InlineData("0002 0003 61626300 0009 0001 a0000000 000e 0008 000000000000003c", "1970-01-01T00:01:01.0000000Z")]
    [InlineData("0002 ffff", "1970-01-01T01:11:34.9672960Z")]
    public void A_pcapng_frame_has_the_time_of_its_interface(string options, string time)
    {
        var (file, frame) = (CaptureBuilder.Big, UdpFrame("a"));
        byte[] packet = [.. Hex("00000000 00000001 00000000"), .. file.U32(frame.Length), .. file.U32(0), .. frame];
        var link = file.Block(1, Hex($"0001 0000 00000000 {options}"));

        Assert.Equal(time, TimeOf([.. file.Section(), .. link, .. file.Block(6, packet)]));
    }

    /// <summary>The option is 19, of 4 bytes: minus half a second.</summary>
    [Fact]
    public void An_interfaces_offset_in_nanoseconds_has_a_sign() => Assert.Equal(
        "1969-12-31T23:59:59.5000000Z",
        TimeOf(
        [
            .. CaptureBuilder.Little.Section(),
            .. CaptureBuilder.Little.Block(1, Hex("0100 0000 00000000 1300 0400 009b32e2")),
            .. CaptureBuilder.Little.Enhanced(0, UdpFrame("a")),
        ]));

    private static string TimeOf(byte[] capture) =>
        Assert.Single(Reading.OfFile(capture).Packets).Frame!.Time.ToString("O", CultureInfo.InvariantCulture);

    private static PacketHeader Of(byte[] ip) => PacketHeader.Of(new Frame(LinkType.RawIp, ip).Decode()!);

    private static PacketHeader Step(string step, ushort client = 40000) => new()
    {
        Source = step[0],
        Destination = step[0] == 'a' ? 'b' : 'a',
        SourcePort = step[0] == 'a' ? client : (ushort)80,
        DestinationPort = step[0] == 'a' ? (ushort)80 : client,
        Transport = step.Length > 1 ? Transport.Tcp : Transport.Udp,
        TcpFlags = step.Length > 1 ? Hex(step[1..])[0] : default,
    };
}
