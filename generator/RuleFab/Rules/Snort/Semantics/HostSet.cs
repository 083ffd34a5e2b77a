using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Variables;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>One side of a header.</summary>
/// <param name="Ipv4">Its addresses of that family.</param>
/// <param name="Ipv6">Likewise.</param>
/// <param name="Ports">All of them, unless the rule takes only TCP or UDP.</param>
internal sealed record HostSet(ValueSet Ipv4, ValueSet Ipv6, ValueSet Ports)
{
    public static HostSet Any { get; } = new(ValueSet.All(32), ValueSet.All(128), ValueSet.All(16));

    public bool IsEmpty => HasNone(HeaderField.Port) || HasNone(HeaderField.Address);

    /// <summary>The addresses and ports that these items name themselves.</summary>
    public static HostSet Of(HashSet<HeaderSet> items)
    {
        return items.Contains(HeaderSet.Any) ? Any : new HostSet(
            Addresses(AddressFamily.InterNetwork),
            Addresses(AddressFamily.InterNetworkV6),
            ValueSet.Of(items.OfType<HeaderSet.Ports>().Select(x => new ValueRange((uint)x.First, (uint)x.Last))));

        ValueSet Addresses(AddressFamily family) => ValueSet.Of(items.OfType<HeaderSet.Addresses>()
            .Where(block => block.First.AddressFamily == family)
            .Select(block => new ValueRange(Number(block.First), Number(block.Last))));
    }

    public static HostSet Union(List<HostSet> sets) => new(
        ValueSet.Of(sets.SelectMany(set => set.Ipv4.Ranges)),
        ValueSet.Of(sets.SelectMany(set => set.Ipv6.Ranges)),
        ValueSet.Of(sets.SelectMany(set => set.Ports.Ranges)));

    public bool HasNone(HeaderField field) =>
        field == HeaderField.Port ? Ports.Ranges.IsEmpty : Ipv4.Ranges.IsEmpty && Ipv6.Ranges.IsEmpty;

    public HostSet Except(HostSet other) =>
        new(Ipv4.Except(other.Ipv4), Ipv6.Except(other.Ipv6), Ports.Except(other.Ports));

    /// <summary>With all addresses of each family that it lacks and the other has.</summary>
    public HostSet WithFamiliesOf(HostSet other) => this with
    {
        Ipv4 = Ipv4.Ranges.IsEmpty && !other.Ipv4.Ranges.IsEmpty ? Any.Ipv4 : Ipv4,
        Ipv6 = Ipv6.Ranges.IsEmpty && !other.Ipv6.Ranges.IsEmpty ? Any.Ipv6 : Ipv6,
    };

    private static UInt128 Number(IPAddress address) => address.GetAddressBytes() is var bytes && bytes.Length == 4
        ? BinaryPrimitives.ReadUInt32BigEndian(bytes)
        : BinaryPrimitives.ReadUInt128BigEndian(bytes);
}
