using RuleFab.CoreFolders.Vectors;
using RuleFab.Golden;
using RuleFab.Stages.Flows;

namespace RuleFab.Verification.Simulations;

/// <summary>What must be reported of a packet, and the epochs that its results may carry.</summary>
internal sealed record GoldenPacket(Truth Truth, long EarliestEpoch, long LatestEpoch);

/// <summary>Keeps golden packets on disk until the simulation ends, as a capture may be larger than memory.</summary>
internal static class GoldenSpool
{
    public const string FileName = "golden.bin";

    private static readonly FlowFields AnyLabel =
        FlowFields.In(FlowLabel.LayoutOf(int.Log2(FlowShape.MostEntries), FlowLabel.WideReasonBits));

    public static void Append(BinaryWriter spool, GoldenPacket packet)
    {
        spool.Write7BitEncodedInt(packet.Truth.Matches.Count);
        foreach (var match in packet.Truth.Matches)
        {
            spool.Write7BitEncodedInt64(match.End);
            spool.Write7BitEncodedInt(match.Pattern);
        }

        spool.Write(packet.Truth.IsUnparsed);
        spool.Write(packet.Truth.IsFlaggedLate);
        spool.Write((uint)packet.Truth.Label.WordIn(AnyLabel));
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
            var truth = new Truth(matches, IsUnparsed: spool.ReadBoolean())
            {
                IsFlaggedLate = spool.ReadBoolean(),
                Label = AnyLabel.Read(spool.ReadBytes(sizeof(uint))),
            };
            yield return new GoldenPacket(truth, spool.Read7BitEncodedInt64(), spool.Read7BitEncodedInt64());
        }
    }
}
