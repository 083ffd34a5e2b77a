using static System.FormattableString;

namespace RuleFab.Traffic.Frames;

/// <summary>Finds the IP packet behind tags and labels, or else what stands in its place.</summary>
internal static class LinkLayer
{
    /// <summary>Each step takes a header off, so the loop ends however the headers nest.</summary>
    public static Layer Open(Layer layer)
    {
        while (layer is { Type: not (EtherType.Ipv4 or EtherType.Ipv6), Obstacle: null, Octets: { Length: > 0 } wire })
        {
            layer = layer.Type switch
            {
                EtherType.Ethernet => Layer.AfterTag(wire, 14),
                var type when type.IsVlan() => Layer.AfterTag(wire, 4),
                EtherType.VnTag or EtherType.HsrTag or EtherType.RedundancyTag => Layer.AfterTag(wire, 6),
                EtherType.ETag or EtherType.CiscoMetadata or EtherType.TimestampTag => Layer.AfterTag(wire, 8),
                EtherType.Arista => AfterAristaTag(wire),
                EtherType.Macsec => AfterMacsec(wire),
                EtherType.FabricPath => Layer.Ethernet(wire.Skip(2)),
                EtherType.BackboneTag => Layer.Ethernet(wire.Skip(4)),
                EtherType.Trill => AfterTrill(wire),
                EtherType.Nsh => AfterNsh(wire),
                EtherType.Mpls or EtherType.MplsMulticast => AfterMplsLabel(wire),
                EtherType.PppoeSession => new Layer(EtherType.Ppp, wire.Skip(6).Take(wire.UInt16(4))),
                EtherType.Ppp => AfterPpp(wire),
                <= EtherType.MaxLength or EtherType.JumboLlc => AfterLlc(wire),
                var type => type.HoldsNoIp() ? Layer.None : Layer.Undecoded(Invariant($"EtherType 0x{(int)type:x4}")),
            };
        }

        return layer;
    }

    /// <summary>A SNAP header with one of the two vendor codes that announce an EtherType, or IP's own SAP.</summary>
    public static Layer AfterLlc(Octets header) => header.Bytes.Span switch
    {
        [0xaa, 0xaa, 0x03, 0x00, 0x00, 0x00 or 0xf8, ..] => Layer.AfterTag(header, 8),
        [0x06, 0x06, 0x03, ..] => Layer.Ip(header.Skip(3)),
        _ => Layer.None,
    };

    /// <summary>Subtype 1 is a timestamp, whose version tells whether it has 64 bits or 48.</summary>
    private static Layer AfterAristaTag(Octets tag) => (tag.UInt16(0), tag.HighNibble(3)) switch
    {
        (1, 1) => Layer.AfterTag(tag, 14),
        (1, 2) => Layer.AfterTag(tag, 12),
        _ => Layer.Undecoded("an Arista tag that is no timestamp"),
    };

    /// <summary>The check value at the frame's end lies past the IP length, like any other trailer.</summary>
    private static Layer AfterMacsec(Octets tag)
    {
        const int Encrypted = 0x08, HasChannel = 0x20;
        return (tag.Byte(0) & Encrypted) != 0
            ? Layer.Undecoded("MACsec encryption")
            : Layer.AfterTag(tag, (tag.Byte(0) & HasChannel) != 0 ? 16 : 8);
    }

    private static Layer AfterTrill(Octets header)
    {
        var optionWords = (header.UInt16(0) >> 6) & 0x1f;
        return Layer.Ethernet(header.Skip(6 + (4 * optionWords)));
    }

    /// <summary>The network service header of RFC 8300, which has at least two words.</summary>
    private static Layer AfterNsh(Octets header)
    {
        var rest = header.Skip(4 * Math.Max(header.Byte(1) & 0x3f, 2));
        return header.Byte(3) switch
        {
            1 or 2 => Layer.Ip(rest),
            3 => Layer.Ethernet(rest),
            4 => new Layer(EtherType.Nsh, rest),
            5 => new Layer(EtherType.Mpls, rest),
            var next => Layer.Undecoded(Invariant($"NSH protocol {next}")),
        };
    }

    /// <summary>
    /// PPP may leave out its address and control bytes, and the zero that a protocol starts with: a protocol's last
    /// byte is odd. Those from 0x4000 on control the link.
    /// </summary>
    private static Layer AfterPpp(Octets header)
    {
        var field = header.UInt16(0) == 0xff03 ? header.Skip(2) : header;
        var (protocol, rest) = int.IsOddInteger(field.Byte(0))
            ? (field.Byte(0), field.Skip(1))
            : (field.UInt16(0), field.Skip(2));
        return protocol switch
        {
            0x0021 or 0x0057 => Layer.Ip(rest),
            0x0281 or 0x0283 => new Layer(EtherType.Mpls, rest),
            _ when protocol >= 0x4000 || rest.Length == 0 => Layer.None,
            _ => Layer.Undecoded(Invariant($"PPP protocol 0x{protocol:x4}")),
        };
    }

    /// <summary>Nothing names what the last label carries, so its first nibble decides (RFC 4385).</summary>
    private static Layer AfterMplsLabel(Octets label)
    {
        var rest = label.Skip(4);
        var isLast = (label.Byte(2) & 1) != 0;
        return rest.HighNibble(0) switch
        {
            _ when !isLast => new Layer(EtherType.Mpls, rest),
            4 or 6 => Layer.Ip(rest),
            0 when HasControlWord(rest) => Layer.Ethernet(rest.Skip(4)),
            _ => Layer.Ethernet(rest),
        };
    }

    /// <summary>
    /// Zero starts a control word, but many MAC addresses too. It counts as a control word if a known EtherType then
    /// falls in place, and IP does not without it.
    /// </summary>
    private static bool HasControlWord(Octets pseudowire) => ((EtherType)pseudowire.UInt16(4 + 12)).IsKnown()
        && pseudowire.Skip(12).Bytes.Span is not ([0x08, 0x00, 0x45, ..] or [0x86, 0xdd, >= 0x60 and <= 0x6f, ..]);
}
