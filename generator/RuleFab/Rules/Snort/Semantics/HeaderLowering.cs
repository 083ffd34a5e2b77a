using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using static RuleFab.Rules.Conditions.Condition;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>A rule's header and its checks of fields, as conditions on what a core is told of a packet.</summary>
internal static class HeaderLowering
{
    private static readonly Condition Ipv4 = Is(BusField.Ipv4, 1);
    private static readonly Condition Ipv6 = Is(BusField.Ipv6, 1);
    private static readonly Condition Tcp = Carries(6);
    private static readonly Condition Udp = Carries(17);
    private static readonly Condition Icmp = Carries(1, 58);

    private static readonly Condition Echo = AnyOf(
        AllOf(Carries(1), Is(BusField.IcmpType, 0, 8)), AllOf(Carries(58), Is(BusField.IcmpType, 128, 129)));

    public static Condition Of(SnortLogic rule)
    {
        (Transport Kind, Condition Holds)[] kinds =
        [
            (Transport.Tcp, Tcp),
            (Transport.Udp, Udp),
            (Transport.Icmp, Icmp),
            (Transport.Other, Is(BusField.Transport, 0)),
        ];
        var transport = rule.Transports == Transport.Any
            ? True
            : AnyOf(kinds.Where(one => rule.Transports.HasFlag(one.Kind)).Select(one => one.Holds));
        var forward = Between(rule.Source, rule.Destination);
        return AllOf(transport, rule.EitherWay ? AnyOf(forward, Between(rule.Destination, rule.Source)) : forward);
    }

    /// <summary>Null if the check is of another kind.</summary>
    public static Condition? Of(Check check) => check switch
    {
        Check.IsIpv4 => Ipv4,
        Check.SameAddress => new EqualFields(BusField.Source, BusField.Destination),
        Check.FieldBits { Field: PacketField.IpOptions } => Unknown("ipopts reads the options of the IP header"),
        Check.FieldBits { Field: PacketField.Flow } flow => flow.Negated ? !Flow(flow) : Flow(flow),
        Check.FieldBits bits => AllOf(Has(bits.Field), bits.Negated ? !Masked(bits) : Masked(bits)),
        Check.FieldIn field => AllOf(Has(field.Field), new Header(OnBus(field.Field), field.Values)),
        _ => null,
    };

    private static Header Is(BusField field, params uint[] values) => new(field, ValueSet.Only(values));

    private static Condition Carries(params uint[] protocols) =>
        AllOf(Is(BusField.Transport, 1), Is(BusField.Protocol, protocols));

    private static Condition In(BusField field, ValueSet values, int bits) =>
        values == ValueSet.All(bits) ? True
        : values == ValueSet.Empty ? False
        : new Header(field, values) { Mask = UInt128.MaxValue >> (128 - bits) };

    private static Condition Between(HostSet from, HostSet to) => AllOf(
        AnyOf(
            AllOf(Ipv4, In(BusField.Source, from.Ipv4, 32), In(BusField.Destination, to.Ipv4, 32)),
            AllOf(Ipv6, In(BusField.Source, from.Ipv6, 128), In(BusField.Destination, to.Ipv6, 128))),
        In(BusField.SourcePort, from.Ports, 16),
        In(BusField.DestinationPort, to.Ports, 16));

    private static Header Masked(Check.FieldBits bits) =>
        Is(OnBus(bits.Field), (uint)bits.Value) with { Mask = (uint)bits.Mask };

    private static Condition Flow(Check.FieldBits bits)
    {
        (FlowState Bit, BusField Field)[] all =
        [
            (FlowState.ToServer, BusField.ToServer),
            (FlowState.ToClient, BusField.ToClient),
            (FlowState.Established, BusField.Established),
        ];
        return AllOf(all.Where(one => (bits.Mask & (int)one.Bit) != 0)
            .Select(one => Is(one.Field, (bits.Value & (int)one.Bit) != 0 ? 1u : 0)));
    }

    private static Condition Has(PacketField field) => field switch
    {
        PacketField.TcpFlags or PacketField.TcpSequence or PacketField.TcpAcknowledgment or PacketField.TcpWindow =>
            Tcp,
        PacketField.IcmpType or PacketField.IcmpCode => Icmp,
        PacketField.IcmpId or PacketField.IcmpSequence => Echo,
        _ => True,
    };

    private static BusField OnBus(PacketField field) => field switch
    {
        PacketField.Protocol => BusField.Protocol,
        PacketField.Ttl => BusField.Ttl,
        PacketField.Tos => BusField.Tos,
        PacketField.IpId => BusField.IpId,
        PacketField.FragmentBits => BusField.FragmentBits,
        PacketField.FragmentOffset => BusField.FragmentOffset,
        PacketField.TcpFlags => BusField.TcpFlags,
        PacketField.TcpSequence => BusField.TcpSeq,
        PacketField.TcpAcknowledgment => BusField.TcpAck,
        PacketField.TcpWindow => BusField.TcpWindow,
        PacketField.IcmpType => BusField.IcmpType,
        PacketField.IcmpCode => BusField.IcmpCode,
        PacketField.IcmpId => BusField.IcmpId,
        PacketField.IcmpSequence => BusField.IcmpSeq,
        _ => throw new ArgumentOutOfRangeException(nameof(field)),
    };
}
