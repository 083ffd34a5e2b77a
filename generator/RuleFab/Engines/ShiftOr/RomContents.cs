using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.ShiftOr;

/// <summary>Fills a ROM with the paper's bit vectors: a bit is 0 where the input equals the column's symbol.</summary>
internal static class RomContents
{
    public static Memory Of(SymbolRom rom, SymbolEncoder? encoder, int symbolBytes, string name)
    {
        var note = rom.Modules is [var only] ? $"Bit vectors of {only.Pattern}" : "Bit vectors that the patterns share";
        var zeros = rom.Columns
            .Select(column => column.Symbols.SelectMany(s => Addresses(s, encoder, symbolBytes)).ToHashSet())
            .ToArray();
        var depth = 1 << (encoder?.AddressBits ?? 8 * symbolBytes);
        return Memory.OfBits(name, note, depth, zeros.Length, (address, column) => !zeros[column].Contains(address));
    }

    /// <summary>
    /// The addresses of all input that ends in a symbol. The encoder gives the longest symbol that fits.
    /// </summary>
    private static IEnumerable<int> Addresses(Pattern symbol, SymbolEncoder? encoder, int symbolBytes) =>
        encoder is null
            ? RawAddresses(symbol, symbolBytes)
            : encoder.Symbols.Where(s => s.Literal.Bytes.AsSpan().EndsWith(symbol.Bytes.AsSpan())).Select(s => s.Code);

    /// <summary>With no encoder, the address is the last bytes of the input, with the latest at the low end.</summary>
    private static IEnumerable<int> RawAddresses(Pattern symbol, int symbolBytes) => symbol.Bytes.Aggregate(
        Enumerable.Range(0, 1 << (8 * (symbolBytes - symbol.Length))),
        (addresses, value) =>
            from address in addresses
            from spelt in symbol.NoCase ? new[] { value, AsciiCase.Swap(value) } : [value]
            select (address << 8) | spelt);
}
