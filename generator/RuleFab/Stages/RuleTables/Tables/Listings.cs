using RuleFab.Rtl;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>Where a variant with no key is found: by an address, a port, an ICMP type or a kind of message.</summary>
internal static class Listings
{
    /// <summary>A variant with more numbers is listed for any.</summary>
    private const int MostPorts = 256, MostNetworks = 4096;

    private const uint Syn = 2, Reset = 4;

    public static IEnumerable<(Listing Listing, int Number)> Of(Variant variant)
    {
        var guard = variant.Guard;
        if (variant.Messages != AppProtocols.None)
        {
            return variant.Occasions.Select(occasion => (Listing.ByEvent, (int)occasion));
        }

        var needsSyn = guard.Numbers.Any(test => Reads(test, BusField.TcpFlags)
            && Enumerable.Range(0, 256).Where(flags => test.Values.Contains((uint)flags & test.Mask))
                .All(flags => (flags & (Syn | Reset)) == Syn));

        // What is the same in all packets of a direction need be tried only on its first.
        if (!variant.ReadsPayload && (guard.Numbers.IsEmpty || needsSyn))
        {
            if (Networks(guard.Source) is { } sources)
            {
                return sources.Select(network => (Listing.BySource, network));
            }

            if (Networks(guard.Destination) is { } destinations)
            {
                return destinations.Select(network => (Listing.ByDestination, network));
            }

            if (!needsSyn && (guard.Protocols & TableMap.Untold) == 0)
            {
                return [(Listing.ByEvent, (int)Occasion.OnProtocol)];
            }

            if (!needsSyn && PortsOf(guard) is null)
            {
                return [(Listing.BySource, TableMap.AnyNumber)];
            }
        }

        var byPort = variant.NeedsPayload ? Listing.ByPortWithPayload : needsSyn ? Listing.ByPortOfSyn : Listing.ByPort;
        var types = guard.Numbers.Where(test => Reads(test, BusField.IcmpType) && test.Mask == byte.MaxValue)
            .Select(test => Members(test.Values.Intersect(ValueSet.All(8)), MostPorts / 16))
            .FirstOrDefault();
        return
        [
            .. from port in guard.Takes(Facts.Tcp | Facts.Udp) ? PortsOf(guard) ?? [TableMap.AnyNumber] : []
               select (byPort, port),
            .. from type in guard.Takes(Facts.Icmp | Facts.OtherTransport) ? types ?? [TableMap.AnyNumber] : []
               select (Listing.ByType, type),
        ];
    }

    /// <summary>Those of the side that has fewer. Null if both have many.</summary>
    public static List<int>? PortsOf(Guard guard) =>
        new[] { Members(guard.Destination.Ports, MostPorts), Members(guard.Source.Ports, MostPorts) }
            .MinBy(ports => ports?.Count ?? int.MaxValue);

    private static bool Reads(NumberTest test, BusField field) =>
        test.Form == GuardForm.OfHeader && test.Offset == HeaderLayout.Of(field).Lsb / 8;

    private static List<int>? Members(ValueSet set, int most) =>
        set.Ranges.Sum(range => (double)(range.Last - range.First) + 1) > most ? null
        : [.. set.Ranges.SelectMany(range => Enumerable.Range((int)range.First, (int)(range.Last - range.First) + 1))];

    /// <summary>The top 16 bits of its addresses, if it is a list and not a site.</summary>
    private static List<int>? Networks(HostSet hosts) => Members(
        ValueSet.Of(hosts.Ipv4.Ranges.Select(range => new ValueRange(range.First >> 16, range.Last >> 16))
            .Concat(hosts.Ipv6.Ranges.Select(range => new ValueRange(range.First >> 112, range.Last >> 112)))),
        Math.Min(MostNetworks, 64 * (hosts.Ipv4.Ranges.Length + hosts.Ipv6.Ranges.Length)));
}
