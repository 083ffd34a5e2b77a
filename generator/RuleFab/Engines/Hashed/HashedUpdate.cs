using RuleFab.Engines.Hashed.Tables;
using RuleFab.Patterns;

namespace RuleFab.Engines.Hashed;

/// <summary>
/// An update compiles the new patterns afresh, for the sizes and hashes that the hardware has. With two banks, the
/// choice names the one in use. With one, choice 1 holds new packets back, and the tables are loaded meanwhile.
/// </summary>
internal sealed class HashedUpdate(Shape shape, HashedSettings settings, int width)
{
    private const int Scanning = 0;
    private const int Holding = 1;

    private readonly Room room = new();

    public static UpdatePlan Plan(
        Loadable hardware,
        ImmutableSortedDictionary<int, Pattern> codes,
        PatternSet patterns,
        HashedSettings settings,
        int width)
    {
        // A sample may move the same patterns to other windows.
        var isChanged = CodeChange.IsNeeded(codes, patterns) || !settings.Sample.IsEmpty;
        var bank = (hardware.Choice + (isChanged ? 1 : 0)) % settings.Banks;
        var built = Shape.Read(hardware, settings);
        var tables = settings.Tuned(one => new HashedUpdate(built, one, width).Compile(patterns, bank));
        var rams = new RamSet(tables);
        var design = tables.ToDesign(rams);
        if (!isChanged)
        {
            return new UpdatePlan(design, []);
        }

        var load = new UpdatePhase([.. rams.Loads()], bank, CodeChange.Between(codes, design.Codes));
        return new UpdatePlan(
            design, settings.Banks == 2 ? [load] : [new UpdatePhase([], Holding, []), load with { Choice = Scanning }]);
    }

    private HashedTables Compile(PatternSet patterns, int bank)
    {
        List<bool> caseRules = [.. shape.Cases.Select(one => one.NoCase)];
        room.FitCaseRules(patterns, caseRules);
        var division = new Division(patterns, settings.ShortBytes, caseRules);
        room.Fit("codes", patterns.Count, shape.CandidateCode - 1);
        room.Fit("codes for short patterns and runs", division.DirectCount, (1 << shape.DirectBits) - 1);

        var keys = WindowChoice.Assign(division, settings, [.. shape.Windows.Select(window => window.Span)]);
        var filter = new Filter(shape.Windows, keys, division.FilterFolds);
        ImmutableArray<DirectTables> direct = [.. division.Cases.Select((one, slot) => FitDirect(one, slot, filter))];
        var nodes = shape.Confirm is { } confirm ? FitNodes(division, confirm) : null;
        room.ThrowIfShort();
        return new HashedTables(settings, width, shape, division, direct, filter, nodes, bank);
    }

    private DirectTables FitDirect(CaseKeys keys, int slot, Filter filter)
    {
        var (sizes, kind) = (shape.Cases[slot], CaseRules.WordFor(keys.NoCase));
        var runs = filter.Runs(slot, keys.Runs, 1 << sizes.RunBits);
        room.Fit($"words for {kind} runs", runs.Count, 1 << sizes.RunBits);
        var trie = ShortTrie.Build(keys.Shorts, sizes.LevelBits);
        foreach (var (index, bits) in sizes.LevelBits.Index())
        {
            room.Fit($"words for byte {index + 2} of {kind} short patterns", trie.Levels[index + 1].Length, 1 << bits);
        }

        return new DirectTables(sizes, runs, trie);
    }

    private NodeTable? FitNodes(Division division, ConfirmShape confirm)
    {
        var trie = new SuffixTrie(division, settings.ShortBytes);
        var (numbers, nodes) = (SuffixTrie.Root(0, confirm.IdBits) - 1, NodeHash.NodesIn(confirm.Words));
        room.Fit("bytes in one pattern", division.Longest, ((1 << confirm.RingBits) - settings.Backlog) * width);
        room.Fit("node numbers", trie.LastId, numbers);
        room.Fit("nodes", trie.Count, nodes);
        if (trie.LastId > numbers || trie.Count > nodes)
        {
            return null;
        }

        var hash = new NodeHash(confirm.Words, confirm.IdBits, confirm.Seed);
        var table = NodeTable.Place(trie.Nodes(confirm.IdBits), hash);
        if (table is null)
        {
            room.Lacks("the core's hash cannot tell the nodes of the new rules apart");
        }

        return table;
    }
}
