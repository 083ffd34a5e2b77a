using RuleFab.Diagnostics;
using RuleFab.Engines.Hashed.Tables;
using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed;

/// <summary>Sizes the hardware for a set of patterns, and fills its tables.</summary>
internal static class HashedCompiler
{
    private const int Seeds = 16;

    // What a small set may grow by, whatever percentage that is: about a dozen patterns.
    private const int SpareCodes = 16;
    private const int SpareWords = 64;
    private const int SpareBytes = 256;

    public static HashedTables Compile(PatternSet patterns, HashedSettings settings, int width)
    {
        var division = new Division(patterns, settings.ShortBytes, CaseRules.For(patterns, settings.BothCases));
        var codeBits = Bits.For(settings.Grown(patterns.Count, SpareCodes) + 1);
        var placing = Task.Run(() => settings.Confirm ? PlaceNodes(division, settings, codeBits) : null);

        var (windows, keys) = WindowChoice.Choose(division, settings);
        var blooms = Filter.Size(windows, keys, division.Cases.Length, settings);
        var filter = new Filter(blooms, keys, division.FilterFolds);
        ImmutableArray<DirectTables> direct =
            [.. division.Cases.Select((one, slot) => BuildDirect(one, filter.Runs(slot, one.Runs), settings))];

        var nodes = placing.GetAwaiter().GetResult();
        var shape = new Shape(
            codeBits,
            Bits.For(settings.Grown(division.DirectCount, SpareCodes)),
            [.. direct.Select(tables => tables.Shape)],
            blooms,
            nodes?.Hash is { } hash
                ? new ConfirmShape(hash.IdBits, hash.Words, hash.Seed, RingBits(division, settings, width))
                : null);
        return new HashedTables(settings, width, shape, division, direct, filter, nodes, Bank: 0);
    }

    private static DirectTables BuildDirect(CaseKeys keys, RunTable runs, HashedSettings settings)
    {
        int BitsFor(int words, int least) => Math.Max(Bits.For(settings.Grown(words, SpareWords) - 1), least);
        var levels = ShortTrie.Needs(keys.Shorts, settings.ShortBytes)
            .Select(words => Math.Min(BitsFor(words, ShortTrie.FewestBits), ShortTrie.MostBits));
        var trie = ShortTrie.Build(keys.Shorts, [.. levels]);
        var shape = new CaseShape(
            keys.NoCase,
            Math.Min(BitsFor(runs.Count, CaseShape.FewestRunBits), CaseShape.MostRunBits),
            [.. Enumerable.Range(1, settings.ShortBytes - 1).Select(trie.BitsOf)]);
        return new DirectTables(shape, runs, trie);
    }

    private static NodeTable PlaceNodes(Division division, HashedSettings settings, int codeBits)
    {
        var trie = new SuffixTrie(division, settings.ShortBytes);
        var words = NodeHash.WordsFor(settings.Grown(trie.Count, SpareWords));
        HardwareLimits.Check(
            words, ConfirmShape.MostWords, "node words", "use a lower --set spare, --set confirm=off, or fewer rules");
        var idBits = Math.Max(Bits.For(settings.Grown(trie.LastId, SpareWords) + 2), codeBits);
        return Enumerable.Range(0, Seeds)
                .Select(seed => NodeTable.Place(trie.Nodes(idBits), new NodeHash(words, idBits, seed)))
                .FirstOrDefault(table => table is not null)
            ?? throw new BadInputException(
                "no-perfect-hash",
                null,
                $"none of {Seeds} hashes tells the {Wording.Count(trie.Count, "node")} of these patterns apart",
                "use a larger --set spare, which gives them more words");
    }

    private static int RingBits(Division division, HashedSettings settings, int width)
    {
        var reach = Bits.DivideUp(Math.Max(settings.Grown(division.Longest, SpareBytes), 1), width);
        return Bits.For(settings.Backlog + reach - 1);
    }
}
