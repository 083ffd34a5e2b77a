using System.Numerics;
using System.Text.Json.Serialization;
using RuleFab.Cores.Adapters;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Cores;

/// <summary>A match: which patterns, and in which lane of the beat they end.</summary>
internal sealed record SlotLayout(BitField Code, BitField Lane);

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

    /// <summary>In <c>tuser</c>, above all else, with a frame parser: it could not parse the frame.</summary>
    public BitField? Unparsed { get; init; }

    /// <summary>With the record adapter: what <c>tdata</c> holds in place of the offset and the slots.</summary>
    public RecordLayout? Records { get; init; }

    /// <summary>The bits of <c>tuser</c> below the epoch.</summary>
    [JsonIgnore]
    public int FlagBits => Epoch?.Lsb ?? Unparsed?.Lsb ?? TuserBits;

    public static ResultLayout Of(CoreSpec spec, Design design)
    {
        if (design is RuleDesign rules)
        {
            return RuleShell.LayoutOf(rules, spec);
        }

        var offset = new BitField(0, spec.Shell.OffsetBits);
        var (codeBits, laneBits) = (design.CodeBits, Bits.For(spec.Width - 1));
        ImmutableArray<SlotLayout> slots =
        [
            .. from slot in Enumerable.Range(0, spec.Width * design.LaneSlots)
               let lsb = offset.Bits + (slot * (codeBits + laneBits))
               select new SlotLayout(new BitField(lsb, codeBits), new BitField(lsb + codeBits, laneBits)),
        ];
        var stream = (design as TableDesign)?.Stream;
        var wrapped = new BitField(0, 1);
        var failed = stream?.Memory is null ? null : new BitField(wrapped.Bits, 1);
        var epoch = design is TableDesign { Loadable: not null }
            ? new BitField((failed ?? wrapped).Msb + 1, RegisterMap.EpochBits)
            : null;
        return new ResultLayout(
            RecordOf(spec, design),
            TdataBits: Bits.RoundUp(slots[^1].Lane.Msb + 1, 8),
            spec.Shell.TagBits,
            TuserBits: (epoch ?? failed ?? wrapped).Msb + 1,
            offset,
            slots,
            wrapped,
            epoch,
            failed,
            stream is { FlowBits: > 0 } ? new BitField(0, stream.FlowBits) : null)
        { CandidateCode = stream?.CandidateCode };
    }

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

    private static string RecordOf(CoreSpec spec, Design design) =>
        (spec.Shell.Results, (design as TableDesign)?.Stream?.CandidateCode) switch
        {
            (ResultForm.PerByte, null) => design is LogicDesign { Regexes.IsEmpty: false } ? Regex : Literal,
            (ResultForm.PerByte, _) => Candidate,
            (_, null) => PerPacket,
            _ => throw new BadInputException(
                "bad-setting",
                null,
                "a pre-filter's candidates all have one code, so results by packet would keep only the first",
                "leave results=per-packet out, or use confirm=on"),
        };
}
