using RuleFab.Engines;
using RuleFab.Engines.Dfas;
using RuleFab.Rtl;

namespace RuleFab.Tests.Engines.Dfas;

/// <summary>Reads a design's RAMs as the matcher does, and takes the loads of updates.</summary>
internal sealed class DfaModel(TableDesign design)
{
    private readonly DfaShape shape = (DfaShape)design.Model;
    private readonly int[][][] tables = [.. design.Tables.Select(Words).Chunk(4)];
    private int unused = design.Loadable!.Choice;

    public void Apply(UpdatePhase phase)
    {
        foreach (var run in phase.Writes)
        {
            int[] words = [.. run.Words.Select(word => (int)word)];
            words.CopyTo(tables[unused][run.Address >> 30], run.Address & 0x3fff_ffff);
        }

        unused = phase.Choice;
    }

    public List<(int End, int Code)> Scan(byte[] packet)
    {
        List<(int End, int Code)> found = [];
        foreach (var (table, rams) in tables.Index().Where(one => one.Index != unused && packet.Length > 0))
        {
            var (classes, state, moves, reports) = (rams[0], rams[1][packet[0]], rams[2], rams[3]);
            for (var end = 1; end <= packet.Length; end++)
            {
                var column = end == packet.Length ? 0 : classes[packet[end] + (end + 1 == packet.Length ? 256 : 0)];
                state = moves[(state << shape.ClassBits) + column];
                for (var hits = (uint)reports[state]; hits != 0; hits &= hits - 1)
                {
                    found.Add((end, 1 + (table * shape.Slots) + (int)uint.TrailingZeroCount(hits)));
                }
            }
        }

        return found;
    }

    private static int[] Words(Memory ram)
    {
        var words = new int[ram.Depth];
        for (var address = 0; address < words.Length; address++)
        {
            foreach (var (index, part) in ram[address].ToArray().Index())
            {
                words[address] |= part << (8 * index);
            }
        }

        return words;
    }
}
