using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.ShiftOr;

internal static class ShiftOrCompiler
{
    public static ShiftOrTables Compile(PatternSet patterns, int width, ShiftOrSettings settings)
    {
        var symbolBytes = settings.Symbol == SymbolSize.Beat ? width : 1;
        List<Spelling> spellings = [.. patterns.Patterns.Select(pattern => Spelling.Of(pattern, symbolBytes))];
        var partitions = Partition(spellings, settings).Select(members =>
            new Partition(BuildEncoder(members, settings), BuildRoms(members, symbolBytes, settings)));
        var tables = new ShiftOrTables(symbolBytes, [.. partitions]);
        RefuseIfTooLarge(tables, Rom.Copies(width, settings.RomPorts));
        return tables;
    }

    private static IEnumerable<List<Spelling>> Partition(List<Spelling> spellings, ShiftOrSettings settings) =>
        settings.Encoder switch
        {
            EncoderUse.None => [spellings],
            EncoderUse.Private => spellings.Select(spelling => new List<Spelling> { spelling }),
            _ => Partitioner.Group(spellings, (1 << settings.PartitionBits) - 1),
        };

    private static SymbolEncoder? BuildEncoder(List<Spelling> members, ShiftOrSettings settings) =>
        settings.Encoder == EncoderUse.None
            ? null
            : new SymbolEncoder(SuffixCodes.Assign(members.SelectMany(m => m.Symbols).Distinct(), firstCode: 1));

    private static ImmutableArray<SymbolRom> BuildRoms(
        List<Spelling> members, int symbolBytes, ShiftOrSettings settings) =>
        settings.Share ? [SharedRom.Build(members, symbolBytes, settings.ColumnUses)] : [.. members.Select(PrivateRom)];

    /// <summary>The paper's ROM: a column for each symbol of one pattern.</summary>
    private static SymbolRom PrivateRom(Spelling spelling) => new(
        [.. spelling.Symbols.Select(SharedRom.OwnColumn)],
        [new Module(spelling.Pattern, [.. spelling.Symbols.Select((_, index) => ImmutableArray.Create(index))])]);

    private static void RefuseIfTooLarge(ShiftOrTables tables, int copies)
    {
        var bits = UInt128.Zero;
        foreach (var partition in tables.Partitions)
        {
            var columns = (UInt128)partition.Roms.Sum(rom => rom.Columns.Length * (long)copies);
            bits += columns << (partition.Encoder?.AddressBits ?? 8 * tables.SymbolBytes);
        }

        HardwareLimits.CheckTableBits(
            bits, "drop --preset and --set for the tuned form, or use --set encoder=shared or --set symbol=byte");
    }
}
