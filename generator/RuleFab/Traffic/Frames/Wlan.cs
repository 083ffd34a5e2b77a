namespace RuleFab.Traffic.Frames;

/// <summary>Opens IEEE 802.11 data frames, and the headers that radios put in front of them.</summary>
internal static class Wlan
{
    private const int HeaderLength = 24, AddressLength = 6, SubframeHeaderLength = 14;

    /// <summary>The frame control field.</summary>
    [Flags]
    private enum Control
    {
        Data = 0x0008,
        VersionAndType = 0x000f,
        NoBody = 0x0040,
        Qos = 0x0080,
        FourAddresses = 0x0300,
        Protected = 0x4000,
        Order = 0x8000,
    }

    /// <summary>Its fields follow a chain of bitmaps. Only a timer, aligned to its size, precedes the flags.</summary>
    public static Layer AfterRadiotap(Octets header)
    {
        const int HasTimer = 0x01, HasFlags = 0x02, HasNextBitmap = 0x80, Padded = 0x20;
        var (present, at) = (header.Byte(4), 8);
        while ((header.Byte(at - 1) & HasNextBitmap) != 0)
        {
            at += 4;
        }

        at = (present & HasTimer) != 0 ? ((at + 7) & ~7) + 8 : at;
        var isPadded = (present & HasFlags) != 0 && (header.Byte(at) & Padded) != 0;
        return Open(header.Skip(header.LittleUInt16(2)), isPadded);
    }

    /// <summary>Either has its length in its second word, Prism's in the byte order of the capturing host.</summary>
    public static Layer AfterPrismOrAvs(Octets header) =>
        Open(header.Skip(header.UInt16(4) == 0 ? header.UInt16(6) : header.LittleUInt16(4)));

    /// <param name="frame">From its frame control field on.</param>
    /// <param name="isPadded">The driver has filled the header up to whole words.</param>
    public static Layer Open(Octets frame, bool isPadded = false)
    {
        const int Aggregate = 0x0080, Mesh = 0x0100;
        var control = (Control)frame.LittleUInt16(0);
        if ((control & (Control.VersionAndType | Control.NoBody)) != Control.Data)
        {
            return Layer.None;
        }

        var length = HeaderLength + (control.HasFlag(Control.FourAddresses) ? AddressLength : 0);
        var qos = control.HasFlag(Control.Qos) ? frame.LittleUInt16(length) : 0;
        length += control.HasFlag(Control.Qos | Control.Order) ? 6 : control.HasFlag(Control.Qos) ? 2 : 0;
        var body = frame.Skip(isPadded ? (length + 3) & ~3 : length);
        return control.HasFlag(Control.Protected) ? Layer.Undecoded("802.11 encryption")
            : (frame.Byte(22) & 0x0f) != 0 ? Layer.Undecoded("a later 802.11 fragment", body)
            : (qos & Aggregate) != 0 ? AfterAggregate(body)
            : (qos & Mesh) != 0 ? AfterMeshControl(body)
            : LinkLayer.AfterLlc(body);
    }

    /// <summary>A frame is one packet, so it can have the headers of only one subframe.</summary>
    private static Layer AfterAggregate(Octets body)
    {
        var (length, rest) = (body.UInt16(12), body.Skip(SubframeHeaderLength));
        return rest.Skip(length).Length > SubframeHeaderLength
            ? Layer.Undecoded("several 802.11 subframes", body)
            : AfterMeshControl(rest.Take(length));
    }

    /// <summary>
    /// Outside a mesh its flag has other uses. But the field starts with the number of its addresses, which is no
    /// start of an LLC header for IP.
    /// </summary>
    private static Layer AfterMeshControl(Octets body) =>
        LinkLayer.AfterLlc(body.Byte(0) is <= 2 and var addresses ? body.Skip(6 + (addresses * AddressLength)) : body);
}
