using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.BitmapAc;
using RuleFab.Engines.BitSplit;
using RuleFab.Engines.Dfas;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Hashed.Models;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;
using RuleFab.Tests.Engines.Dfas;
using RuleFab.Traffic;

namespace RuleFab.Tests.Support;

internal static class ModelRun
{
    /// <summary>
    /// Asserts that a core's table model reports the golden model's matches. Gives how many there were.
    /// </summary>
    /// <param name="core">Of literals.</param>
    /// <param name="traffic">Its packets.</param>
    /// <param name="literals">Those that it was given, if its engine may have made regexes of them.</param>
    public static int AssertAgrees(Core core, IEnumerable<Transfer> traffic, PatternSet? literals = null)
    {
        var patterns = literals ?? core.Patterns;
        var golden = new LiteralModel(patterns);
        var scan = ScannerOf(core);
        var codes = CodeBook.Expand(core.Design.Codes)
            .ToDictionary(entry => entry.Code, entry => entry.Patterns.Select(patterns.IndexOf).ToList());
        if (core.Plan.Revision?.Hardware.Regexes is { IsEmpty: false } regexes)
        {
            var indexes = patterns.Patterns.ToLookup(RegexPattern.Of, patterns.IndexOf);
            codes = regexes.ToDictionary(code => code.Key, code => indexes[code.Value].ToList());
        }

        IEnumerable<string> Describe(List<Match> matches) =>
            matches.Select(match => $"{match.End} {patterns[match.Pattern]}");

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

        if (core.Design is TableDesign { Model: DfaShape } automata)
        {
            var model = new DfaModel(automata);
            return transfer => model.Scan(transfer.Bytes.ToArray());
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
