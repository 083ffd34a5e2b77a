using System.Numerics;
using RuleFab.Rtl;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Records;

/// <summary>A field of <c>m_axis_tuser</c>, and its place in a record.</summary>
internal sealed record RecordCopy(string Name, BitField From, BitField To);

/// <summary>
/// The record that the adapter gives for a match. It is the same for every core, so that a host can have one
/// structure for it: add to it, and move nothing. A field that a core lacks is zero.
/// </summary>
internal sealed record RecordLayout(
    int Bytes,
    BitField End,
    BitField Epoch,
    BitField Code,
    BitField Last,
    BitField Wrapped,
    BitField Failed,
    BitField Unparsed,
    BitField Confirm,
    BitField Drop,
    BitField Pass,
    BitField Tag)
{
    public static RecordLayout Fixed { get; } = new(
        Bytes: 16,
        End: new(0, 48),
        Epoch: new(48, 16),
        Code: new(64, 24),
        Last: new(88, 1),
        Wrapped: new(89, 1),
        Failed: new(90, 1),
        Unparsed: new(91, 1),
        Confirm: new(92, 1),
        Drop: new(93, 1),
        Pass: new(94, 1),
        Tag: new(96, 32));

    /// <summary>In the further 16 bytes of a core that follows flows. Each field starts a byte.</summary>
    public FlowFields? Flows { get; init; }

    public static RecordLayout For(ResultLayout results) => results.Flows is not { } flows ? Fixed : Fixed with
    {
        Bytes = 32,
        Flows = new(
            flows.Reason with { Lsb = 160 }, new(168, 1), new(176, 1), new(184, 1), flows.Number with { Lsb = 128 }),
    };

    public List<RecordCopy> CopiesFrom(ResultLayout results)
    {
        (string Name, BitField? From, BitField To)[] all =
        [
            ("wrapped", results.Wrapped, Wrapped),
            ("failed", results.Failed, Failed),
            ("unparsed", results.Unparsed, Unparsed),
            ("confirm", results.Confirm, Confirm),
            ("drop", results.Drop, Drop),
            ("pass", results.Pass, Pass),
            ("epoch", results.Epoch, Epoch),
            .. (results.Flows?.All ?? []).Zip(Flows?.All ?? [], (from, to) => (from.Name, from.Bits, to.Bits)),
        ];
        return [.. all.Where(one => one.From is not null).Select(one => new RecordCopy(one.Name, one.From!, one.To))];
    }

    /// <inheritdoc cref="ResultLayout.Decode"/>
    public IEnumerable<(long End, int Code)> Decode(BigInteger record) =>
        Code.Read(record) is var code and not 0 ? [(End.Read(record), (int)code)] : [];
}
