using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.ShiftOr;

/// <summary>
/// One ROM for many patterns. A common symbol has one column, however often it is used. The rare ones are laid out in
/// a grid with a ROM column for each rank and each file, so n of them take about 2 sqrt(n) columns.
/// </summary>
internal static class SharedRom
{
    /// <summary>A block RAM's word is 16, 18 or 20 bits wide, or a multiple of that.</summary>
    private const int BlockWidth = 16;

    public static SymbolRom Build(List<Spelling> members, int symbolBytes, int columnUses)
    {
        var (own, rare) = Divide(members, symbolBytes, columnUses);
        var files = Files(rare.Count);
        ImmutableArray<Column> columns =
        [
            .. own.Select(OwnColumn),
            .. rare.Index().GroupBy(cell => cell.Index % files, cell => cell.Item).Select(SharedColumn("file")),
            .. rare.Index().GroupBy(cell => cell.Index / files, cell => cell.Item).Select(SharedColumn("rank")),
        ];
        var columnsOf = columns
            .SelectMany((column, index) => column.Symbols.Select(symbol => (Symbol: symbol, Index: index)))
            .GroupBy(use => use.Symbol, use => use.Index)
            .ToDictionary(group => group.Key, group => group.ToImmutableArray());
        return new SymbolRom(
            columns,
            [.. members.Select(member => new Module(member.Pattern, [.. member.Symbols.Select(s => columnsOf[s])]))]);
    }

    public static Column OwnColumn(Pattern symbol) => new($"miss_{symbol.Hex}{(symbol.NoCase ? "i" : "")}", [symbol]);

    private static Func<IGrouping<int, Pattern>, Column> SharedColumn(string kind) =>
        symbols => new Column($"miss_{kind}{symbols.Key}", [.. symbols]);

    /// <summary>Own columns go to the most used symbols, and to as many more as fill the last block RAM.</summary>
    private static (List<Pattern> Own, List<Pattern> Rare) Divide(
        List<Spelling> members, int symbolBytes, int columnUses)
    {
        // A rank and a file meet in one symbol only if no input equals two symbols of the grid.
        int Priority(KeyValuePair<Pattern, int> uses) =>
            uses.Key.NoCase || uses.Key.Length < symbolBytes ? int.MaxValue : uses.Value;

        var ranked = members.SelectMany(member => member.Symbols).CountBy(s => s).OrderByDescending(Priority).ToList();
        var earned = ranked.Count(uses => Priority(uses) >= columnUses);
        var budget = Bits.RoundUp(earned + GridColumns(ranked.Count - earned), BlockWidth);
        var own = Enumerable.Range(earned, ranked.Count - earned + 1)
            .Last(count => count + GridColumns(ranked.Count - count) <= budget);
        var symbols = ranked.Select(uses => uses.Key).ToList();
        return ([.. symbols[..own].Order(Pattern.Order)], [.. symbols[own..].Order(Pattern.Order)]);
    }

    private static int Files(int symbols) => (int)Math.Ceiling(Math.Sqrt(symbols));

    private static int GridColumns(int symbols) =>
        symbols == 0 ? 0 : Files(symbols) + Bits.DivideUp(symbols, Files(symbols));
}
