using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages.RuleTables.Firmware;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Stages.RuleTables.Hardware;

/// <summary>One bank's tables, as RAMs and as writes of the load bus.</summary>
internal sealed class TableRams(TableSet set)
{
    /// <summary>The numbers of the tables on the load bus. Each way of each filter has one.</summary>
    public const int Rules = 0, Ports = 1, FirstWide = 2, FirstNarrow = FirstWide + (3 * XorFilter.Ways);

    private const int BankBit = 31, TableBit = 26, PortBits = 2;

    private static readonly bool[] WideFirst = [true, false];

    public static string StemOf(bool isWide, KeyKind kind) => $"{(isWide ? "wide" : "narrow")}{(int)kind}_";

    /// <summary>Tables are made for one firmware, so it is part of a core's fingerprint.</summary>
    public static int DigestOfFirmware(TableShape shape) => int.MaxValue & BinaryPrimitives.ReadInt32BigEndian(
        SHA256.HashData(
            MemoryMarshal.AsBytes<ulong>([.. FirmwareCompiler.For(shape).Select(one => one.Instruction.Word)])));

    public IEnumerable<Memory> Memories()
    {
        const int Columns = TableMap.FetchedWords;
        var (words, firmware) = (set.Image.Words, FirmwareCompiler.For(set.Shape));
        for (var column = 0; column < Columns && !set.Shape.UltraRam; column++)
        {
            var (own, note) = (column, $"Word {column} of each row of the rule table.");
            yield return Memory.OfNumbers(
                $"rules{own}",
                note,
                set.Shape.Words / Columns,
                32,
                row => (int)words.ElementAtOrDefault((Columns * row) + own));
        }

        yield return Memory.OfNumbers(
            "ports",
            "Whether a port has rules with no key.",
            set.Image.Ports.Length,
            PortBits,
            at => set.Image.Ports[at]);
        foreach (var (name, bits, cells) in Ways())
        {
            yield return Memory.OfNumbers(name, "A way of a filter of keys.", cells.Count, bits, at => cells[at]);
        }

        yield return Memory.OfBits(
            "firmware",
            "What every rule processor runs.",
            firmware.Count,
            Instruction.Layout.Bits,
            (at, bit) => ((firmware[at].Instruction.Word >> bit) & 1) != 0);
    }

    public IEnumerable<LoadRun> Loads(int bank)
    {
        IEnumerable<IEnumerable<uint>> tables =
        [
            // A fetch reads past the last word in use, and a simulator must know what lies there.
            set.Image.Words.Concat(new uint[TableMap.FetchedWords]),
            set.Image.Ports.Select(asked => (uint)asked),
            .. Ways().Select(way => way.Cells.Select(cell => (uint)cell)),
        ];
        return tables.Select((words, table) =>
            new LoadRun((uint)((bank << BankBit) | (table << TableBit)), [.. words]));
    }

    /// <summary>The filters follow from the rule table.</summary>
    public string Digest() =>
        Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(set.Image.Words))));

    private IEnumerable<(string Name, int Bits, ArraySegment<int> Cells)> Ways() =>
        from isWide in WideFirst
        from one in Key.Kinds.Zip(isWide ? set.Wide : set.Narrow, (kind, filter) => (Kind: kind, filter.Cells))
        from way in Enumerable.Range(0, XorFilter.Ways)
        let depth = one.Cells.Length / XorFilter.Ways
        select (
            $"{StemOf(isWide, one.Kind)}{way}",
            isWide ? TableShape.WidePrintBits : TableShape.NarrowPrintBits,
            new ArraySegment<int>(one.Cells, way * depth, depth));
}
