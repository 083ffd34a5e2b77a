using System.Text;

namespace RuleFab.TestSupport;

/// <summary>Builds frames from the inside out. Addresses are arbitrary and checksums are zero.</summary>
internal static class Headers
{
    public const int TcpProtocol = 6, UdpProtocol = 17, GreProtocol = 47;

    public static byte[] Hex(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] Behind(string hex, byte[] rest) => [.. Hex(hex), .. rest];

    public static byte[] Ethernet(string typeAndTags, byte[] rest) =>
        Behind($"00005e005301 00005e005302 {typeAndTags}", rest);

    public static byte[] Ipv4(int protocol, byte[] rest, int? length = null, int fragment = 0, string options = "")
    {
        var header = 20 + Hex(options).Length;
        var total = length ?? header + rest.Length;
        return Behind(
            $"4{header / 4:x}00 {total:x4} 0001 {fragment:x4} 40{protocol:x2} 0000 c0000201 c0000202 {options}", rest);
    }

    public static byte[] Ipv6(int next, byte[] rest, int? length = null) =>
        Behind($"60000000 {length ?? rest.Length:x4} {next:x2}40 20010db8{1:x24} 20010db8{2:x24}", rest);

    public static byte[] Tcp(byte[] payload, string options = "", int? words = null) => Behind(
        $"c001 c002 00000001 00000001 {words ?? 5 + (Hex(options).Length / 4):x}018 ffff 0000 0000 {options}", payload);

    public static byte[] Udp(byte[] payload, int? length = null, int from = 0xc001, int to = 0xc002) =>
        Behind($"{from:x4} {to:x4} {length ?? 8 + payload.Length:x4} 0000", payload);

    /// <summary>The simplest frame that has this payload.</summary>
    public static byte[] UdpFrame(string payload) =>
        Ethernet("0800", Ipv4(UdpProtocol, Udp(Encoding.Latin1.GetBytes(payload))));
}
