using RuleFab.Patterns;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Codes;

/// <summary>
/// Turns one hit for each literal into the code of the longest that hit, with no priority logic.
/// </summary>
/// <remarks>
/// When a literal hits, so do all its suffixes. Each hit therefore toggles the bits in which its code differs from its
/// suffix's: along the chain they cancel, and leave the longest. The code is found a hex digit at a time, with a line
/// for each toggle of the low digit and a line for each toggle of the rest, so a hit feeds at most two gate inputs.
/// </remarks>
internal sealed class SuffixEncoder(GateNetwork network, string name)
{
    private const int DigitBits = 4;
    private const int Radix = 1 << DigitBits;

    /// <summary>Gives the code's bits, least significant first, and whether anything hit.</summary>
    public (ImmutableArray<Signal> Code, Signal Any) Encode(
        IEnumerable<SuffixCode> codes, Func<Pattern, Signal> hitOf, int width)
    {
        // "Any" is one more bit, which is set in every code.
        List<Term> terms =
        [
            .. codes.Select(code =>
                new Term(hitOf(code.Literal), code.Code ^ (code.Suffix ?? (1 << width)), code.Suffix is null)),
        ];
        var bits = new List<Signal>();
        for (var digit = 0; bits.Count <= width; digit++)
        {
            var lines = Lines(terms, $"digit{digit}", toggle => toggle % Radix);
            for (var bit = 0; bit < DigitBits && bits.Count <= width; bit++)
            {
                var bitName = bits.Count == width ? $"{name}_any" : $"{name}_bit{bits.Count}";
                bits.Add(Join(bitName, [.. lines.Where(line => Bits.IsSet(line.Toggle, bit))]));
            }

            terms = Lines(terms, $"above{digit}", toggle => toggle / Radix);
        }

        return ([.. bits[..width]], bits[width]);
    }

    /// <summary>A line for each value of one part of the toggles.</summary>
    private List<Term> Lines(List<Term> terms, string part, Func<int, int> valueOf) =>
    [
        .. from term in terms
           group term by valueOf(term.Toggle) into line
           where line.Key != 0
           orderby line.Key
           select new Term(Join($"{name}_{part}_is{line.Key:x}", [.. line]), line.Key, line.All(term => term.IsAlone)),
    ];

    private Signal Join(string lineName, List<Term> terms) => network.Reduce(
        terms.All(term => term.IsAlone) ? GateKind.Or : GateKind.Xor, lineName, terms.Select(term => term.Hit));

    /// <param name="Hit">A hit, or a line of them.</param>
    /// <param name="Toggle">The bits of the code that it inverts.</param>
    /// <param name="IsAlone">Its literals have no suffix. Those never hit together, so a plain "or" joins them.</param>
    private sealed record Term(Signal Hit, int Toggle, bool IsAlone);
}
