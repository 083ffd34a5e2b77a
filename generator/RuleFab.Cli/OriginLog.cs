using RuleFab.Traffic;

namespace RuleFab.Cli;

/// <summary>Remembers which file each packet came from, for results that come back with only its number.</summary>
internal sealed class OriginLog
{
    private readonly List<Origin> origins = [];
    private readonly List<long> firstPackets = [];

    public Packet Note(Packet packet)
    {
        if (packet.Origin is { } origin && origin.FirstPacket == packet.Number)
        {
            origins.Add(origin);
            firstPackets.Add(packet.Number);
        }

        return packet;
    }

    public Origin? Of(long packet)
    {
        var index = firstPackets.BinarySearch(packet);
        return origins.ElementAtOrDefault(index >= 0 ? index : ~index - 1);
    }
}
