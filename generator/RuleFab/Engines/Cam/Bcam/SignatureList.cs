using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.Cam.Bcam;

/// <summary>
/// Strings that can share one diagram, and the order of its variables. The paper has one list. But a string would
/// vanish from it behind its own suffix, and a free bit would split one string into many paths.
/// </summary>
/// <param name="Strings">All have one case rule, and none is a suffix of another.</param>
/// <param name="Order">With <see cref="VariableOrder.FirstByte"/>, all have one length too.</param>
/// <param name="Suffix">A pattern of an earlier list, in which all of them end.</param>
internal sealed record SignatureList(ImmutableArray<Pattern> Strings, VariableOrder Order, Pattern? Suffix)
{
    private static readonly int[] HighBitFirst = [7, 6, 5, 4, 3, 2, 1, 0];

    /// <summary>The other seven bits tell a letter apart, so all strings that get this far leave it free.</summary>
    private static readonly int[] CaseBitLast = [7, 6, 4, 3, 2, 1, 0, 5];

    private int[] BitOrder => Strings[0].NoCase ? CaseBitLast : HighBitFirst;

    /// <summary>Stage 1.</summary>
    public static IEnumerable<SignatureList> Of(PatternSet patterns, VariableOrder order) =>
        patterns.Patterns.GroupBy(pattern => pattern.NoCase).SelectMany(group =>
            order == VariableOrder.FirstByte ? ByLength(group) : BySuffix(group));

    /// <summary>Stage 2: the paper's <i>a_list</i>, over all but some last bytes.</summary>
    public Bdd ToBdd(int lastBytes) => new([.. Strings.Select(pattern => Product(pattern, lastBytes))]);

    /// <summary>The bit of the input that a variable stands for.</summary>
    public (int Age, int Bit) Locate(int variable) => (AgeOf(variable / 8), BitOrder[variable % 8]);

    private static IEnumerable<SignatureList> ByLength(IEnumerable<Pattern> patterns) =>
        from pattern in patterns
        group pattern by pattern.Length into list
        orderby list.Key
        select new SignatureList([.. list], VariableOrder.FirstByte, Suffix: null);

    private static IEnumerable<SignatureList> BySuffix(IEnumerable<Pattern> patterns)
    {
        var codes = SuffixCodes.Assign(patterns, firstCode: 0);
        return
            from code in codes
            group code.Literal by code.Suffix into list
            let suffix = list.Key is { } code ? codes[code].Literal : null
            select new SignatureList([.. list], VariableOrder.LastByte, suffix);
    }

    private int AgeOf(int place) => Order == VariableOrder.LastByte ? place : Strings[0].Length - 1 - place;

    private List<Literal> Product(Pattern pattern, int lastBytes)
    {
        var product = new List<Literal>(8 * pattern.Length);
        var bits = BitOrder;
        for (var place = lastBytes; place < pattern.Length; place++)
        {
            var test = ByteTest.Of(pattern, AgeOf(place));
            for (var rank = 0; rank < bits.Length; rank++)
            {
                if (Bits.IsSet(test.Mask, bits[rank]))
                {
                    product.Add(new Literal((8 * place) + rank, Bits.IsSet(test.Value, bits[rank])));
                }
            }
        }

        return product;
    }
}
