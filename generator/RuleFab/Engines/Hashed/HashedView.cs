using RuleFab.Engines.Hashed.Tables;
using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed;

/// <summary>One kind of RAM, as the <c>table</c> unit takes it.</summary>
internal sealed record RamView(string Name, int Id, int Width, int Words, int AddressBits)
{
    public static RamView Of(Ram ram) =>
        new(ram.Table.Role, ram.Id, ram.Table.Width, ram.Table.Words, ram.Table.AddressBits);
}

/// <param name="Ram">Its table.</param>
/// <param name="Column">Its lowest bit in a word on the load bus.</param>
/// <param name="Turns">By which it turns each gram.</param>
internal sealed record ProbeView(RamView Ram, int Column, ImmutableArray<int> Turns);

/// <param name="Span">The bytes that it reaches back over.</param>
/// <param name="Grams">Where its grams are among those that the filter is given for a lane.</param>
/// <param name="Probes">Its probes.</param>
internal sealed record WindowView(int Span, List<int> Grams, List<ProbeView> Probes);

/// <param name="Ram">Its table.</param>
/// <param name="Depth">Its byte's place, counted from 1 at the end of a pattern.</param>
/// <param name="NextBits">The address bits of the level after it, or 1 if it is the last.</param>
internal sealed record LevelView(RamView Ram, int Depth, int NextBits)
{
    public int Earlier => Depth - 1;

    public string NextBase => NextBits == 1 ? "unused_base" : $"base{Depth + 1}";
}

internal sealed record CaseView(string Name, bool Folds, int Slot, RamView Runs, RamView First, List<LevelView> Levels);

/// <summary>What the templates of <c>hashed/</c> see as <c>engine</c>.</summary>
internal sealed class HashedView(HashedTables tables, RamSet rams)
{
    /// <summary>A load has a flag, a table's number, a bank and an address below its word.</summary>
    private const int LoadHeadBits = 31;

    public HashedTables Tables => tables;

    public bool Confirms => tables.Nodes is not null;

    public bool IsBanked => tables.Settings.Banks == 2;

    public int Backlog => tables.Backlog;

    public int DirectBits => tables.Shape.DirectBits;

    public int ShortBytes => tables.Settings.ShortBytes;

    public int LoadBits { get; } = LoadHeadBits + rams.LoadBits;

    /// <summary>The matcher's, which it hands on.</summary>
    public List<KeyValuePair<string, int>> Sizes =>
    [
        new("LANES", tables.Lanes),
        new("CASES", tables.Direct.Length),
        new("BANKS", tables.Settings.Banks),
        new("BACKLOG_BITS", Bits.For(tables.Backlog - 1)),
        new("CODE_BITS", tables.Shape.CodeBits),
        new("DIRECT_BITS", DirectBits),
        new("SHORT_BYTES", ShortBytes),
        new("LOAD_BITS", LoadBits),
    ];

    /// <summary>The grams before a lane's own that the widest window reads. A register cannot be empty.</summary>
    public int EarlierGrams => Math.Max(tables.Shape.Windows.Max(window => window.Span) - Window.GramBytes, 1);

    public List<WindowView> Windows =>
    [
        .. tables.Filter.Windows.Zip(rams.Probes, (window, probes) => new WindowView(
            window.Shape.Span,
            [.. window.Window.Shifts.Select(shift => EarlierGrams - shift)],
            [.. probes.Select(RamView.Of).Select((ram, at) => new ProbeView(ram, at * ram.Width, window.Turns[at]))])),
    ];

    public List<CaseView> Cases => [.. tables.Direct.Select((direct, slot) => CaseOf(direct.Shape, slot))];

    public CaseView? Exact => Cases.Find(one => !one.Folds);

    public CaseView? Folded => Cases.Find(one => one.Folds);

    /// <summary>The one whose text the filter reads.</summary>
    public CaseView Filtered => Cases[^1];

    public ConfirmView? Confirm => tables is { Nodes: { } nodes, Shape.Confirm: { } shape }
        ? new ConfirmView(tables, rams, nodes.Hash, shape)
        : null;

    private CaseView CaseOf(CaseShape shape, int slot)
    {
        List<RamView> all = [.. rams.Direct[slot].Select(RamView.Of)];
        var levels = all[2..].Select((ram, index) =>
            new LevelView(ram, index + 2, Math.Max(shape.LevelBits.ElementAtOrDefault(index + 1), 1)));
        return new CaseView(shape.Name, shape.NoCase, slot, all[0], all[1], [.. levels]);
    }
}
