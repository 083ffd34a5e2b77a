using RuleFab.Rtl.Costs;

namespace RuleFab.Engines.Hashed.Tables;

/// <summary>A table as one kind of RAM, and how many of those the core has.</summary>
/// <param name="Id">Its number on the load bus. The probes of a window share one, and so do the stripes.</param>
/// <param name="Table">Its words.</param>
/// <param name="Copies">Each serves two readers.</param>
internal sealed record Ram(int Id, Table Table, int Copies)
{
    public RamShape InBanks(int banks) =>
        new(Table.Words * banks, Table.Width, RamPorts.TwoReads, Copies) { InBlock = true, IsPreloaded = true };
}

/// <summary>Lays the tables out in words, as the templates read them, and gives the writes that load them.</summary>
internal sealed class RamSet
{
    private const int DisplacementsId = 24;
    private const int NodesId = 25;

    /// <summary>A slot's run table has this number plus 8 times the slot, and its levels follow.</summary>
    private const int FirstDirectId = HashedSettings.MostWindows;

    // A load address holds, from the top: the table, the log of a word's limbs, the bank, the word and the limb.
    private const int IdShift = 27;
    private const int LimbBitsShift = 25;
    private const int BankShift = 24;

    private readonly HashedTables tables;

    public RamSet(HashedTables tables)
    {
        this.tables = tables;
        Probes = [.. tables.Filter.Windows.Select(ProbesOf)];
        Direct = [.. tables.Direct.Select(DirectOf)];
        Stripes = tables.Nodes is { } nodes ? StripesOf(nodes) : [];
        Displacements = tables.Nodes is null ? null : DisplacementsOf(tables.Nodes);
    }

    /// <summary>By window.</summary>
    public ImmutableArray<ImmutableArray<Ram>> Probes { get; }

    /// <summary>By slot: the run table, and then the levels of the short trie.</summary>
    public ImmutableArray<ImmutableArray<Ram>> Direct { get; }

    public Ram? Displacements { get; }

    public ImmutableArray<Ram> Stripes { get; }

    public IEnumerable<Ram> All => Probes.SelectMany(rams => rams).Concat(Whole).Concat(Stripes);

    /// <summary>The widest word that a load carries.</summary>
    public int LoadBits => Math.Max(All.Max(ram => ram.Table.Width), Probes.Max(rams => rams.Length) * Slots);

    private IEnumerable<Ram> Whole => Direct.SelectMany(rams => rams).Append(Displacements).OfType<Ram>();

    private int Slots => tables.Direct.Length;

    private int LanePairs => tables.Lanes / 2;

    /// <summary>One word loads all the probes of a window, and one run all the stripes.</summary>
    public IEnumerable<LoadRun> Loads()
    {
        var windows = tables.Filter.Windows.Select((window, id) => new Ram(
            id, ProbeTable("", window, [.. Enumerable.Range(0, window.Shape.Probes)]), LanePairs));
        Ram[] nodes = tables.Nodes is null ? [] : [new(NodesId, NodeWords("", tables.Nodes, 0, 1), 1)];
        return windows.Concat(Whole).Concat(nodes).Select(ram => ram.Table.Load(
            ((uint)ram.Id << IdShift) | (uint)((ram.Table.LimbBits << LimbBitsShift) | (tables.Bank << BankShift))));
    }

    /// <summary>Every word is written, as any may be read.</summary>
    private static Table Of(string name, string note, int words, Func<int, Field[]> word) =>
        new(name, note, word(0).Sum(field => field.Bits), words, Enumerable.Range(0, words).Select(word));

    private static Table NodeWords(string name, NodeTable nodes, int stripe, int stripes)
    {
        var layout = Node.LayoutOf(nodes.Hash.IdBits);
        return Of(
            name,
            $"The nodes of the long patterns: stripe {stripe} of {stripes}",
            nodes.Hash.Words / stripes,
            address => Field.Of(layout, nodes.Nodes[(address * stripes) + stripe].ValueOf));
    }

    private Table ProbeTable(string name, BloomFilter window, int[] probes) => Of(
        name,
        $"A probe of the filter over {window.Shape.Span} bytes",
        1 << window.Shape.AddressBits,
        address => Array.ConvertAll(probes, probe => Field.Of(window[probe, address], Slots)));

    private ImmutableArray<Ram> ProbesOf(BloomFilter window, int id) =>
    [
        .. Enumerable.Range(0, window.Shape.Probes)
            .Select(probe => new Ram(id, ProbeTable($"window{id}_probe{probe}", window, [probe]), LanePairs)),
    ];

    private ImmutableArray<Ram> DirectOf(DirectTables direct, int slot)
    {
        var (shape, codeBits, levels) = (direct.Shape, tables.Shape.DirectBits, direct.Shorts.Levels);
        Field[] Base(int level, int address) =>
            level < shape.LevelBits.Length ? [Field.Of(levels[level][address].Base, shape.LevelBits[level])] : [];

        Table[] all =
        [
            Of($"{shape.Name}_runs", "What holds in a run, by byte and length", 1 << shape.RunBits, address =>
            [
                Field.Of(direct.Runs[address].Code, codeBits),
                Field.Of(direct.Runs[address].Forces),
                Field.Of(direct.Runs[address].Mutes),
            ]),
            Of($"{shape.Name}_level1", "By last byte: its block of runs, and its children", 256, value =>
            [
                Field.Of(direct.Runs.BlockOf(value).Start, shape.RunBits),
                Field.Of(direct.Runs.BlockOf(value).SizeBits, 3),
                .. Base(0, value),
            ]),
            .. Enumerable.Range(1, levels.Length - 1).Select(level => Of(
                $"{shape.Name}_level{level + 1}",
                $"Byte {level + 1} from the end of the short patterns",
                levels[level].Length,
                address =>
                [
                    Field.Of(levels[level][address].Check, 8),
                    Field.Of(levels[level][address].Code, codeBits),
                    .. Base(level, address),
                ])),
        ];
        return [.. all.Select((table, index) => new Ram(FirstDirectId + (8 * slot) + index, table, LanePairs))];
    }

    private Ram DisplacementsOf(NodeTable nodes) => new(
        DisplacementsId,
        Of("displacements", "Where the nodes of each bucket went", nodes.Displacements.Count, bucket =>
        [
            Field.Of(nodes.Displacements[bucket].Base, nodes.Hash.AddressBits),
            Field.Of(nodes.Displacements[bucket].Pick, NodeHash.PickBits),
        ]),
        (tables.Checkers + 1) / 2);

    private ImmutableArray<Ram> StripesOf(NodeTable nodes) =>
    [
        .. Enumerable.Range(0, tables.Stripes)
            .Select(stripe => new Ram(NodesId, NodeWords($"stripe{stripe}", nodes, stripe, tables.Stripes), 1)),
    ];
}
