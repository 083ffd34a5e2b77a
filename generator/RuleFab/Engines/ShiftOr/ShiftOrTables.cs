using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.ShiftOr;

/// <summary>The compiled form of a pattern set.</summary>
/// <param name="SymbolBytes">The bytes in a symbol: 1, or the paper's q.</param>
/// <param name="Partitions">Each has its own ROM address.</param>
internal sealed record ShiftOrTables(int SymbolBytes, ImmutableArray<Partition> Partitions);

/// <summary>ROMs with one address: the code from a symbol encoder or, with none, the input bytes themselves.</summary>
internal sealed record Partition(SymbolEncoder? Encoder, ImmutableArray<SymbolRom> Roms);

/// <summary>Gives each symbol of a partition a code, and all other input the code 0.</summary>
internal sealed record SymbolEncoder(ImmutableArray<SuffixCode> Symbols)
{
    public int AddressBits => Bits.For(Symbols.Length);
}

/// <summary>A ROM of bit vectors, and the patterns that read it.</summary>
internal sealed record SymbolRom(ImmutableArray<Column> Columns, ImmutableArray<Module> Modules);

/// <summary>One bit of a ROM's words. It is 0 for the input that equals any of its symbols.</summary>
internal sealed record Column(string Name, ImmutableArray<Pattern> Symbols);

/// <summary>The circuit of one pattern.</summary>
/// <param name="Pattern">What it matches.</param>
/// <param name="Steps">For each of its symbols, the ROM columns that are all 0 for that symbol alone.</param>
internal sealed record Module(Pattern Pattern, ImmutableArray<ImmutableArray<int>> Steps);

/// <summary>A pattern as a run of symbols.</summary>
internal sealed record Spelling(Pattern Pattern, ImmutableArray<Pattern> Symbols)
{
    /// <summary>
    /// The paper pads the last symbol with "don't care" bytes. Here the first is the short one, so that every hit
    /// comes at its pattern's last byte, even at the end of a packet.
    /// </summary>
    public static Spelling Of(Pattern pattern, int symbolBytes)
    {
        var symbols = ImmutableArray.CreateBuilder<Pattern>();
        for (var end = ((pattern.Length - 1) % symbolBytes) + 1; end <= pattern.Length; end += symbolBytes)
        {
            symbols.Add(new Pattern(pattern.Bytes.AsSpan()[Math.Max(0, end - symbolBytes)..end], pattern.NoCase));
        }

        return new Spelling(pattern, symbols.ToImmutable());
    }
}
