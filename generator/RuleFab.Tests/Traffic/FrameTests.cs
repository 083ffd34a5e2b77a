using System.Net;
using System.Net.NetworkInformation;
using CsCheck;
using PacketDotNet;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic.Frames;
using static RuleFab.TestSupport.Headers;

namespace RuleFab.Tests.Traffic;

public class FrameTests
{
    public static TheoryData<string> Names => [.. FrameCases.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_frame_gives_its_packet(string name)
    {
        var reading = Reading.OfStandardInput(FrameCases.Capture([FrameCases.All[name]]));

        Assert.Equal([FrameCases.All[name].Packet], reading.Payloads);
        Assert.Empty(reading.Diagnostics);
    }

    [Fact]
    public void No_header_byte_becomes_payload_at_any_snap_length()
    {
        // A tunnel whose inner IP header is cut off stays closed, so its bytes are payload by design.
        var untunnelled = FrameCases.All.Where(pair => pair.Value.Link != 101 && pair.Value.Bytes.Length < 1000);
        foreach (var (name, frame) in untunnelled)
        {
            for (var length = 0; length < frame.Bytes.Length; length++)
            {
                var cut = new Frame((LinkType)frame.Link, frame.Bytes.AsMemory(0, length));
                var payload = cut.Decode()?.Payload.ToArray() ?? [];
                Assert.True(payload.Select(b => (char)b).SequenceEqual(frame.Packet.Take(payload.Length)), name);
            }
        }
    }

    [Fact]
    public void A_packet_keeps_its_frame_and_the_frame_gives_its_innermost_headers()
    {
        var inner = Ipv6(60, Behind("0600 0104 00000000", Tcp([1, 2], "01010101")));
        var bytes = Ethernet("0800", Ipv4(41, inner));

        var frame = Reading.OfStandardInput(FrameCases.Capture([new(1, bytes)])).Packets.Single().Frame!;
        var datagram = frame.Decode()!;

        Assert.Equal(bytes, frame.Bytes.ToArray());
        Assert.Equal((IpProtocol.Tcp, false), (datagram.Protocol, datagram.IsLaterFragment));
        Assert.Equal(inner[..48], datagram.IpHeaders.ToArray());
        Assert.Equal(inner[48..72], datagram.TransportHeader.ToArray());
    }

    [Fact]
    public void Tunnels_may_nest_as_deep_as_a_frame_is_long()
    {
        var outer = Enumerable.Repeat(Ipv4(4, [], length: 0), 50_000).SelectMany(header => header);

        var datagram = new Frame(LinkType.RawIp, (byte[])[.. outer, .. Ipv4(UdpProtocol, Udp([7]))]).Decode()!;

        Assert.Equal([7], datagram.Payload.ToArray());
    }

    [Fact]
    public void Frames_that_another_library_built_give_their_payloads() =>
        Gen.Select(Gen.Byte.Array[0, 1500], Gen.Bool, Gen.Bool, Gen.Byte.Array[0, 8]).SampleSeeded(
            200,
            input =>
            {
                var (payload, isTcp, isIpv6, trailer) = input;
                TransportPacket transport = isTcp ? new TcpPacket(1, 2) : new UdpPacket(1, 2);
                transport.PayloadData = payload;
                IPPacket ip = isIpv6
                    ? new IPv6Packet(IPAddress.IPv6Loopback, IPAddress.IPv6Loopback)
                    : new IPv4Packet(IPAddress.Loopback, IPAddress.Loopback);
                ip.PayloadPacket = transport;
                var address = PhysicalAddress.Parse("00-00-5E-00-53-01");
                var ethernet = new EthernetPacket(address, address, EthernetType.None) { PayloadPacket = ip };
                ethernet.UpdateCalculatedValues();

                var frame = new Frame(LinkType.Ethernet, (byte[])[.. ethernet.Bytes, .. trailer]);

                Assert.Equal(payload, frame.Decode()!.Payload.ToArray());
            });
}
