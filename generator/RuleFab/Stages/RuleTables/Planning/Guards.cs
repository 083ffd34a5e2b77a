using RuleFab.Rtl;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>Plans what a rule asks of headers.</summary>
internal static class Guards
{
    private static readonly ValueSet Echoes = ValueSet.Only(0, 8, 128, 129);

    /// <summary>One for each way round, and one more for the services on which its ports do not count.</summary>
    public static IEnumerable<Guard> Of(FlowLogic logic, FlowState directions, ICollection<string> reasons)
    {
        var (transports, source, destination, isEitherWay) = logic.Header;
        List<NumberTest> numbers = [];
        var excluded = Facts.Transports & ~FactsOf(transports)
            | (directions.HasFlag(FlowState.ToServer) ? 0 : Facts.ToServer)
            | (directions.HasFlag(FlowState.ToClient) ? 0 : Facts.ToClient);
        foreach (var check in logic.HeaderChecks)
        {
            excluded |= Add(check, numbers, reasons);
        }

        foreach (var (measure, values) in logic.Measures)
        {
            if (measure is Measure.TcpMss or Measure.TlsChainLength)
            {
                reasons.Add($"{(measure == Measure.TcpMss ? "tcp.mss" : "tls.cert_chain_len")} is left to the host");
                continue;
            }

            numbers.Add(new(GuardForm.Measured, MemoryMap.Measures + (4 * (int)measure), uint.MaxValue, values));
        }

        var (own, anyPort) = (logic.Protocols & ~logic.OnAnyPort, logic.Protocols & logic.OnAnyPort);
        (HostSet From, HostSet To)[] ways = isEitherWay && source != destination
            ? [(source, destination), (destination, source)]
            : [(source, destination)];
        return ways
            .SelectMany(way => (Guard[])
            [
                new(excluded, own, way.From, way.To, [.. numbers]),
                new(excluded, anyPort, OnAnyPort(way.From), OnAnyPort(way.To), [.. numbers]),
            ])
            .Where(guard => guard.Protocols != 0 && guard.Takes(Facts.Transports) && !logic.Header.IsEmpty);
    }

    public static NumberTest Test(BusField field, ValueSet values, uint mask = uint.MaxValue)
    {
        var bits = HeaderLayout.Of(field);
        var shift = bits.Lsb % 8;
        var shifted = shift == 0 ? values : ValueSet.Of(values.Intersect(ValueSet.All(bits.Bits)).Ranges
            .Select(range => new ValueRange(range.First << shift, range.Last << shift)));
        var own = (uint)((1L << Math.Min(bits.Bits, 32)) - 1);
        return new(GuardForm.OfHeader, bits.Lsb / 8, (mask & own) << shift, shifted);
    }

    private static HostSet OnAnyPort(HostSet hosts) => hosts with { Ports = HostSet.Any.Ports };

    private static Facts FactsOf(Transport transports) =>
        (transports.HasFlag(Transport.Tcp) ? Facts.Tcp : 0) | (transports.HasFlag(Transport.Udp) ? Facts.Udp : 0)
        | (transports.HasFlag(Transport.Icmp) ? Facts.Icmp : 0)
        | (transports.HasFlag(Transport.Other) ? Facts.OtherTransport : 0);

    /// <summary>Gives the facts that the check rules out.</summary>
    private static Facts Add(Check check, List<NumberTest> numbers, ICollection<string> reasons)
    {
        var (field, mask, values) = check switch
        {
            Check.FieldIn test => (test.Field, uint.MaxValue, test.Values),
            Check.FieldBits test => (test.Field, (uint)test.Mask, ValueSet.Only((uint)test.Value) is var only
                && test.Negated ? ValueSet.All(32).Except(only) : only),
            _ => ((PacketField?)null, 0u, ValueSet.Empty),
        };
        if (field == PacketField.Flow)
        {
            return values.Contains(0) ? Facts.Established : Facts.Unestablished;
        }

        if (check is Check.IsIpv4)
        {
            numbers.Add(Test(BusField.Ipv4, ValueSet.Only(1)));
        }
        else if (BusFieldOf(field) is { } bus)
        {
            numbers.Add(Test(bus, values, mask));
            numbers.AddRange(field >= PacketField.IcmpId ? [Test(BusField.IcmpType, Echoes)] : []);
        }
        else
        {
            reasons.Add($"{(field is null ? "sameip" : "ipopts")} is left to the host");
        }

        return field == PacketField.Protocol && check is Check.FieldIn
            ? (values.Contains((uint)IpProtocol.Tcp) ? 0 : Facts.Tcp)
                | (values.Contains((uint)IpProtocol.Udp) ? 0 : Facts.Udp)
            : field >= PacketField.IcmpType ? Facts.Transports & ~Facts.Icmp
            : field >= PacketField.TcpFlags ? Facts.Transports & ~Facts.Tcp
            : Facts.None;
    }

    private static BusField? BusFieldOf(PacketField? field) => field switch
    {
        PacketField.TcpSequence => BusField.TcpSeq,
        PacketField.TcpAcknowledgment => BusField.TcpAck,
        PacketField.IcmpSequence => BusField.IcmpSeq,
        null or PacketField.IpOptions => null,
        _ => Enum.Parse<BusField>($"{field}"),
    };
}
