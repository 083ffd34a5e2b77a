using System.Numerics;
using System.Text.Json.Serialization;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Records;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.Results;

/// <summary>A match: which patterns, and in which lane of the beat they end.</summary>
internal sealed record SlotLayout(BitField Code, BitField Lane);

/// <summary>What a result says on <c>m_axis_tuser</c>. A field that a core lacks reads as zero.</summary>
internal readonly record struct ResultFlags(
    bool Wrapped, bool Failed, bool Unparsed, RuleFlags Rule, long Epoch, FlowLabel Flow);

/// <summary>The format of a core's output stream, as its manifest states it.</summary>
/// <param name="Record">Every match, in several results a beat for <see cref="Regex"/>; or by packet.</param>
/// <param name="TdataBits">The offset and the slots, rounded up to whole bytes.</param>
/// <param name="TidBits">The width of the tag.</param>
/// <param name="TuserBits">The width of the flags.</param>
/// <param name="Offset">In <c>tdata</c>: the bytes of the packet before the beat.</param>
/// <param name="Slots">In <c>tdata</c>.</param>
/// <param name="Wrapped">In <c>tuser</c>: the offset has outgrown its field.</param>
/// <param name="Epoch">In <c>tuser</c>, for a reloadable core: whose table of codes applies.</param>
/// <param name="Failed">In <c>tuser</c>, with external memory: a read failed, and the scan of the packet ended.</param>
/// <param name="Flow">In <c>tid</c>, for a core that keeps flows: the packet's. The bit above it clears that.</param>
internal sealed record ResultLayout(
    string Record,
    int TdataBits,
    int TidBits,
    int TuserBits,
    BitField Offset,
    ImmutableArray<SlotLayout> Slots,
    BitField Wrapped,
    BitField? Epoch = null,
    BitField? Failed = null,
    BitField? Flow = null)
{
    public const string Literal = "literal";
    public const string Regex = "regex";
    public const string PerPacket = "per-packet";
    public const string Rule = "rule";
    public const string Candidate = "candidate";

    /// <summary>In a pre-filter: the code that says only that some pattern may end in a lane.</summary>
    public int? CandidateCode { get; init; }

    /// <summary>In <c>tuser</c>, for whole rules: the rule is not exact, so the host must confirm it.</summary>
    public BitField? Confirm { get; init; }

    /// <summary>In <c>tuser</c>, for whole rules: the rule's action stops the packet.</summary>
    public BitField? Drop { get; init; }

    /// <summary>In <c>tuser</c>, for whole rules: the rule's action is <c>pass</c>.</summary>
    public BitField? Pass { get; init; }

    /// <summary>In <c>tuser</c>: the packet was not inspected in full.</summary>
    public BitField? Unparsed { get; init; }

    /// <summary>In <c>tuser</c>, above <see cref="Unparsed"/>, for a core that follows the flows of frames.</summary>
    public FlowFields? Flows { get; init; }

    /// <summary>With the record adapter: what <c>tdata</c> holds in place of the offset and the slots.</summary>
    public RecordLayout? Records { get; init; }

    [JsonIgnore]
    public bool IsSound =>
        TidBits is >= 1 and <= 32
        && Offset is { Lsb: >= 0, Bits: >= 1 and <= 48 }
        && Wrapped is { Lsb: >= 0, Bits: 1 }
        && Epoch is null or { Lsb: >= 0, Bits: >= 1 and <= 32 }
        && Unparsed is null or { Lsb: >= 0, Bits: 1 }
        && Flows?.IsSound != false
        && (Records is null || Records == RecordLayout.For(this))
        && Failed is null or { Lsb: >= 0, Bits: 1 }
        && (Flow is null || (Flow is { Lsb: 0, Bits: >= 1 and <= 16 } flow && flow.Bits < TidBits))
        && Slots.All(slot =>
            slot is { Code: { Lsb: >= 0, Bits: >= 1 and <= 31 }, Lane: { Lsb: >= 0, Bits: >= 1 and <= 8 } });

    /// <summary>The flags that say a packet was not inspected in full.</summary>
    [JsonIgnore]
    public List<BitField> Doubts => [.. new[] { Unparsed, Failed }.OfType<BitField>()];

    /// <summary>With one epoch for all time, it has no bits.</summary>
    [JsonIgnore]
    public BitField EpochField => Epoch ?? new BitField(0, 0);

    /// <summary>The places in <c>tdata</c> that may hold a code.</summary>
    [JsonIgnore]
    public List<BitField> Codes => Records is { } record ? [record.Code] : [.. Slots.Select(slot => slot.Code)];

    /// <summary>An offset, and then the slots. <see cref="On"/> fills in the rest.</summary>
    public static ResultLayout OfSlots(string record, int offsetBits, int slots, int codeBits, int laneBits)
    {
        ImmutableArray<SlotLayout> all =
        [
            .. from slot in Enumerable.Range(0, slots)
               let lsb = offsetBits + (slot * (codeBits + laneBits))
               select new SlotLayout(new BitField(lsb, codeBits), new BitField(lsb + codeBits, laneBits)),
        ];
        return new(record, Bits.RoundUp(all[^1].Lane.Msb + 1, 8), 0, 0, new(0, offsetBits), all, new(0, 1));
    }

    /// <summary>With the widths and the flags that a stream of these results has.</summary>
    public ResultLayout On(BeatStream results)
    {
        var flags = results["flags"].Layout;
        return this with
        {
            TdataBits = results["data"].Bits,
            TidBits = results.Tag.Bits,
            TuserBits = flags.Bits,
            Wrapped = flags["wrapped"],
            Epoch = flags.Find("epoch"),
            Failed = flags.Find("failed"),
            Confirm = flags.Find("confirm"),
            Drop = flags.Find("drop"),
            Pass = flags.Find("pass"),
            Unparsed = flags.Find("unparsed"),
            Flows = flags.Find("followed") is null ? null : FlowFields.In(flags),
        };
    }

    public ResultFlags FlagsIn(BigInteger tuser)
    {
        var bytes = tuser.ToByteArray();
        bool IsSet(BitField? field) => field?.Read(bytes) == 1;
        var rule = new RuleFlags(IsSet(Confirm), IsSet(Drop), IsSet(Pass));
        var flow = Flows?.Read(bytes) ?? default;
        return new(IsSet(Wrapped), IsSet(Failed), IsSet(Unparsed), rule, EpochField.Read(bytes), flow);
    }

    /// <summary>The first epoch, from a known one on, whose low bits are those that a result carries.</summary>
    public long EpochFrom(long known, long carried) => known + ((carried - known) & ((1L << EpochField.Bits) - 1));

    /// <summary>The codes in a result beat, each with the offset one past the last byte of its patterns.</summary>
    public IEnumerable<(long End, int Code)> Decode(BigInteger tdata) => Records?.Decode(tdata) ?? DecodeSlots(tdata);

    /// <remarks>A wide bus has thousands of bits, and each shift of those would copy them all.</remarks>
    public IEnumerable<(long End, int Code)> DecodeSlots(BigInteger tdata)
    {
        var bytes = tdata.ToByteArray();
        return from slot in Slots
               let code = (int)slot.Code.Read(bytes)
               where code != 0
               select (Offset.Read(bytes) + slot.Lane.Read(bytes) + 1, code);
    }
}
