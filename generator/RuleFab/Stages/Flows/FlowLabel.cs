using System.Text.Json;
using System.Text.Json.Serialization;
using RuleFab.Rtl;
using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.Flows;

/// <summary>Why a packet is flagged. Results carry these values, so add to them and move none.</summary>
internal enum FlowReason
{
    None,
    Header,
    Fragment,
    Gap,
    NoRoom,
    Evicted,
    Overlap,
    Midstream,

    // Only a core of rule tables has the rest.
    Protocol,
    Encoding,
    Malformed,
    TooLong,
    Steps,
    Overload,
    Tunnel,
    Flowbits,
}

/// <summary>What a result says of its packet's flow. The default has no flow and no flag.</summary>
/// <param name="Reason">For <c>unparsed</c>.</param>
/// <param name="ToClient">The server sent it.</param>
/// <param name="Followed">It has an entry in the table.</param>
/// <param name="Opens">It is the first of a flow that takes over that entry.</param>
/// <param name="Number">The entry.</param>
internal readonly record struct FlowLabel(FlowReason Reason, bool ToClient, bool Followed, bool Opens, int Number)
{
    /// <summary>Those of the flow stage's own reasons, and those of a core of rule tables.</summary>
    public const int ReasonBits = 3, WideReasonBits = 4;

    /// <summary>Its bits, from the first of these fields on.</summary>
    public long WordIn(FlowFields fields)
    {
        long[] values = [(long)Reason, ToClient ? 1 : 0, Followed ? 1 : 0, Opens ? 1 : 0, Number];
        return fields.All.Zip(values, (place, value) => value << (place.Bits.Lsb - fields.Reason.Lsb)).Sum();
    }

    /// <summary>With the parser's reason, and no flow.</summary>
    public static FlowLabel Of(ParsedFrame frame) => new()
    {
        Reason = !frame.IsFlagged ? FlowReason.None
            : frame.Packet is { IsFragment: true } ? FlowReason.Fragment
            : FlowReason.Header,
    };

    public static Layout LayoutOf(int numberBits, int reasonBits = ReasonBits) => Layout.Empty
        .With("reason", reasonBits, "why it was not")
        .With("to_client", 1, "the server sent it")
        .With("followed", 1, "it belongs to a flow in the table")
        .With("opens", 1, "it starts that flow, and ends any that had the number")
        .With("number", numberBits, "the flow's number");
}

/// <summary>Where the fields of a <see cref="FlowLabel"/> lie in a word.</summary>
internal sealed record FlowFields(
    BitField Reason, BitField ToClient, BitField Followed, BitField Opens, BitField Number)
{
    [JsonIgnore]
    public bool IsSound =>
        Reason is { Lsb: >= 0 and < 32, Bits: FlowLabel.ReasonBits or FlowLabel.WideReasonBits }
        && Number is { Bits: >= 1 and <= 24 } && this == In(FlowLabel.LayoutOf(Number.Bits, Reason.Bits), Reason.Lsb);

    [JsonIgnore]
    public (string Name, BitField Bits)[] All =>
        [("reason", Reason), ("to_client", ToClient), ("followed", Followed), ("opens", Opens), ("number", Number)];

    /// <param name="layout">Has the fields.</param>
    /// <param name="lsb">Where it starts in the word.</param>
    public static FlowFields In(Layout layout, int lsb = 0)
    {
        BitField Field(string name) => layout[name] with { Lsb = lsb + layout[name].Lsb };
        return new(Field("reason"), Field("to_client"), Field("followed"), Field("opens"), Field("number"));
    }

    public FlowLabel Read(byte[] word) => new(
        (FlowReason)Reason.Read(word),
        ToClient.Read(word) == 1,
        Followed.Read(word) == 1,
        Opens.Read(word) == 1,
        (int)Number.Read(word));
}

/// <summary>A reason, as the manual, the driver and the counters have it.</summary>
internal sealed record NamedReason(int Code, string Name, string Cause)
{
    public static ImmutableArray<NamedReason> All { get; } =
    [
        Of(FlowReason.Header, "The parser cannot read a header of the frame"),
        Of(FlowReason.Fragment, "It is an IP fragment, or its flow has had one"),
        Of(FlowReason.Gap, "Bytes of its stream are missing"),
        Of(FlowReason.NoRoom, "The table has no room for its connection"),
        Of(FlowReason.Evicted, "Its connection may have been put out of the table while it was alive"),
        Of(FlowReason.Overlap, "Bytes of its stream came again, and differed"),
        Of(FlowReason.Midstream, "Bytes came from before the first that was seen or announced"),
        Of(FlowReason.Protocol, "Its flow speaks a protocol that rules read and the core does not decode"),
        Of(FlowReason.Encoding, "Rules read a body that is compressed or in parts, or a path that is not ASCII"),
        Of(FlowReason.Malformed, "A message of its flow breaks its protocol"),
        Of(FlowReason.TooLong, "A packet, head or hello of its flow found no room in a buffer"),
        Of(FlowReason.Steps, "A packet of its flow used up its steps, or an earlier one was shed"),
        Of(FlowReason.Overload, "It was not inspected, as the link had been held back for too long"),
        Of(FlowReason.Tunnel, "It came in a tunnel, and rules read the outer headers too"),
        Of(FlowReason.Flowbits, "A bit was set in its flow after a rule had waited for it"),
    ];

    /// <summary>Those that a field of so many bits holds.</summary>
    public static ImmutableArray<NamedReason> In(int bits) => All[..((1 << bits) - 1)];

    public static ImmutableArray<NamedReason> Of(FlowFields? fields) => In(fields?.Reason.Bits ?? FlowLabel.ReasonBits);

    public static string NameOf(FlowReason reason) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{reason}");

    private static NamedReason Of(FlowReason reason, string cause) => new((int)reason, NameOf(reason), cause);
}
