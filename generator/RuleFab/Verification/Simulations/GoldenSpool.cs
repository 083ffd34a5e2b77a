using RuleFab.Golden;

namespace RuleFab.Verification.Simulations;

/// <summary>A packet's matches with the patterns of all epochs, and the epochs that its results may carry.</summary>
internal sealed record GoldenPacket(List<Match> Matches, long EarliestEpoch, long LatestEpoch);

/// <summary>Keeps golden packets on disk until the simulation ends, as a capture may be larger than memory.</summary>
internal static class GoldenSpool
{
    public const string FileName = "golden.bin";

    public static void Append(BinaryWriter spool, GoldenPacket packet)
    {
        spool.Write7BitEncodedInt(packet.Matches.Count);
        foreach (var match in packet.Matches)
        {
            spool.Write7BitEncodedInt64(match.End);
            spool.Write7BitEncodedInt(match.Pattern);
        }

        spool.Write7BitEncodedInt64(packet.EarliestEpoch);
        spool.Write7BitEncodedInt64(packet.LatestEpoch);
    }

    public static IEnumerable<GoldenPacket> Read(string path)
    {
        using var spool = new BinaryReader(File.OpenRead(path));
        for (var length = spool.BaseStream.Length; spool.BaseStream.Position < length;)
        {
            List<Match> matches =
            [
                .. Enumerable.Range(0, spool.Read7BitEncodedInt())
                    .Select(_ => new Match(spool.Read7BitEncodedInt64(), spool.Read7BitEncodedInt())),
            ];
            yield return new GoldenPacket(matches, spool.Read7BitEncodedInt64(), spool.Read7BitEncodedInt64());
        }
    }
}
