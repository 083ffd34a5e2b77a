using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.BitmapAc;
using RuleFab.Engines.BitSplit;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Hashed.Models;
using RuleFab.Golden;
using RuleFab.Rtl.Gates;
using RuleFab.Traffic;

namespace RuleFab.Tests.Support;

internal static class ModelRun
{
    /// <summary>
    /// Asserts that a core's table model reports the golden model's matches. Gives how many there were.
    /// </summary>
    public static int AssertAgrees(Core core, IEnumerable<Transfer> traffic)
    {
        var golden = new LiteralModel(core.Patterns);
        var scan = ScannerOf(core);
        var codes = CodeBook.Expand(core.Design.Codes)
            .ToDictionary(entry => entry.Code, entry => entry.Patterns.Select(core.Patterns.IndexOf).ToList());
        IEnumerable<string> Describe(List<Match> matches) =>
            matches.Select(match => $"{match.End} {core.Patterns[match.Pattern]}");

        var count = 0;
        foreach (var transfer in traffic.Where(transfer => transfer.Ending != Ending.Reset))
        {
            var expected = golden.Matches(transfer.Bytes.Span);
            var reported = scan(transfer)
                .SelectMany(slot => codes[slot.Code], (slot, found) => new Match(slot.End, found))
                .OrderBy(match => (match.End, match.Pattern))
                .ToList();
            if (!expected.SequenceEqual(reported))
            {
                Assert.Equal(Describe(expected), Describe(reported));
            }

            count += expected.Count;
        }

        return count;
    }

    /// <summary>From a packet to its codes.</summary>
    private static Func<Transfer, IEnumerable<(int End, int Code)>> ScannerOf(Core core)
    {
        var width = core.Spec.MatcherWidth;
        if (core.Design is TableDesign { Model: BitmapAcView view })
        {
            var machines = view.Tables.Machines.Select(tables => new BitmapAcModel(tables.Machine, width)).ToList();
            return transfer => machines.SelectMany(machine => machine.Scan(transfer.Bytes.Span));
        }

        if (core.Design is TableDesign { Model: HashedView hashed })
        {
            var model = new HashedModel(hashed.Tables);
            return transfer => model.Scan(transfer.Bytes.Span).Where(one => one.Code != 0).Select(f => (f.End, f.Code));
        }

        var step = ModelOf(core.Design);
        return transfer => transfer.Beats(width).SelectMany((beat, index) =>
            from slot in step(beat.Lanes, beat.Last)
            where slot.Lane < beat.Kept
            select ((index * width) + slot.Lane + 1, slot.Code));
    }

    /// <summary>From a beat, and whether it is its packet's last, to its codes.</summary>
    private static Func<ReadOnlyMemory<byte>, bool, IEnumerable<(int Lane, int Code)>> ModelOf(Design design)
    {
        if (design is TableDesign { Model: MatcherView view })
        {
            var modules = new BitSplitModel(view, design.Tables);
            return (lanes, last) => modules.Step(lanes.Span[0], last).Select(code => (0, code));
        }

        var junk = new SplitMix(7);
        var netlist = new NetlistModel(((LogicDesign)design).Netlist, () => junk.Below(int.MaxValue));
        return (lanes, last) => netlist.Step(lanes.Span, last, design.CodeBits);
    }
}
